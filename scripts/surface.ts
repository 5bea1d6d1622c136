// Holds the promise that what a program can rely on keeps working. test/public-surface.txt names each command, flag,
// option, keyword, setting, route and JSON member. This adds new ones to it, or with --check fails on them. It takes none out.
import {spawnSync} from 'node:child_process'
import {mkdtempSync, readFileSync, rmSync, writeFileSync} from 'node:fs'
import {tmpdir} from 'node:os'
import {join} from 'node:path'
import type {Command} from '@oclif/core'
import {COMMON_OPTIONS} from '../src/checks/framework/modern/common-options'
import {SUMMARY_KEYWORDS} from '../src/checks/framework/modern/summary'
import {optionDocs} from '../src/checks/framework/options'
import {CHECKS} from '../src/checks/registry'
import {ROUTES} from '../src/modules/web/router'
import {NAMED_GROUPS, settingsOf} from './settings-reference'
import {SuiteEntry, SuiteFile} from '../src/suites/format'

const SNAPSHOT = 'test/public-surface.txt'

function commandLines(): string[] {
  const {commands} = JSON.parse(readFileSync('oclif.manifest.json', 'utf8')) as {
    commands: Record<string, Command.Cached>
  }
  return Object.values(commands).map(({id, flags, args}) => {
    const flagWords = Object.values(flags).flatMap(({name, char, type}) =>
      [`--${name}${type === 'option' ? '=' : ''}`, char ? `-${char}` : []].flat(),
    )
    return [`command ${id}`, ...flagWords, ...Object.keys(args).map((name) => name.toUpperCase())].join('\t')
  })
}

async function checkLines(): Promise<string[]> {
  const shared = {name: 'modern checks', options: optionDocs(COMMON_OPTIONS), keywords: {Keywords: SUMMARY_KEYWORDS}}
  return [shared, ...(await Promise.all(CHECKS.map(({load}) => load())))].flatMap(({name, options, keywords}) => [
    [`options of ${name}`, ...options.flatMap(({names}) => names)].join('\t'),
    ...Object.entries(keywords).map(([title, set]) =>
      [
        `${title.toLowerCase()} of ${name}`,
        ...Object.entries(set).flatMap(([key, {aliases = []}]) => [key, ...aliases]),
      ].join('\t'),
    ),
  ])
}

function fileLines(): string[] {
  const settings = Object.keys(NAMED_GROUPS)
    .sort()
    .flatMap((name) => {
      const group = NAMED_GROUPS[name]!
      return (['classic', 'modern'] as const).map((dialect) =>
        [
          `${dialect} settings ${name} [${group[dialect]}]`,
          ...settingsOf(group).flatMap((setting) => setting[dialect]),
        ].join('\t'),
      )
    })
  return [
    ...settings,
    ['suite', ...Object.keys(SuiteFile.shape), ...Object.keys(SuiteEntry.shape).map((key) => `checks[].${key}`)].join(
      '\t',
    ),
  ]
}

const routeLines = (): string[] =>
  ROUTES.flatMap(({path, methods = ['GET'], needs = []}) =>
    methods.map((method) => [`route ${method} ${path || '/'}`, ...needs].join('\t')),
  )

function membersOf(value: unknown, path: string): string[] {
  if (Array.isArray(value)) return [`${path}[]`, ...value.flatMap((one) => membersOf(one, `${path}[]`))]
  if (typeof value !== 'object' || value === null) return [`${path}:${typeof value}`]
  // The names in `values` are keywords.
  return path.endsWith('.values')
    ? [path]
    : Object.entries(value).flatMap(([key, member]) => membersOf(member, `${path}.${key}`))
}

/** From real runs, with arguments that bring out every member. */
function jsonLines(folder: string): string[] {
  const [suite, settings] = [join(folder, 'suite.yml'), join(folder, 'NSC.ini')]
  writeFileSync(suite, 'checks:\n  - check: CheckUpTime MinWarn=0\n')
  writeFileSync(settings, '[NRPE]\nbind_to_address=127.0.0.1\nport=0\nport=0\n[External Scripts]\na=b\n')
  const calls: Record<string, string[][]> = {
    result: [
      ['CheckCPU', '-w', '0:', '--explain'],
      ['check_memory', 'warn=used >= 0', '-c', '@101:', '--explain'],
    ],
    run: [['run', suite]],
    list: [['list']],
    doctor: [['doctor', '--config', settings]],
    'config check': [['config', 'check', '--config', settings]],
    'config show': [['config', 'show', '--config', settings]],
  }
  return Object.entries(calls).map(([name, lines]) => {
    const env = {...process.env, NSCHECK_STATE_DIR: folder}
    const outputs = lines.map(
      (args) => spawnSync(process.execPath, ['bin/run.js', ...args, '--json'], {env, encoding: 'utf8'}).stdout,
    )
    return [`JSON of ${name}`, ...outputs.flatMap((output) => membersOf(JSON.parse(output), ''))].join('\t')
  })
}

/** Each line is a subject and its parts, with tabs between. */
const factsOf = (lines: readonly string[]): Set<string> =>
  new Set(
    lines
      .map((line) => line.split('\t'))
      .flatMap(([subject, ...parts]) => [subject!, ...parts.map((part) => `${subject}: ${part}`)]),
  )

async function main(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'nscheck-surface-'))
  const all = [...commandLines(), ...(await checkLines()), ...fileLines(), ...routeLines(), ...jsonLines(folder)]
  rmSync(folder, {recursive: true})
  const lines = all.map((line) => [...new Set(line.split('\t'))].join('\t'))
  const [now, promised] = [factsOf(lines), factsOf(readFileSync(SNAPSHOT, 'utf8').split('\n').filter(Boolean))]
  const gone = [...promised].filter((fact) => !now.has(fact))
  const added = [...now].filter((fact) => !promised.has(fact))
  if (gone.length > 0) throw new Error(`Released, and now gone:\n${gone.join('\n')}`)
  if (!process.argv.includes('--check')) writeFileSync(SNAPSHOT, `${lines.join('\n')}\n`)
  else if (added.length > 0) throw new Error(`New, and not in ${SNAPSHOT}; run npm run generate:\n${added.join('\n')}`)
}

main().catch((error: Error) => {
  console.error(error.message)
  process.exitCode = 1
})
