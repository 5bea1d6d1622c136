// Puts each question to both agents.
import {setTimeout as sleep} from 'node:timers/promises'
import {monotonicMs} from '../../common/deadline'
import {limiter} from '../../common/limiter'
import {STATUS_WORDS, UNKNOWN} from '../../output/result'
import type {Candidate} from './candidate'
import type {OldAgent} from './connect'
import {type Comparison, judge, mayBeTiming, type OldAnswer, refusalIn, skipped} from './judge'
import type {Question} from './questions'
import type {Survey} from './survey'

/** The old agent is serving a monitoring server meanwhile. */
export const MOST_AT_ONCE = 4
const AGAIN_MS = 1000

export interface Asked {
  readonly question: Question
  readonly survey: Survey
  readonly comparison: Comparison
  /** Set where the old agent took the question. */
  readonly answer?: OldAnswer
  /** How long nscheck took. */
  readonly seconds?: number
}

export const NOT_ASKED =
  'nscheck does not take it. The old agent was not asked, as it might run a script or move a bookmark'

async function askOnce(question: Question, survey: Survey, old: OldAgent, ours: Candidate): Promise<Asked> {
  const limit = question.timeoutSeconds ?? old.timeoutSeconds
  const answer = await old.ask(question, limit)
  const left = (comparison: Comparison): Asked => ({question, survey, comparison})
  if (typeof answer === 'string') return left(skipped(answer))
  const isLacking = question.isStandard && answer.result.status === UNKNOWN
  const turnedDown =
    refusalIn(answer.result) ?? (isLacking && 'the old agent answers UNKNOWN to this standard question')
  if (turnedDown) return left(skipped(turnedDown, answer.result))
  const start = monotonicMs()
  const comparison = judge(answer, await ours.run(question, limit), survey, ours.codec)
  return {question, survey, comparison, answer, seconds: (monotonicMs() - start) / 1000}
}

async function ask(question: Question, survey: Survey, old: OldAgent, ours: Candidate): Promise<Asked> {
  const {hazard, refusal, isOpaque, moves} = survey
  const obstacle = question.obstacle ?? old.obstacle?.(question)
  if (!obstacle && refusal && (hazard || isOpaque) && !question.isStandard) {
    const differences = [{kind: 'status', matters: true, old: 'not asked', ours: STATUS_WORDS[refusal.status]}] as const
    return {question, survey, comparison: {verdict: 'differs', reason: NOT_ASKED, differences, ours: refusal}}
  }
  const reason = obstacle ?? hazard ?? (isOpaque ? NOT_ASKED : undefined)
  if (reason) return {question, survey, comparison: skipped(reason)}

  const first = await askOnce(question, survey, old, ours)
  if (first.comparison.verdict !== 'differs' || !mayBeTiming(first.comparison, moves)) return first
  await sleep(AGAIN_MS)
  const second = await askOnce(question, survey, old, ours)
  if (second.comparison.verdict !== 'same') return second.comparison.verdict === 'differs' ? second : first
  return {
    ...second,
    comparison: {...second.comparison, reason: 'the readings were apart at first, and agreed a second later'},
  }
}

/** In the order of the questions. `onProgress` is told how many are done. */
export async function askBoth(
  questions: readonly Question[],
  old: OldAgent,
  ours: Candidate,
  onProgress: (done: number) => void,
): Promise<Asked[]> {
  const surveys = await Promise.all(questions.map(ours.survey))
  const asked: Asked[] = []
  let done = 0
  // What moves comes first and alone, or it would measure the work of the other checks.
  for (const moves of [true, false]) {
    const inTurn = limiter(moves ? 1 : MOST_AT_ONCE)
    const turns = surveys.map(async (survey, index) => {
      if (survey.moves !== moves) return
      asked[index] = await inTurn(() => ask(questions[index]!, survey, old, ours))
      onProgress(++done)
    })
    await Promise.all(turns)
  }
  return asked
}
