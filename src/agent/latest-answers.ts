import {createHash} from 'node:crypto'
import type {CommandLine} from '../checks/framework/check'
import {putLast} from '../common/bounded-map'
import type {Result, Status} from '../output/result'
import {abridge} from '../output/text'
import {type Caller, subjectOf} from './permissions'

export const MOST_ANSWERS = 500
const MESSAGE_CHARACTERS = 500
const LINE_CHARACTERS = 2000

export interface LatestAnswer {
  readonly command: string
  /** Absent where they are too long to keep. */
  readonly args?: readonly string[]
  readonly status: Status
  readonly message: string
  /** `Module` or `Module:user`. */
  readonly caller: string
  /** Unix milliseconds. */
  readonly time: number
  readonly runs: number
}

/** A cut of a long text would keep all of that text alive. */
const copyOf = (text: string): string => Buffer.from(text).toString()

/** The last answer to each call, to be looked at. No caller is ever given one of these. */
export class LatestAnswers {
  /** The call that was made longest ago comes first. */
  private readonly byCall = new Map<string, LatestAnswer>()
  /** By the module of the caller. */
  readonly runs = new Map<string, number>()

  record(caller: Caller, line: CommandLine, {status, message}: Result): void {
    const whole = JSON.stringify([line.command.toLowerCase(), line.args])
    const isKept = whole.length <= LINE_CHARACTERS
    // Two calls under one key would let an OK hide an alarm.
    const key = isKept ? whole : createHash('sha256').update(whole).digest('base64')
    const runs = (this.byCall.get(key)?.runs ?? 0) + 1
    const answer = {
      ...{status, runs, caller: subjectOf(caller), time: Date.now()},
      command: copyOf(abridge(line.command, 200)),
      args: isKept ? line.args.map(copyOf) : undefined,
      message: copyOf(abridge(message, MESSAGE_CHARACTERS)),
    }
    putLast(this.byCall, key, answer, MOST_ANSWERS)
    this.runs.set(caller.module, (this.runs.get(caller.module) ?? 0) + 1)
  }

  list(): LatestAnswer[] {
    return [...this.byCall.values()]
  }
}
