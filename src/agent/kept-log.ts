import type {LogLevel} from '../config/groups'

export const MOST_KEPT_LINES = 1000

export interface LogEntry {
  /** Counts from 1, since the start. */
  readonly index: number
  /** Unix milliseconds. */
  readonly time: number
  readonly level: LogLevel
  readonly text: string
}

/** The last lines of the log, to be looked at. */
export class KeptLog {
  /** Oldest first. */
  readonly entries: LogEntry[] = []
  errors = 0
  lastError = ''

  add(level: LogLevel, text: string): void {
    this.entries.push({index: (this.entries.at(-1)?.index ?? 0) + 1, time: Date.now(), level, text})
    if (this.entries.length > MOST_KEPT_LINES) this.entries.shift()
    if (level === 'error') [this.errors, this.lastError] = [this.errors + 1, text]
  }
}
