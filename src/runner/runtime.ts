import type {Check, CommandLine, Plan} from '../checks/framework/check'
import type {Deadline} from '../common/deadline'
import type {CheckSettings} from '../config/check-settings'
import type {Result} from '../output/result'
import type {Host} from '../platform/host'
import {localHost} from '../platform/local-host'
import type {History} from '../state/history'
import {folderStore, type StateStore} from '../state/store'

export interface Invocation extends CommandLine {
  /** Means the built-in check, even where the settings define a command of that name. */
  readonly builtIn?: boolean
  /** The module of the alias or script that makes this call, if one does. */
  readonly within?: string
}

export interface NamedCommand {
  readonly name: string
  readonly module: string
}

export interface FoundCommand extends NamedCommand {
  readonly plan: Plan
  /** A stock alias under the name of a built-in check. What it runs needs no permission of its own. */
  readonly isStandIn?: boolean
}

/** Throws for a command that the caller may not run. It is asked for those that wrappers run, too. */
export type Gate = (command: NamedCommand, within?: string) => void

export interface CheckRequest extends Invocation {
  readonly deadline: Deadline
  readonly explain?: boolean
  /** Adds the stack trace of a fault. */
  readonly debug?: boolean
  /** How many wrappers stand around this call. */
  readonly depth?: number
  /** The defined commands that led here, to tell a loop by. */
  readonly callers?: readonly CommandLine[]
}

/** Runs checks in another process, which can be killed when one hangs. */
export interface Isolation {
  wants(check: Check, plan: Plan): Promise<boolean> | boolean
  run(request: CheckRequest, check: Check, plan: Plan): Promise<Result>
}

/** The commands that a settings file adds to the built-in checks. */
export interface DefinedCommands {
  /** Nothing for a name that is left to the built-in checks. */
  find(line: CommandLine): Promise<FoundCommand | undefined>
  /** The error for a name that nothing provides. */
  unknown(name: string): Promise<Error>
  /** The seconds that the settings grant this command, if they say so. */
  timeLimit(name: string): number | undefined
}

/** The surroundings in which checks run. */
export interface Runtime {
  readonly host: Host
  readonly settings: CheckSettings
  readonly state: StateStore
  history(series: string): Promise<History>
  readonly isolation?: Isolation
  readonly commands?: DefinedCommands
  readonly gate?: Gate
}

/** This machine, with history kept in the state folder. */
export function localRuntime(settings: CheckSettings): Runtime {
  const state = folderStore()
  return {
    host: localHost(),
    settings,
    state,
    history: async (series) => (await import('../state/stored-history')).storedHistory(state, series),
  }
}
