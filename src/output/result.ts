export const OK = 0
export const WARNING = 1
export const CRITICAL = 2
export const UNKNOWN = 3

export type Status = typeof OK | typeof WARNING | typeof CRITICAL | typeof UNKNOWN

export const STATUS_WORDS = ['OK', 'WARNING', 'CRITICAL', 'UNKNOWN'] as const

export const worst = (a: Status, b: Status): Status => (a > b ? a : b)

/** A Nagios range. It alerts outside `low`..`high`, or inside when `inside` is set; an absent end is unbounded. */
export interface Range {
  readonly low?: number
  readonly high?: number
  readonly inside: boolean
}

export type Limit = number | Range

/** One perfdata entry. Every number is in `unit` and already rounded. */
export interface Metric {
  readonly label: string
  readonly value: number
  readonly unit: string
  readonly warning?: Limit
  readonly critical?: Limit
  readonly min?: number
  readonly max?: number
  /** The value before it was scaled and rounded, where it was. */
  readonly exact?: {readonly value: number; readonly unit: 'B' | 's'}
  /** Classic entries end in a semicolon. */
  readonly classic?: boolean
  /** The entry as a script or another agent wrote it, which is how it is printed. Its `value` may then be NaN. */
  readonly written?: string
}

/** A time window that was asked for, and the span that history could supply. */
export interface Span {
  readonly label: string
  readonly askedSeconds: number
  readonly measuredSeconds: number
}

export interface ExplainedItem {
  readonly item: string
  readonly kept: boolean
  /** The values that the filter and the thresholds looked at. */
  readonly values: Record<string, string>
  readonly status?: Status
  readonly decidedBy?: string
}

export interface Explanation {
  /** How the arguments were read, as name and value. */
  readonly understood: readonly (readonly [string, string])[]
  /** Arguments that are valid but are unlikely to do what was meant. */
  readonly cautions: readonly string[]
  readonly items: readonly ExplainedItem[]
  readonly itemsLeftOut: number
  /** What set the status, other than a single item. */
  readonly decisions: readonly string[]
}

/** How far a bookmark will move once the answer is delivered. */
export interface Advance {
  readonly bookmark: string
  readonly moves: readonly {readonly log: string; readonly from?: string; readonly to: string}[]
  /** Keeps other runs from opening the bookmark until then. */
  readonly claim?: string
}

export interface Result {
  readonly status: Status
  readonly message: string
  readonly metrics: readonly Metric[]
  /** Further lines of output. */
  readonly notes?: readonly string[]
  readonly spans?: readonly Span[]
  readonly explanation?: Explanation
  readonly advances?: readonly Advance[]
  /** A protocol that carries perfdata apart must leave this one's in the text. */
  readonly keepsBar?: boolean
  /** The text that a script printed, and the parts read from it. While those stand, the text is the answer. */
  readonly original?: Pick<Result, 'message' | 'metrics' | 'notes'> & {readonly text: string}
}

export function plainResult(status: Status, message: string): Result {
  return {status, message, metrics: []}
}

export function withNotes(result: Result, notes: readonly string[]): Result {
  return notes.length === 0 ? result : {...result, notes: [...(result.notes ?? []), ...notes]}
}
