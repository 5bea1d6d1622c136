import type {ListenerSettings} from '../agent/listener-settings'
import {isListener, isSender, type ListenerModule, type Module, valuesOf} from '../agent/module'
import type {ConfiguredSender} from '../agent/sender'
import type {Dialect} from '../config/dialect'
import {SCRIPT_OBJECT, SCRIPTS} from '../config/groups'
import {moduleAdvice} from '../config/modules'
import type {Settings} from '../config/settings'
import * as registry from '../modules/registry'

const builtIn = (name: string, gives: string, more?: Partial<Module>): Module => ({
  name,
  gives,
  isOnWithoutList: true,
  ...more,
})
const CHECKS = '[Built-in checks](README.md)'

/** These are only switches on what nscheck always has. */
const BUILT_IN = [
  ...['CheckDisk', 'CheckEventLog', 'CheckHelpers', 'CheckLogFile'].map((name) => builtIn(name, CHECKS)),
  builtIn('CheckSystem', CHECKS, {otherName: 'CheckSystemUnix'}),
  builtIn('CheckTaskSched', CHECKS, {otherName: 'CheckTaskSched2'}),
  builtIn('CheckWMI', CHECKS),
  builtIn('CheckExternalScripts', '[Aliases and scripts](../scripts.md)', {groups: {SCRIPTS, SCRIPT_OBJECT}}),
  builtIn('LUAScript', '[Lua](../scripts.md#lua)'),
  builtIn('FileLogger', 'The [log file](../serve.md#the-log), in NSC.ini', {isOnWithoutList: false}),
]

const declared: Module[] = Object.values(registry).sort((a, b) => (a.name < b.name ? -1 : 1))

/** Reports follow this order, and of two that define one command the first wins. */
export const MODULES: readonly Module[] = [
  ...BUILT_IN,
  ...declared.filter((one) => !isSender(one)),
  ...declared.filter(isSender),
]

export const MODULES_WITHOUT_A_LIST = MODULES.filter(({isOnWithoutList}) => isOnWithoutList).map(({name}) => name)

export const LATER_NAMES = MODULES.flatMap(({laterNames}) => laterNames ?? [])

export const isOn = ({name}: Module, {modules}: Pick<Settings, 'modules'>): boolean => modules.includes(name)

/** Nothing for a module with no settings of its own. */
export const ownOf = (module: Module, settings: Pick<Settings, 'ofModules'>): unknown =>
  module.settings && valuesOf(module.settings, settings)

export interface ConfiguredListener {
  readonly module: ListenerModule
  readonly name: string
  /** Where the file in use has its settings. */
  readonly section: string
  readonly settings: ListenerSettings
  /** The agent starts even if this one cannot. */
  readonly isExpendable: boolean
}

/** The listeners that are switched on. */
export function listenersOf(settings: Settings): ConfiguredListener[] {
  const on = MODULES.filter(isListener).filter((module) => isOn(module, settings))
  const mayFail = (module: ListenerModule): boolean =>
    module.listener.isExpendable?.(valuesOf(module.settings, settings)) ?? false
  const hasOtherWork = !on.every(mayFail) || settings.passive.schedules.length > 0
  return on.map((module) => ({
    module,
    name: module.listener.title,
    section: module.listener.group[settings.dialect],
    settings: valuesOf(module.settings, settings),
    isExpendable: hasOtherWork && mayFail(module),
  }))
}

/** All senders, on or off. */
export const sendersOf = (settings: Pick<Settings, 'modules' | 'ofModules'>): ConfiguredSender[] =>
  MODULES.filter(isSender).map((module) => ({
    name: module.name,
    isOn: isOn(module, settings),
    sender: module.sender,
    outlet: isOn(module, settings) ? valuesOf(module.settings, settings) : module.settings.defaults,
  }))

/** `CheckDisk.dll in [modules]`. */
export const adviceFor = (name: string, dialect: Dialect): string =>
  moduleAdvice(
    MODULES.find((module) => module.name === name)!,
    dialect,
  )

/** Why the agent would have no work, if so. */
export function lackOfWork(settings: Settings): string | undefined {
  if (listenersOf(settings).length > 0 || settings.passive.schedules.length > 0) return undefined
  return `There is nothing to serve: the settings have no passive checks, and no listener such as ${adviceFor('NRPEServer', settings.dialect)}`
}
