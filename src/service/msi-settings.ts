// What NSClient++'s installer properties put into a new settings file.
import {randomBytes} from 'node:crypto'
import {MODULES_WITHOUT_A_LIST} from '../assembly/modules'
import {CheckError, messageOf} from '../common/errors'
import {type Change, checkChange} from '../config/edit-ini'
import {SHARED_SECTION} from '../config/fields'
import {folded} from '../config/ini'
import {MODULES_SECTION} from '../config/modules'
import {boolean} from '../config/values'
import {NRPE} from '../modules/nrpe/settings'

/** Those that were given. None is empty. */
export type Properties = Readonly<Partial<Record<string, string>>>
type Setting = Required<Change>

const SWITCHES: Record<string, readonly string[]> = {
  CONF_CHECKS: ['CheckSystem', 'CheckDisk', 'CheckEventLog', 'CheckHelpers', 'CheckExternalScripts'],
  CONF_NRPE: ['NRPEServer'],
  CONF_NSCLIENT: ['NSClientServer'],
  CONF_NSCA: ['NSCAClient'],
  CONF_SCHEDULER: ['Scheduler'],
  CONF_WEB: ['WEBServer'],
  CONF_WMI: ['CheckWMI'],
}

export const SETTINGS_PROPERTIES = [...Object.keys(SWITCHES), 'NSCLIENT_PWD', 'NRPEMODE', 'CONF_INCLUDES', 'CONF_SET']

export function switchOf(properties: Properties, name: string): boolean | undefined {
  const given = properties[name]
  if (given === undefined) return undefined
  const {data} = boolean.safeParse(given.trim())
  if (data === undefined) throw new CheckError(`${name} must be 1 or 0, not '${given}'`)
  return data
}

function setting(property: string, section: string, key: string, value: string): Setting {
  try {
    // The value is written as it is, so its quotes need no way round.
    checkChange({section, key, value: value.replace(/["']/g, '')})
  } catch (error) {
    throw new CheckError(`${property}: ${messageOf(error)}`)
  }
  return {section, key, value}
}

/** The message quotes nothing, as a part may be a password. */
function groupsOf(properties: Properties, name: string, form: string): string[][] {
  const size = form.split(';').length
  const parts = properties[name]?.split(';').map((part) => part.trim()) ?? []
  if (parts.length % size === 1 && parts.at(-1) === '') parts.pop()
  const groups = Array.from({length: Math.ceil(parts.length / size)}, () => parts.splice(0, size))
  if (groups.some((group) => group.length < size || !(form.startsWith('/') ? /^\// : /./).test(group[0]!)))
    throw new CheckError(`${name} must be ${form}, once or more with ; between. No part can hold a ;`)
  return groups
}

const switched = (module: string, isOn: boolean): Setting => ({
  section: MODULES_SECTION.modern,
  key: module,
  value: isOn ? 'enabled' : 'disabled',
})

function moduleSwitches(properties: Properties): Setting[] {
  return Object.entries(SWITCHES).flatMap(([name, modules]) => {
    const isOn = switchOf(properties, name)
    return isOn === undefined ? [] : modules.map((module) => switched(module, isOn))
  })
}

function nrpeMode({NRPEMODE: given}: Properties): Setting[] {
  const mode = given?.trim().toUpperCase()
  if (mode === undefined) return []
  if (mode === 'LEGACY') return [{section: NRPE.modern, key: 'insecure', value: 'true'}]
  if (mode !== 'SAFE' && mode !== 'SECURE')
    throw new CheckError(`NRPEMODE must be LEGACY, SAFE or SECURE, not '${given}'`)
  return [
    {section: NRPE.modern, key: 'insecure', value: 'false'},
    {section: NRPE.modern, key: 'verify mode', value: 'peer-cert'},
  ]
}

/** check_nt and the web server need one, so it is made up as NSClient++'s installer did. An include may have its own. */
function password(properties: Properties): Setting[] {
  const isNeeded =
    ['CONF_NSCLIENT', 'CONF_WEB'].some((name) => switchOf(properties, name)) &&
    properties['CONF_INCLUDES'] === undefined
  const value = properties['NSCLIENT_PWD'] ?? (isNeeded ? randomBytes(12).toString('base64url') : undefined)
  if (value === undefined) return []
  if (value !== value.trim())
    throw new CheckError(
      'NSCLIENT_PWD: a settings file cannot hold a space or a line break at either end of a password',
    )
  return [setting('NSCLIENT_PWD', SHARED_SECTION.modern, 'password', value)]
}

export function changesOf(properties: Properties): Setting[] {
  const changes = [
    ...moduleSwitches(properties),
    ...password(properties),
    ...nrpeMode(properties),
    ...groupsOf(properties, 'CONF_INCLUDES', 'label;file').map(([label, file]) =>
      setting('CONF_INCLUDES', '/includes', label!, file!),
    ),
    ...groupsOf(properties, 'CONF_SET', '/section;key;value').map(([section, key, value]) =>
      setting('CONF_SET', section!, key!, value!),
    ),
  ]
  // With a list of modules, here or in an include, only those in it are on.
  const hasList = changes.some(({section}) => [MODULES_SECTION.modern, '/includes'].includes(folded(section)))
  return [...(hasList ? MODULES_WITHOUT_A_LIST.map((module) => switched(module, true)) : []), ...changes]
}
