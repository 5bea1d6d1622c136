// What the page needs beyond NSClient++'s API.
import {hostname} from 'node:os'
import type {HttpAnswer} from '../../../agent/http'
import {callersDeadline, gatedRuntime} from '../../../agent/remote-call'
import {COMMON_OPTIONS} from '../../../checks/framework/modern/common-options'
import {isModern} from '../../../checks/framework/modern/define'
import {SUMMARY_KEYWORDS} from '../../../checks/framework/modern/summary'
import {optionDocs} from '../../../checks/framework/options'
import {keywordTable, optionTable, referenceTables} from '../../../checks/reference'
import {findCheck} from '../../../checks/registry'
import {monotonicMs} from '../../../common/deadline'
import {messageOf} from '../../../common/errors'
import {versionAndDate} from '../../../common/package'
import {typedWords} from '../../../common/shell-words'
import {maskText} from '../../../config/secrets'
import {resultJson} from '../../../output/json'
import type {CallableCommand} from '../../../runner/command-list'
import {releaseBookmarks} from '../../../runner/delivery'
import {runCheck} from '../../../runner/run-check'
import type {StateStore} from '../../../state/store'
import {HttpError, json} from '../answers'
import {nrpeLine} from '../nrpe-line'
import type {AgentData, CommandData, MachineData, ReferenceData, ShadowData} from '../page-data'
import {cpuPoints} from '../readings'
import {parameter} from '../request'
import {type Call, guarded, type Route} from '../route'
import {mayRun, shownAnswers} from '../shown-answers'
import {namedCommand, refusedAnswer, summaryOf} from './queries'

/** The parts of an explanation that quote the settings, which are not for whoever may only run checks. */
const DEFINING = ['alias', 'script', 'nrpe', 'lua', 'defined at']

async function machine({readings, surroundings: {runtime}}: Call): Promise<MachineData> {
  const [history, memory, drives] = await Promise.all([readings.cpuHistory(), readings.memory(), readings.drives()])
  const isTelling = (type: string): boolean =>
    type !== 'virtual' && (type !== 'committed' || runtime.host.system === 'windows')
  return {
    ...{host: hostname(), uptimeSeconds: runtime.host.uptime(), cpu: cpuPoints(history), drives},
    memory: {...memory, items: memory.items.filter(({type, total}) => isTelling(type) && total > 0)},
  }
}

const commandData = (command: CallableCommand): CommandData => ({
  name: command.name,
  kind: command.kind,
  summary: summaryOf(command),
})

async function commands({surroundings}: Call): Promise<CommandData[]> {
  return (await surroundings.insight.commands()).filter((one) => mayRun(one, surroundings)).map(commandData)
}

async function reference(call: Call): Promise<ReferenceData> {
  const command = await namedCommand(call)
  const check = command.kind === 'check' ? await findCheck(command.name)!.load() : undefined
  if (!check) return {...commandData(command), examples: [], tables: []}
  const shared = [
    optionTable('Common options', optionDocs(COMMON_OPTIONS)),
    keywordTable('Summary keywords', SUMMARY_KEYWORDS),
  ]
  const tables = [
    ...referenceTables(check, [call.surroundings.runtime.host.system]),
    ...(isModern(check) ? shared : []),
  ]
  return {...commandData(command), description: check.description, examples: check.examples.filter(Boolean), tables}
}

function typedArguments({request}: Call): string[] {
  try {
    return typedWords(parameter(request, 'arguments') ?? '')
  } catch (error) {
    throw new HttpError(400, `The arguments cannot be read: ${messageOf(error)}`)
  }
}

/** To look must take nothing from the monitoring server, so no bookmark moves. */
async function trial(call: Call): Promise<object> {
  const {parts, settings, surroundings} = call
  const line = {command: parts[0]!, args: typedArguments(call)}
  const start = monotonicMs()
  const deadline = callersDeadline(line.command, settings, surroundings)
  const result =
    refusedAnswer(line, call) ?? (await runCheck({...line, deadline, explain: true}, gatedRuntime(surroundings)))
  releaseBookmarks(result, surroundings.runtime.state)
  const {explanation} = result
  const understood = explanation?.understood.filter(([name]) => !DEFINING.includes(name)) ?? []
  const told = {...result, explanation: explanation && {...explanation, understood}}
  return {
    ...resultJson(line.command, told),
    milliseconds: Math.round(monotonicMs() - start),
    nrpe: nrpeLine(line, surroundings),
  }
}

async function shadow(state: StateStore): Promise<AgentData['shadow']> {
  const {readTally, verdictOf} = await import('../../../state/shadow-tally')
  try {
    const tally = readTally(state)
    if (!tally) return {items: []}
    const those = (verdict: string): typeof tally.entries =>
      tally.entries.filter((entry) => verdictOf(entry) === verdict)
    const differing = those('differs').map(({request, counts: {same, strayed, differed}, sample}) => ({
      ...{request, runs: same + strayed + differed, differed: strayed + differed, reason: sample.reason},
      differences: sample.differences.filter(({matters}) => matters),
    }))
    const {agent, updated} = tally
    const data: ShadowData = {agent, updated, same: those('same').length, skipped: those('skipped').length, differing}
    return {items: [data]}
  } catch (error) {
    return {items: [], fault: messageOf(error)}
  }
}

async function agent({surroundings: {insight, settings, runtime}}: Call): Promise<AgentData> {
  return {
    version: versionAndDate(),
    runningSeconds: (Date.now() - insight.startedAt) / 1000,
    release: settings.checks.release?.name,
    listeners: insight.listeners(),
    queues: insight
      .queues()
      .map((queue) => ({...queue, fault: queue.fault && maskText(queue.fault, settings.secrets)})),
    risks: await insight.risks(),
    shadow: await shadow(runtime.state),
  }
}

const pageRoute = (path: string, needs: string, read: (call: Call) => Promise<object>): Route =>
  guarded(`/api/v2/page/${path}`, needs, async (call): Promise<HttpAnswer> => json(await read(call)))

export const PAGE_ROUTES: readonly Route[] = [
  pageRoute('machine', 'metrics.list', machine),
  pageRoute('answers', 'answers.list', ({surroundings}) => shownAnswers(surroundings)),
  pageRoute('commands', 'queries.list', commands),
  pageRoute('commands/:name', 'queries.get', reference),
  pageRoute('commands/:name/try', 'queries.execute', trial),
  pageRoute('agent', 'agent.get', agent),
]
