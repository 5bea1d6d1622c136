// What the running agent tells a module about itself.
import type {CallableCommand} from '../runner/command-list'
import type {FoundRisk} from './examiner'
import type {LatestAnswers} from './latest-answers'

export interface ListenerState {
  readonly module: string
  readonly title: string
  /** Empty for all addresses. */
  readonly bind: string
  /** Absent while it does not listen. */
  readonly port?: number
  readonly tls: boolean
  readonly connections: number
}

export interface QueueState {
  readonly title: string
  readonly target: string
  /** Absent once the target has left the settings. */
  readonly host?: string
  readonly waiting: number
  /** Why the last try failed, if it did. */
  readonly fault?: string
}

export interface ModuleState {
  readonly name: string
  /** In Markdown. */
  readonly gives: string
  readonly isOn: boolean
}

/** It is one object for as long as the agent runs, so a module may key on it what is to outlast a reload. */
export interface Insight {
  /** Unix milliseconds. */
  readonly startedAt: number
  /** Kept only once a listener for people is on. */
  readonly answers?: LatestAnswers
  listeners(): ListenerState[]
  queues(): QueueState[]
  modules(): ModuleState[]
  commands(): Promise<CallableCommand[]>
  risks(): Promise<FoundRisk[]>
}
