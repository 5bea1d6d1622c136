import type {Command} from '@oclif/core'
import type {Check} from '../src/checks/framework/check'
import {COMMON_OPTIONS} from '../src/checks/framework/modern/common-options'
import {isModern} from '../src/checks/framework/modern/define'
import {SUMMARY_KEYWORDS} from '../src/checks/framework/modern/summary'
import {optionDocs} from '../src/checks/framework/options'
import {keywordTable, optionTable, type ReferenceTable, referenceTables} from '../src/checks/reference'
import {CHECKS, findCheck} from '../src/checks/registry'
import {settingsReference} from './settings-reference'

const NOTICE = '<!-- Made from the declarations by `npm run generate`. -->'

const prose = (text: string): string => text.replace(/[\\|<*_$]/g, '\\$&')
const code = (text: string): string => `\`${text.replaceAll('|', '\\|')}\``
const page = (...blocks: (string | undefined)[]): string => `${[NOTICE, ...blocks].filter(Boolean).join('\n\n')}\n`
const shell = (lines: readonly string[]): string => ['```sh', ...lines.map((line) => line.trimEnd()), '```'].join('\n')

function table({title, rows}: ReferenceTable): string {
  const isDefaults = title.startsWith('Defaults')
  const lines = rows.map(
    ([term, meaning]) => `| ${code(term)} | ${isDefaults ? meaning && code(meaning) : prose(meaning)} |`,
  )
  return [`## ${title}`, '', `| Name | ${isDefaults ? 'Value' : 'Meaning'} |`, '|---|---|', ...lines].join('\n')
}

function checkPage(check: Check, module: string): string {
  const shared = isModern(check) ? ' It also takes the [common options](common-options.md).' : ''
  return page(
    `# ${check.name}`,
    prose([check.summary, check.description].filter(Boolean).join(' ')),
    shell(check.examples.map((args) => `nscheck ${check.name} ${args}`)),
    `Module: \`${module}\`. \`-w\` and \`-c\` test ${prose(check.mainValue)}.${shared}`,
    ...referenceTables(check, ['linux', 'macos', 'windows']).map(table),
  )
}

const commandName = ({id}: Command.Cached): string => id.replaceAll(':', ' ')
const commandFile = ({id}: Command.Cached): string => `${id.replaceAll(':', '-')}.md`

function commandPage(command: Command.Cached): string {
  const flags = Object.values(command.flags).map((flag): [string, string] => {
    const value = flag.type === 'option' ? ` ${flag.helpValue ?? flag.options?.join('|') ?? 'VALUE'}` : ''
    const negation = flag.type === 'boolean' && flag.allowNo ? '[no-]' : ''
    return [
      `${flag.char ? `-${flag.char}, ` : ''}--${negation}${flag.name}${value}`,
      flag.summary ?? flag.description ?? '',
    ]
  })
  const args = Object.values(command.args).map(({name, description = ''}): [string, string] => [
    name.toUpperCase(),
    description,
  ])
  const examples = (command.examples ?? []).map((example) => (typeof example === 'string' ? example : example.command))
  return page(
    `# ${commandName(command)}`,
    prose([command.summary, command.description].filter(Boolean).join(' ')),
    examples.length > 0
      ? shell(examples.map((example) => example.replaceAll('<%= config.bin %>', 'nscheck')))
      : undefined,
    args.length > 0 ? table({title: 'Arguments', rows: args}) : undefined,
    flags.length > 0 ? table({title: 'Flags', rows: flags}) : undefined,
  )
}

/** The reference, as file names and texts. */
export async function referencePages(commands: readonly Command.Cached[]): Promise<[string, string][]> {
  const lacking = CHECKS.find(({name}) => !commands.some(({id}) => id === name))
  if (lacking) throw new Error(`${lacking.name} has no file in src/commands`)
  const checks = await Promise.all(CHECKS.map(async ({module, load}) => ({module, check: await load()})))
  const others = commands.filter(({id, hidden}) => !hidden && !findCheck(id))
  const index = (title: string, rows: string[][]): string =>
    [`## ${title}`, '', '| Command | What it does |', '|---|---|']
      .concat(rows.map(([name, file, summary = '']) => `| [${prose(name!)}](${file}) | ${prose(summary)} |`))
      .join('\n')
  return [
    [
      'README.md',
      page(
        '# Command reference',
        'The settings have [a page of their own](modules-and-keys.md).',
        index(
          'Checks',
          checks.map(({check}) => [check.name, `${check.name}.md`, check.summary]),
        ),
        index(
          'Other commands',
          others.map((command) => [commandName(command), commandFile(command), command.summary ?? '']),
        ),
      ),
    ],
    [
      'common-options.md',
      page(
        '# What the modern checks share',
        'See [expressions](../expressions.md) for how these work together.',
        table(optionTable('Options', optionDocs(COMMON_OPTIONS))),
        table(keywordTable('Summary keywords', SUMMARY_KEYWORDS)),
      ),
    ],
    ['modules-and-keys.md', page(...settingsReference())],
    ...checks.map(({check, module}): [string, string] => [`${check.name}.md`, checkPage(check, module)]),
    ...others.map((command): [string, string] => [commandFile(command), commandPage(command)]),
  ]
}
