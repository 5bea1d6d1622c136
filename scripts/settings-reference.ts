// The reference of modules and settings, from their declarations.
import {LISTENER_FIELDS} from '../src/agent/listener-settings'
import {isListener, type Module} from '../src/agent/module'
import {MODULES} from '../src/assembly/modules'
import {CHECK_KEYS} from '../src/config/check-keys'
import {type Dialect, DIALECT_FILES} from '../src/config/dialect'
import {type Field, type Fields, group, type Group, type Key, SHARED_SECTION} from '../src/config/fields'
import {GENERAL, LOG, LOG_FILE, WMI_TARGET} from '../src/config/groups'
import {moduleName} from '../src/config/modules'
import {PERMISSIONS} from '../src/config/permissions'

type Setting = Key & Partial<Field<unknown>>

const DIALECTS: readonly Dialect[] = ['classic', 'modern']

/** Every group of settings, under the name that test/public-surface.txt has for it. */
export const NAMED_GROUPS: Readonly<Record<string, Group<Fields>>> = Object.assign(
  {GENERAL, LOG, LOG_FILE, PERMISSIONS, WMI_TARGET},
  ...MODULES.map(({groups}) => groups),
)

export const settingsOf = ({fields, more = []}: Group<Fields>): Setting[] => [...Object.values(fields), ...more]

const code = (text: string): string => `\`${text}\``
const row = (cells: readonly string[]): string => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`
const table = (head: readonly string[], rows: readonly string[][]): string =>
  [row(head), row(head.map(() => '---')), ...rows.map(row)].join('\n')

function defaultOf({usually, fallback}: Setting): string {
  if (usually !== undefined) return usually
  if (typeof fallback === 'boolean') return fallback ? 'on' : 'off'
  return typeof fallback === 'number' ? String(fallback) : fallback ? code(String(fallback)) : ''
}

function keyTable(owner: Group<Fields>, settings = settingsOf(owner)): string {
  const sections = {classic: owner.classic, modern: owner.modern || (owner.objects ? `${owner.objects}/NAME` : '')}
  const dialects = DIALECTS.filter((dialect) => settings.some((setting) => setting[dialect].length > 0))
  const keys = (setting: Setting, dialect: Dialect): string =>
    setting[dialect].map(code).join(', ') +
    (setting[dialect].length > 0 && setting.sharedIn?.includes(dialect) ? '\\*' : '')
  return table(
    [
      ...dialects.map((dialect) => (sections[dialect] ? code(`[${sections[dialect]}]`) : DIALECT_FILES[dialect])),
      'Default',
      'Meaning',
    ],
    settings.map((setting) => [...dialects.map((dialect) => keys(setting, dialect)), defaultOf(setting), setting.doc]),
  )
}

function moduleBlocks(module: Module): string[] {
  const common: readonly Setting[] = Object.values(LISTENER_FIELDS)
  const tables = Object.values(module.groups ?? {}).map((owner) =>
    keyTable(
      owner,
      settingsOf(owner).filter((setting) => !common.includes(setting)),
    ),
  )
  const note = isListener(module) ? ['It also takes the keys of [every listener](#every-listener).'] : []
  return tables.length > 0 ? [`## ${module.name}`, ...tables, ...note] : []
}

/** The blocks of the page. */
export function settingsReference(): string[] {
  const modules = MODULES.map((module) => [
    code(moduleName(module, 'classic')),
    [module.name, module.otherName ?? []].flat().map(code).join(', '),
    module.gives,
    module.isOnWithoutList ? 'on' : 'off',
  ])
  // Each has a port of its own.
  const common = Object.values(LISTENER_FIELDS).filter((setting) => setting !== LISTENER_FIELDS.port)
  return [
    '# Modules and their keys',
    '[Settings](../settings.md) explains the files. Of two columns of keys, the first is for NSC.ini and the second for nsclient.ini. ' +
      `A key marked \\* falls back on ${DIALECTS.map((dialect) => code(`[${SHARED_SECTION[dialect]}]`)).join(' or ')}.`,
    '## Modules',
    table(['`[modules]`', '`[/modules]`', 'Gives', 'In a file with no such section'], modules),
    ...['## General', keyTable(GENERAL)],
    ...['## Checks', ...[...CHECK_KEYS, WMI_TARGET].map((owner) => keyTable(owner))],
    ...['## The log', keyTable(LOG), keyTable(LOG_FILE)],
    ...['## Permissions', keyTable(PERMISSIONS)],
    ...['## Every listener', keyTable(group('', '', {}), common)],
    ...MODULES.flatMap(moduleBlocks),
  ]
}
