import {valuesOf} from '../agent/module'
import {MASK, maskText} from '../config/secrets'
import type {PassiveCheck, Settings} from '../config/settings'
import {MODULES} from './modules'
import {secretMembers} from './secret-fields'

function shownOfModules(settings: Settings): {readonly passive?: object} {
  const mask = (line: string): string => maskText(line, settings.secrets)
  const parts = MODULES.map(({settings: own}) => {
    const values = own && valuesOf(own, settings)
    return own && (own.shown?.(values, mask) ?? {[own.member]: values})
  })
  return Object.assign({}, ...parts) as object
}

const shownCheck = ({name, line, hostname, report, routes, service}: PassiveCheck): object => ({
  name,
  line,
  hostname,
  report,
  targets: routes.map(({target}) => target),
  service,
})

/** What `config show` prints: the masked settings, less where each stands and the commands that are switched off. */
export function shownSettings(settings: Settings): unknown {
  const {dialect, folder, modules, checks, scripts, luaScripts, permissions, log, secrets} = settings
  const {passive, ...ofModules} = shownOfModules(settings)
  const schedules = settings.passive.schedules.map((one) => ({...one, checks: one.checks.map(shownCheck)}))
  const commands = settings.commands
    .filter(({module}) => modules.includes(module))
    .map((command) => ({...command, origin: undefined, guardedBy: command.guardedBy?.name}))
  const shown = {
    ...{dialect, folder, modules, checks: {...checks, hasModernFile: undefined}, ...ofModules, scripts, commands},
    ...{luaScripts, passive: {...passive, ...settings.passive, schedules}, permissions, log},
  }
  const secretKeys = secretMembers()
  return JSON.parse(JSON.stringify(shown), (key, value: unknown) => {
    if (typeof value !== 'string') return value
    if (secretKeys.includes(key)) return value && MASK
    return key === 'line' || /^\d+$/.test(key) ? maskText(value, secrets) : value
  })
}
