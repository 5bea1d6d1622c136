// What both ways of comparing come to, with its exit code and its JSON.
import {UNKNOWN} from '../../output/result'
import type {ComparisonRecord, Entry} from '../../state/shadow-tally'
import type {Identity} from './old-agent'

const DIFFERENT = 1

/** Begins the reason of a check for which the connection failed, so that the comparison is not whole. */
export const NO_ANSWER = 'the old agent gave no answer'

export interface Row extends ComparisonRecord {
  readonly name: string
  readonly command: string
  /** For a shadow: how its runs went, and when the answers shown were given. */
  readonly counts?: Entry['counts']
  readonly at?: string
}

export interface Report {
  /** What was compared with what, as a caption and its text. */
  readonly heading: readonly (readonly [string, string])[]
  readonly rows: readonly Row[]
  readonly identity?: Identity
  /** Sentences on the profile that fits. */
  readonly profile: readonly string[]
  readonly next: readonly string[]
  /** Members of the JSON that only this way of comparing has. */
  readonly json: object
}

export const rowsThat = (rows: readonly Row[], verdict: Row['verdict']): Row[] =>
  rows.filter((row) => row.verdict === verdict)

export function exitCode({rows}: Pick<Report, 'rows'>): number {
  if (rowsThat(rows, 'differs').length > 0) return DIFFERENT
  return rowsThat(rows, 'same').length > 0 && !rows.some(({reason}) => reason?.startsWith(NO_ANSWER)) ? 0 : UNKNOWN
}

export function totalsOf(rows: readonly Row[]): Record<Row['verdict'], number> {
  const count = (verdict: Row['verdict']): number => rowsThat(rows, verdict).length
  return {same: count('same'), differs: count('differs'), skipped: count('skipped')}
}

export function reportJson(report: Report): object {
  const {rows, next, json} = report
  return {code: exitCode(report), totals: totalsOf(rows), ...json, checks: rows, next}
}
