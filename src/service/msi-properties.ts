// What an installation makes of the MSI's properties. scripts/package/msi-tables.mjs lists those that come here.
import {CheckError} from '../common/errors'
import {changesOf, type Properties, SETTINGS_PROPERTIES, switchOf} from './msi-settings'
import type {SettingsChoice} from './provide-settings'

export interface MsiRequest {
  readonly choice: SettingsChoice
  /** The names of the properties that have gone into `choice.changes`. */
  readonly forNewFile: readonly string[]
  readonly opensFirewall: boolean
  /** The service's account before this installation. */
  readonly account?: string
  readonly warnings: readonly string[]
}

/** Heeded here or by the MSI itself. */
export const HEEDED = [
  ...SETTINGS_PROPERTIES,
  ...['ALLOWED_HOSTS', 'BIND_TO', 'SETTINGS_FILE', 'IMPORT_CONFIG', 'ANSWER_AS', 'FIREWALL', 'NO_SERVICE'],
  ...['INSTALLDIR', 'INSTALLLOCATION', 'OLDER_FOUND', 'NEWER_FOUND', 'FOUND_FOLDER', 'FOUND_ACCOUNT'],
]

/** The values that ask for nothing but what happens anyway, and what to say of the others. */
const IGNORED: Partial<Record<string, readonly [needless: RegExp, warning: string]>> = {
  ADD_DEFAULTS: [/^0$/, 'ADD_DEFAULTS is ignored: nscheck config show prints the defaults'],
  ALLOW_CONFIGURATION: [
    /^1$/,
    'ALLOW_CONFIGURATION is ignored: settings that exist are never changed, and without any a file is written',
  ],
  CONFIGURATION_TYPE: [
    /^ini(?::\/\/\$\{(?:shared|exe|base)-path\}[\\/]nsclient\.ini)?$/i,
    'CONFIGURATION_TYPE is ignored: nscheck keeps its settings in a file, which SETTINGS_FILE can name',
  ],
  MONITORING_TOOL: [
    /^(?:generic|none)$/i,
    "MONITORING_TOOL is ignored: nscheck has no vendor's defaults, so name each, as in CONF_NSCLIENT=1 NRPEMODE=LEGACY",
  ],
  FOUND_FEATURES: [
    /^(?:all|agent)$/i,
    'ADDLOCAL and REMOVE are ignored: all of nscheck is installed, and only FIREWALL=1 opens the firewall',
  ],
}

function warningsOf(properties: Properties): string[] {
  return Object.entries(properties).flatMap(([name, value]) => {
    const [needless, warning = `${name} is ignored: nscheck has nothing of the kind`] = IGNORED[name] ?? []
    return HEEDED.includes(name) || needless?.test(value!.trim()) ? [] : [warning]
  })
}

/** Going on would start an agent that nobody wanted, or one with other settings than the site's. */
function refuseUnsafe(properties: Properties, hasSettings: boolean): void {
  if (switchOf(properties, 'NO_SERVICE'))
    throw new CheckError('NO_SERVICE: this package always installs the service; unpack the zip to go without it')
  const isNamed = properties['SETTINGS_FILE'] ?? properties['IMPORT_CONFIG']
  for (const name of ['IMPORT_CONFIG', ...(hasSettings || isNamed ? [] : ['CONFIGURATION_TYPE'])])
    if (/^\s*https?:/i.test(properties[name] ?? ''))
      throw new CheckError(
        `${name}: nscheck fetches no settings; download the file, and give its path as IMPORT_CONFIG`,
      )
}

/** `hasSettings` says whether the service has a file from an earlier installation. */
export function readProperties(all: Properties, hasSettings: boolean): MsiRequest {
  const properties: Properties = Object.fromEntries(Object.entries(all).filter(([, value]) => value))
  const text = (name: string): string | undefined => properties[name]?.trim() || undefined
  refuseUnsafe(properties, hasSettings)
  return {
    choice: {
      allowedHosts: text('ALLOWED_HOSTS'),
      bind: text('BIND_TO'),
      config: text('SETTINGS_FILE'),
      copyOf: text('IMPORT_CONFIG'),
      as: text('ANSWER_AS'),
      changes: changesOf(properties),
    },
    forNewFile: SETTINGS_PROPERTIES.filter((name) => name in properties),
    opensFirewall: switchOf(properties, 'FIREWALL') ?? false,
    account: text('FOUND_ACCOUNT'),
    warnings: warningsOf(properties),
  }
}
