// `serve --shadow`: the old agent answers, and nscheck runs the same check afterwards to see whether it agrees.
import type {Socket} from 'node:net'
import type {Duplex} from 'node:stream'
import {isListener, isSender, type Module} from '../../agent/module'
import {asUser, type Surroundings} from '../../agent/remote-call'
import type {Reply} from '../../agent/reply'
import type {Overlay} from '../../assembly/agent'
import {isOn, MODULES} from '../../assembly/modules'
import type {CommandLine} from '../../checks/framework/check'
import {type TextCodec, textCodec} from '../../common/decode'
import {CheckError, messageOf} from '../../common/errors'
import {limiter} from '../../common/limiter'
import {moduleAdvice} from '../../config/modules'
import {type LoadedSettings, withoutLua} from '../../config/settings'
import {NRPEServer} from '../../modules/nrpe'
import type {NrpeTarget} from '../../modules/nrpe/call'
import type {Answer} from '../../modules/nrpe/client'
import {NotAnswered, placeOfAgent} from '../../modules/nrpe/connect'
import {commandOf, type Received} from '../../modules/nrpe/connection'
import {runGuarded} from '../../modules/nrpe/guards'
import {openNrpe, userOf} from '../../modules/nrpe/listener'
import {nrpeOf} from '../../modules/nrpe/settings'
import {WEBServer} from '../../modules/web'
import {webOf} from '../../modules/web/settings'
import {plainResult, type Result, UNKNOWN} from '../../output/result'
import {abridge, defuse} from '../../output/text'
import {deadlineFor} from '../../runner/run-check'
import {type Comparison, judge, mayBeTiming, readOldAnswer, refusalIn, REFUSALS, skipped} from './judge'
import {oldAgentTarget} from './old-agent'
import {refuseOwnListener} from './own-listener'
import {lineText, maskForLines, recordOf} from './record'
import {reach, relay} from './relay'
import {type Survey, type Surveyor, surveyor} from './survey'
import {TallyKeeper} from './tally-keeper'

const MOST_AT_ONCE = 4
const MOST_WAITING = 64
const BOUNDS = {characters: 300, differences: 12}

/** The old agent still serves check_nt and the REST API, sends the passive results and runs the scripts. */
function nrpeAlone(loaded: LoadedSettings): LoadedSettings {
  const {settings} = withoutLua(loaded)
  if (!isOn(NRPEServer, settings))
    throw new CheckError(`--shadow passes NRPE on, so it needs ${moduleAdvice(NRPEServer, settings.dialect)}`)
  const kept: Module[] = [NRPEServer, ...(webOf(settings).isFlagged ? [WEBServer] : [])]
  const left = MODULES.filter((module) => !kept.includes(module) && (isListener(module) || isSender(module)))
  const modules = settings.modules.filter((name) => !left.some((module) => module.name === name))
  return {...loaded, settings: {...settings, modules, passive: {schedules: []}}}
}

/** `old` is what the flags say of the old agent. */
export function shadowing(old: Partial<NrpeTarget>): Overlay {
  let current: Shadow | undefined
  return {
    narrow: nrpeAlone,
    async prepare(given, surroundingsOf) {
      const surroundings = surroundingsOf(NRPEServer.name)
      const shadow = await Shadow.prepare(old, given, surroundings, current)
      const serve = await openNrpe(nrpeOf(given.settings), surroundings, (...request) => shadow.passOn(...request))
      return {serves: {[NRPEServer.name]: serve}, begin: () => (current = shadow).begin()}
    },
    stop: () => current?.stop(),
  }
}

/** What outlasts a reload. */
interface Lasting {
  readonly tally: TallyKeeper
  readonly inTurn: ReturnType<typeof limiter>
  underWay: number
  isStopped: boolean
}

class Shadow {
  private constructor(
    private readonly target: NrpeTarget,
    private readonly surroundings: Surroundings,
    private readonly survey: Surveyor,
    private readonly codec: TextCodec,
    private readonly secrets: readonly string[],
    private readonly lasting: Lasting,
  ) {}

  /** `surroundings` has what `nrpeAlone` left of `loaded`. */
  static async prepare(
    old: Partial<NrpeTarget>,
    loaded: LoadedSettings,
    surroundings: Surroundings,
    earlier?: Shadow,
  ): Promise<Shadow> {
    const {settings} = loaded
    const {runtime, log} = surroundings
    const target = oldAgentTarget(old, settings)
    await refuseOwnListener(target, nrpeOf(settings))
    const lasting = earlier?.lasting ?? {
      tally: new TallyKeeper(runtime.state, log, {agent: placeOfAgent(target), release: settings.checks.release?.name}),
      ...{inTurn: limiter(MOST_AT_ONCE), underWay: 0, isStopped: false},
    }
    const [survey, codec] = [await surveyor(loaded, runtime), await textCodec(nrpeOf(settings).encoding)]
    return new Shadow(target, surroundings, survey, codec, settings.secrets, lasting)
  }

  /** Called once its settings are in force. */
  begin(): void {
    const {settings, log} = this.surroundings
    const [agent, {tally}] = [placeOfAgent(this.target), this.lasting]
    tally.follow({agent, release: settings.checks.release?.name})
    log.info(`Shadowing: ${agent} answers every NRPE request, and check_nt and passive results are left to it`)
    log.info(`nscheck compare --shadowed prints the tally, which is in ${tally.file}`)
  }

  stop(): void {
    this.lasting.isStopped = true
    this.lasting.tally.flush()
  }

  /** Gives a reply only where the old agent cannot. */
  async passOn(caller: Socket, query: string, received: Received): Promise<Reply<Result> | undefined> {
    const {settings, runtime, log} = this.surroundings
    const line = commandOf(query)
    const user = userOf(caller, nrpeOf(settings))
    const note = (answer: Answer | string): void =>
      void this.note(line, answer, user).catch((error: unknown) =>
        log.warn(`A request is not in the tally: ${messageOf(error)}`),
      )
    let agent: Duplex
    try {
      agent = await reach(this.target)
    } catch (error) {
      const problem = `nscheck only shadows the old agent, and could not reach it: ${defuse(messageOf(error))}`
      log.warn(problem)
      note('the old agent could not be reached')
      return {content: plainResult(UNKNOWN, problem)}
    }
    const {commandTimeoutSeconds, socketTimeoutSeconds} = nrpeOf(settings)
    const {remainingMs} = deadlineFor(line?.command ?? '', runtime, commandTimeoutSeconds, '')
    const {version} = received.framing
    relay(caller, agent, received, placeOfAgent(this.target), remainingMs + socketTimeoutSeconds * 1000).then(
      // An agent that knows only version 2 complains in that version, or hangs up. The caller then asks again.
      (answer) => answer.framing.version === version && note(answer),
      (error: unknown) => {
        if (caller.destroyed) return note('the caller left, or time ran out, before the old agent answered')
        if (error instanceof NotAnswered && version !== 2) return
        log.warn(messageOf(error))
        note(error instanceof NotAnswered ? REFUSALS.closed : 'the answer of the old agent could not be read')
      },
    )
    return undefined
  }

  /** `answer` is that of the old agent, or the reason why there is none. */
  private async note(line: CommandLine | undefined, answer: Answer | string, user?: string): Promise<void> {
    const {tally} = this.lasting
    if (!line) {
      if (typeof answer !== 'string')
        tally.greeted(abridge(defuse(await this.codec.decode(answer.text)), BOUNDS.characters))
      return
    }
    const survey = await this.survey(line)
    const comparison = typeof answer === 'string' ? skipped(answer) : await this.compare(line, answer, survey, user)
    // A check that the stopping cut short says nothing about the machine.
    if (this.lasting.isStopped) return
    const {verdict} = comparison
    const sort = verdict !== 'differs' ? verdict : mayBeTiming(comparison, survey.moves) ? 'strayed' : 'differed'
    const mask = maskForLines(survey.lines, this.secrets)
    const {isBlind} = survey
    const request = lineText(isBlind ? {...line, args: []} : line, mask)
    const sample = recordOf(isBlind ? withoutOldText(comparison) : comparison, mask, BOUNDS)
    tally.add(abridge(request, BOUNDS.characters), sort, sample)
  }

  private async compare(line: CommandLine, packet: Answer, survey: Survey, user?: string): Promise<Comparison> {
    const {lasting, surroundings, codec} = this
    const {hazard, refusal, isOpaque} = survey
    const old = await readOldAnswer(packet, codec)
    const turnedDown = refusalIn(old.result)
    if (turnedDown) return skipped(turnedDown)
    if (refusal && (hazard || isOpaque)) return judge(old, refusal, survey, codec)
    if (hazard) return skipped(hazard)
    if (lasting.underWay >= MOST_AT_ONCE + MOST_WAITING) return skipped('nscheck was busy with other comparisons')
    lasting.underWay++
    const run = async (): Promise<Result> =>
      lasting.isStopped
        ? plainResult(UNKNOWN, '')
        : runGuarded(line, nrpeOf(surroundings.settings), asUser(surroundings, user), () => undefined)
    const ours = await lasting.inTurn(run).finally(() => lasting.underWay--)
    return judge(old, ours, survey, codec)
  }
}

function withoutOldText(comparison: Comparison): Comparison {
  const {old, differences} = comparison
  return {
    ...comparison,
    old: old && plainResult(old.status, ''),
    differences: differences.filter(({kind}) => kind !== 'wording'),
  }
}
