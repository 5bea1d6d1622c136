import type {Deadline} from '../common/deadline'
import type {Result, Status} from '../output/result'
import type {CheckSettings} from './check-settings'
import type {Dialect} from './dialect'
import type {SettingsDocument} from './document'
import {defaultsOf, type Values} from './fields'
import {type Guards, LOG, LOG_FILE, type SCRIPTS} from './groups'
import type {Permissions} from './permissions'

export type LogSettings = Values<typeof LOG.fields & typeof LOG_FILE.fields>

interface Definition {
  readonly name: string
  /** The file and line that define it, or `stock`. */
  readonly origin: string
  readonly module: string
  /** The text that defines it, with its placeholders. */
  readonly line: string
  /** Aliases have none. */
  readonly guardedBy?: Guard
}

/** The section whose switches decide on a caller's arguments. */
export interface Guard {
  /** As `config show` names it. */
  readonly name: string
  switchesIn(settings: Settings): Guards
  /** What to write to turn a switch on. */
  advice(name: keyof Guards, dialect: Dialect): string
}

export interface AliasDefinition extends Definition {
  readonly kind: 'alias'
}

export interface ScriptDefinition extends Definition {
  readonly kind: 'script'
  readonly timeoutSeconds: number
  readonly encoding: string
  readonly ignorePerfdata?: boolean
}

/** Another agent gives the answer. */
export interface ProxyDefinition extends Definition {
  readonly kind: 'nrpe'
  readonly call: {readonly timeoutSeconds: number}
  ask(args: readonly string[], deadline: Deadline): Promise<Result>
}

/** It keeps its name, so that a call gets the reason and never another command's answer. */
export interface UnusableDefinition extends Definition {
  readonly kind: 'unusable'
  readonly reason: string
}

export type CommandDefinition = AliasDefinition | ProxyDefinition | ScriptDefinition | UnusableDefinition

/** One server that a result goes to. */
export interface Route {
  /** The name of the module. */
  readonly sender: string
  readonly target: string
  /** The host to report as. */
  readonly hostname: string
}

export interface PassiveCheck {
  readonly name: string
  readonly origin: string
  readonly line: string
  /** That of its first route, or of the one that it would have. */
  readonly hostname: string
  /** Empty for a host check. */
  readonly service: string
  readonly report: readonly Status[]
  /** With none, the result is dropped. */
  readonly routes: readonly Route[]
}

export type Timing = {
  /** The first run comes after a random time within these seconds. Without them, when the timing first says so. */
  readonly firstRun?: readonly [number, number]
} & (
  | {readonly intervalSeconds: number; readonly randomnessPercent: number}
  | {readonly cron: string; readonly timezone?: string}
)

/** Checks that run one after another, time and again. */
export interface Schedule {
  readonly timing: Timing
  readonly checks: readonly PassiveCheck[]
}

export interface PassiveSettings {
  readonly schedules: readonly Schedule[]
  /** Each begins with its file and line. The targets and schedules that they concern are left out. */
  readonly faults?: readonly string[]
}

export const SENDER_FAULT_EFFECT = 'the passive checks that this concerns do not run, and queued results are kept'

/** What both dialects come to. */
export interface Settings {
  /** The dialect in which messages name settings, and in which command lines are read. */
  readonly dialect: Dialect
  /** Where scripts run, and relative paths start. */
  readonly folder: string
  /** The names of those that are on. */
  readonly modules: readonly string[]
  readonly checks: CheckSettings
  /** What each module read for itself, whether it is on or not. `valuesOf` gives it its type. */
  readonly ofModules: Readonly<Record<string, unknown>>
  readonly scripts: Values<typeof SCRIPTS.fields>
  /** One for each name. Those of a module that is off are here too, so that a call can name the module. */
  readonly commands: readonly CommandDefinition[]
  readonly luaScripts: readonly string[]
  readonly passive: PassiveSettings
  readonly permissions: Permissions
  readonly log: LogSettings
  /** Every password among these settings. */
  readonly secrets: readonly string[]
}

export const DEFAULT_LOG: LogSettings = {...defaultsOf(LOG), ...defaultsOf(LOG_FILE)}

export interface LoadedSettings {
  readonly settings: Settings
  /** Each begins with its file and line. */
  readonly warnings: readonly string[]
  /** Absent with no settings file. */
  readonly document?: SettingsDocument
  /** What named the release in `settings.checks`. */
  readonly releaseOrigin?: string
}

export interface InspectedSettings extends LoadedSettings {
  readonly document: SettingsDocument
  /** With any of these, the settings must not be used. */
  readonly errors: readonly string[]
}

export const withoutLua = (loaded: LoadedSettings): LoadedSettings => ({
  ...loaded,
  settings: {...loaded.settings, luaScripts: []},
})
