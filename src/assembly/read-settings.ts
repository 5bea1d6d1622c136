import {isSender} from '../agent/module'
import {SHARED_SECTION} from '../config/fields'
import {SCRIPTS} from '../config/groups'
import {readModules} from '../config/modules'
import {NEEDLESS_IF_SHARED, NEEDLESS_KEYS} from '../config/needless-keys'
import {readPermissions} from '../config/permissions'
import {readCheckSettings} from '../config/read-checks'
import {mergeCommands, readExternalCommands, readHelperAliases, readLuaScripts} from '../config/read-commands'
import {readLog} from '../config/read-log'
import type {SettingsReader} from '../config/reader'
import type {CommandDefinition, PassiveSettings, Schedule, Settings} from '../config/settings'
import {adviceFor, isOn, MODULES, MODULES_WITHOUT_A_LIST, ownOf, sendersOf} from './modules'
import {secretsIn} from './secret-fields'

/** Reads the settings of a module, whether it is on or not, so that its keys are known. */
type ForModule = <T>(module: string, read: () => Promise<T> | T) => Promise<T>

function acceptNeedless(reader: SettingsReader): void {
  const {dialect} = reader
  const isClassic = dialect === 'classic'
  reader.accept(SHARED_SECTION[dialect], NEEDLESS_IF_SHARED[dialect])
  for (const needless of [...MODULES.map((module) => module.needless), NEEDLESS_KEYS])
    for (const [section, keys] of Object.entries(needless?.[dialect] ?? {})) reader.accept(section, keys)
  for (const section of isClassic ? ['includes'] : ['/includes', '/paths']) reader.list(section)
  // It was heeded when the file was decoded.
  reader.accept(SHARED_SECTION[dialect], [isClassic ? 'file_encoding' : 'file encoding'])
}

type OfModules = Pick<Settings, 'modules' | 'ofModules'>

async function readOwnSettings(reader: SettingsReader, forModule: ForModule): Promise<Settings['ofModules']> {
  const ofModules: Record<string, unknown> = {}
  for (const {name, settings} of MODULES)
    if (settings) ofModules[settings.member] = await forModule(name, () => settings.read(reader))
  return ofModules
}

async function readDefinitions(
  reader: SettingsReader,
  read: OfModules,
  scripts: Settings['scripts'],
  forModule: ForModule,
): Promise<CommandDefinition[]> {
  let definitions = await forModule('CheckExternalScripts', () => readExternalCommands(reader, scripts))
  if (reader.dialect === 'modern')
    definitions = definitions.concat(await forModule('CheckHelpers', () => readHelperAliases(reader)))
  for (const module of MODULES)
    if (module.defines)
      definitions = definitions.concat(await forModule(module.name, () => module.defines!(reader, read)))
  return mergeCommands(reader, definitions, read.modules)
}

async function readPassive(reader: SettingsReader, read: OfModules, forModule: ForModule): Promise<PassiveSettings> {
  const senders = sendersOf(read)
  let schedules: Schedule[] = []
  for (const module of MODULES.filter((one) => one.schedules)) {
    const own = await forModule(module.name, () => module.schedules!(reader, ownOf(module, read), senders))
    if (isOn(module, read)) schedules = [...schedules, ...own]
  }
  return reader.senderFaults.size > 0 ? {schedules, faults: [...reader.senderFaults]} : {schedules}
}

/** A sender that is off has no targets, whatever the file says. */
function withIdleSenders(read: OfModules): Settings['ofModules'] {
  const idle = MODULES.filter(isSender).filter((module) => !isOn(module, read))
  return {...read.ofModules, ...Object.fromEntries(idle.map(({settings}) => [settings.member, settings.defaults]))}
}

/** Maps a document of either dialect onto the settings. What is wrong with it is left in the reader. */
export async function readSettings(reader: SettingsReader): Promise<Settings> {
  const {dialect, document} = reader
  acceptNeedless(reader)
  const listed = readModules(reader, MODULES)
  const modules = listed ?? MODULES_WITHOUT_A_LIST
  const forModule: ForModule = (module, read) =>
    reader.forModule(modules.includes(module) ? undefined : adviceFor(module, dialect), read)

  const read = {modules, ofModules: await readOwnSettings(reader, forModule)}
  const scripts = await forModule('CheckExternalScripts', () => reader.group(SCRIPTS))
  const commands = await readDefinitions(reader, read, scripts, forModule)
  const luaScripts = await forModule('LUAScript', () => readLuaScripts(reader))
  const passive = await readPassive(reader, read, forModule)
  const [checks, ofModules] = [readCheckSettings(reader, listed), withIdleSenders(read)]
  return {
    ...{dialect, folder: document.folder, modules, checks, ofModules, scripts, commands, passive},
    luaScripts: modules.includes('LUAScript') ? luaScripts : [],
    permissions: readPermissions(reader),
    log: readLog(reader, modules),
    secrets: secretsIn({checks, ofModules}),
  }
}
