// What some release of NSClient++ has and nscheck lacks, so that none of it is taken for a misspelling.
import type {Entry} from './document'
import {folded} from './ini'

/** Each module with its sections under /settings, if it has any. */
const MODULES: Readonly<Record<string, readonly string[]>> = {
  CheckDocker: ['docker'],
  CheckKubernetes: ['kubernetes'],
  CheckMKClient: ['check_mk/client'],
  CheckMKServer: ['check_mk/server'],
  CheckMSSQL: ['mssql'],
  CheckMySQL: ['mysql'],
  CheckNet: ['net'],
  CheckNSCP: ['nscp/check'],
  CheckPowershell: ['powershell'],
  CollectdClient: ['collectd'],
  DistributedClient: ['distributed/client'],
  DistributedServer: ['distributed/server'],
  DotnetPlugins: ['dotnet'],
  ElasticClient: ['elastic'],
  GearmanClient: ['gearman'],
  GraphiteClient: ['graphite'],
  IcingaClient: ['icinga'],
  NCPAServer: ['ncpa'],
  NRDPClient: ['nrdp'],
  NSCANgClient: ['nsca-ng'],
  NSCAServer: ['nsca/server'],
  NSCPClient: ['nscp/client'],
  NSCPServer: ['nscp/server'],
  Op5Client: ['op5'],
  PythonScript: ['python'],
  SimpleCache: ['cache'],
  SimpleFileWriter: ['writers/file'],
  SMTPClient: ['smtp'],
  SyslogClient: ['syslog'],
  ...Object.fromEntries(
    [
      ...['CauseCrashes', 'CheckActiveDirectory', 'CheckDHCP', 'CheckHyperV', 'CheckIIS', 'CheckRDS', 'CheckSecurity'],
      ...['CheckWindowsApps', 'CommandClient', 'IcingaAgent', 'PowerShellScript', 'SamplePluginSimple', 'SysTray'],
    ].map((module) => [module, []]),
  ),
}

const STAND_INS: Readonly<Record<string, string>> = {
  CommandClient: 'nscheck console gives a prompt',
  PythonScript: 'a Python program can run as an external script',
  SysTray: 'nscheck tray shows the icon',
}

/** Sections of modules that nscheck has. */
const FEATURES: readonly (readonly [section: RegExp, feature: string])[] = [
  [/^\/settings\/.*\/real-time(?:\/|$)/, 'real-time filters'],
  [/^\/settings\/nrpe\/client(?:\/|$)/, 'NRPE targets in an nsclient.ini'],
  [/^\/settings\/nsca\/client\/handlers(?:\/|$)/, 'commands that submit to NSCA'],
  [/^\/settings\/(?:(?:logfile|disk)\/files|wmi\/queries)$/, 'names for files and queries'],
  [/^\/settings\/system\/\w+\/(?:diagnostics|facts|service-tags)$/, 'facts and tags of the host'],
  [/^\/attachments$/, 'attachments that are downloaded'],
]

const ACCESS_SECTION = /^\/settings\/(?:logfile|disk|wmi|eventlog|system\/windows)$/
const ACCESS_MODE = /^(?:file|query|counter|log|registry) access$/
const ACCESS_LIST = /^allowed (?:files|classes|namespaces|counters|logs|registry keys)$/

const moduleCalled = (name: string): string | undefined =>
  Object.keys(MODULES).find((module) => module.toLowerCase() === name.toLowerCase())

/** The warning for a module that is switched on, if it is a real one. */
export function lackingModule(name: string): string | undefined {
  const module = moduleCalled(name)
  const hint = module && STAND_INS[module] ? ` (${STAND_INS[module]})` : ''
  return module && `${module} is a module of NSClient++ that nscheck lacks, so it is skipped${hint}`
}

/** The warning for a section, if it is a real one. `built` are the modules that nscheck has. */
export function lackingSection(section: string, built: readonly string[]): string | undefined {
  const name = folded(section)
  const [module] =
    Object.entries(MODULES).find(([, paths]) => paths.some((path) => `${name}/`.startsWith(`/settings/${path}/`))) ?? []
  if (module && !built.includes(module))
    return `[${section}] belongs to ${module}, a module that nscheck lacks, so it is ignored`
  const [, feature] = FEATURES.find(([pattern]) => pattern.test(name)) ?? []
  return feature && `[${section}] is for ${feature}, which nscheck lacks, so it is ignored`
}

export interface LackingKey {
  readonly feature: string
  /** `idle` where its value asks for nothing, and `restricts` where to ignore it lets callers do more. */
  readonly effect: 'idle' | 'restricts' | 'some'
}

/** A real key whose value decides whether there is anything to say. */
export function lackingKey({section, key, value = ''}: Entry): LackingKey | undefined {
  const [name, word] = [folded(section), folded(key)]
  const isOn = /^(?:1|true)\b/i.test(value)
  if (ACCESS_SECTION.test(name) && (ACCESS_MODE.test(word) || ACCESS_LIST.test(word))) {
    const restricts = ACCESS_MODE.test(word) && !/^(?:any|)$/i.test(value)
    return {feature: 'limits on what a check may read', effect: restricts ? 'restricts' : 'idle'}
  }
  if (name === '/settings' && word === 'use credential manager')
    return {feature: "passwords in Windows' Credential Manager", effect: isOn ? 'some' : 'idle'}
  if (name.endsWith('/real-time') && word === 'enabled' && !isOn) return {feature: 'real-time filters', effect: 'idle'}
  return undefined
}
