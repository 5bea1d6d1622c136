// `compare --host`
import {loadSettings} from '../../assembly/load-settings'
import {currentSystem} from '../../common/system'
import type {Release} from '../../config/release'
import type {LoadedSettings} from '../../config/settings'
import type {NrpeTarget} from '../../modules/nrpe/call'
import {placeOfAgent} from '../../modules/nrpe/connect'
import {refusal} from '../../modules/nrpe/guards'
import {nrpeOf} from '../../modules/nrpe/settings'
import {urlOfAgent, type WebTarget} from '../../modules/web/client'
import {WEB, webOf} from '../../modules/web/settings'
import {defuse, plural} from '../../output/text'
import {WorkerPool} from '../../runner/worker-pool'
import {answerAsAdvice, answerAsLine, answeringAs, differenceAdvice, gapAdvice} from './advice'
import {askBoth, type Asked} from './ask-both'
import {type Candidate, candidateOf} from './candidate'
import {connectOldAgent, type OldAgent} from './connect'
import {connectWebAgent} from './connect-web'
import {type Fit, fitProfile} from './fit'
import {oldAgentTarget} from './old-agent'
import {defaultQuestions} from './questions'
import {lineText, maskForLines, recordOf} from './record'
import {exitCode, type Report, type Row} from './report'

const BOUNDS = {characters: 70_000, differences: 2000}

export interface LiveOptions {
  readonly agent: {readonly nrpe: Partial<NrpeTarget>} | {readonly web: WebTarget}
  readonly timeoutSeconds: number
  readonly suite?: string
  readonly file?: string
  readonly as?: string
  onProgress(this: void, text: string): void
}

function rowOf({question, survey, comparison}: Asked, secrets: readonly string[]): Row {
  const mask = maskForLines(survey.lines, secrets)
  const command = lineText(question, mask)
  const isNamed = question.name !== '' && !question.name.startsWith(`${question.command} `)
  return {name: isNamed ? defuse(question.name) : command, command, ...recordOf(comparison, mask, BOUNDS)}
}

function fitSentences({best, equals, judged, trials}: Fit, stated?: Release): string[] {
  if (!best) return ['These answers do not tell the profiles apart, and the old agent states no release of NSClient++.']
  const {profile} = best.release
  const why = !stated
    ? ''
    : stated === best.release
      ? `, as its version ${stated.name} suggests`
      : `, although its version ${stated.name} suggests ${stated.profile}`
  const counts = trials.map(({release, differing}) => `${differing} as ${release.profile}`).join(', ')
  return [
    `Profile ${profile} fits the old agent best${why}${equals.length > 0 ? ` (so does ${equals.join(' and ')})` : ''}.`,
    ...(judged > 0 ? [`Differences in its ${plural(judged, 'answer')}: ${counts}.`] : []),
  ]
}

/** Whether the release in force is as good a choice as the best. */
function isSettled({best, equals}: Fit, rows: readonly Row[], inForce?: Release): boolean {
  if (!best || String(best.release.version) === String(inForce?.version)) return true
  const isAlike = inForce !== undefined && [best.release.profile, ...equals].includes(inForce.profile)
  return isAlike && exitCode({rows}) === 0
}

function nextSteps(
  asked: readonly Asked[],
  rows: readonly Row[],
  fit: Fit,
  loaded: LoadedSettings,
  isWeb: boolean,
): string[] {
  const {settings, document, releaseOrigin} = loaded
  const {release} = settings.checks
  const dialect = document ? settings.dialect : 'modern'
  const better = isSettled(fit, rows, release) ? undefined : fit.best!
  const refusalOf = ({question}: Asked): string | undefined =>
    isWeb ? refusal(question, webOf(settings), dialect, WEB) : refusal(question, nrpeOf(settings), dialect)
  const guarded = document && asked.map((one) => one.answer && refusalOf(one)).find(Boolean)
  return [
    better &&
      `${answerAsAdvice(better.release, dialect)}, and compare again. To try it first, add --as ${better.release.name}.`,
    !better &&
      release &&
      releaseOrigin === '--as' &&
      `${answerAsAdvice(release, dialect)}, so that it holds without --as.`,
    !document && "Name the old agent's settings file with --config, so that its aliases are compared too.",
    guarded &&
      `The old agent took a request that these settings refuse, so is this the file that it uses? ${guarded.replace(/.*(Set .*\]).*/, '$1.')}`,
    ...(better?.differing === 0 ? [] : differenceAdvice(rows, dialect)),
    ...gapAdvice(rows, dialect),
    !isWeb &&
      exitCode({rows}) === 0 &&
      'To compare what your monitoring server really asks, run nscheck serve --shadow for a day.',
  ].filter((one) => typeof one === 'string')
}

function connectTo({agent, timeoutSeconds, onProgress}: LiveOptions, {loaded, codec}: Candidate): Promise<OldAgent> {
  if ('web' in agent) {
    onProgress(`Connecting to ${urlOfAgent(agent.web)}`)
    return connectWebAgent(agent.web, timeoutSeconds, loaded.settings)
  }
  const target = oldAgentTarget({...agent.nrpe, timeoutSeconds}, loaded.settings)
  onProgress(`Connecting to ${placeOfAgent(target)}`)
  return connectOldAgent(target, codec)
}

export async function compareLive(options: LiveOptions): Promise<Report> {
  const {agent, suite, file, as, onProgress} = options
  const isWeb = 'web' in agent
  const loaded = await loadSettings(file, as)
  const {settings} = loaded
  const {release} = settings.checks
  const questions =
    suite === undefined
      ? defaultQuestions(settings, currentSystem())
      : (await (await import('../load')).loadSuite(suite)).checks
  const pool = new WorkerPool()
  process.once('exit', () => pool.close())
  const candidate = (under: LoadedSettings): Promise<Candidate> =>
    candidateOf(under, pool, isWeb ? {...webOf(under.settings), encoding: ''} : undefined)
  const ours = await candidate(loaded)
  const old = await connectTo(options, ours)
  const {identity} = old

  const asked = await askBoth(questions, old, ours, (done) => onProgress(`Compared ${done} of ${questions.length}`))
  const under = async ({name}: Release): Promise<Candidate | undefined> => {
    onProgress(`Trying profile ${name}`)
    return loadSettings(file, name).then(candidate, () => undefined)
  }
  const fit = await fitProfile(asked, identity.release, release, under)
  pool.close()

  const rows = asked.map((one) => rowOf(one, settings.secrets))
  const best = fit.best?.release
  return {
    heading: [
      ['Old agent', `${identity.title} at ${old.place} (${old.manner})`],
      ['nscheck', `${file ?? 'no settings file'}, ${answeringAs(release?.name)}`],
    ],
    rows,
    identity,
    profile: fitSentences(fit, identity.release),
    next: nextSteps(asked, rows, fit, loaded, isWeb),
    json: {
      agent: {
        address: old.place,
        title: identity.title,
        version: identity.release?.name,
        isNscheck: identity.isNscheck,
      },
      answeringAs: release?.name,
      fit: {
        profile: best?.profile,
        release: best?.name,
        line: best && answerAsLine(best, loaded.document ? settings.dialect : 'modern'),
        differing: Object.fromEntries(fit.trials.map(({release, differing}) => [release.profile, differing])),
      },
    },
  }
}
