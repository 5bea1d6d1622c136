import {type Command, Help} from '@oclif/core'
import {COMMON_OPTIONS} from '../checks/framework/modern/common-options'
import {isModern} from '../checks/framework/modern/define'
import {SUMMARY_KEYWORDS} from '../checks/framework/modern/summary'
import {type ReferenceTable, referenceTables} from '../checks/reference'
import {CHECKS, findCheck} from '../checks/registry'
import {currentSystem} from '../common/system'

const WIDEST_TERM = 24
const MODULE_COMMANDS = ['getVariable', 'setVariable', 'readConf', 'writeConf', 'ini2reg', 'reg2ini', 'LuaReload']
const COUNTER_VERBS = ['listpdh', 'debugpdh', 'pdhlookup', 'pdhmatch', 'pdhobject']

/** Adds a check's own options and keywords, which are not flags, to oclif's help. */
export default class CheckHelp extends Help {
  override async showCommandHelp(command: Command.Loadable): Promise<void> {
    await super.showCommandHelp(command)
    const check = await findCheck(command.id)?.load()
    if (!check) return
    for (const table of referenceTables(check, [currentSystem()])) this.printSection(table.title, this.table(table))
    if (!isModern(check)) return
    this.printSection('Common options', this.wrap(Object.keys(COMMON_OPTIONS).join(', '), 2))
    this.printSection('Summary keywords', this.wrap(Object.keys(SUMMARY_KEYWORDS).join(', '), 2))
  }

  /** In one alphabet, the few commands to start with would be lost among the checks. */
  protected override async showRootHelp(): Promise<void> {
    const tools = this.sortedCommands.filter(({id}) => !findCheck(id) && !MODULE_COMMANDS.includes(id))
    const checks = CHECKS.map(({name}) => name)
    const names = (isModern: boolean): string =>
      this.wrap(checks.filter((name) => /^[a-z]+(?:_|$)/.test(name) === isModern).join(', '), 2)
    this.log(`${this.formatRoot()}\n`)
    this.printSection(
      'Commands',
      this.table({
        title: '',
        rows: tools.map(({id, summary, description = ''}) => [id.replaceAll(':', ' '), summary ?? description]),
      }),
    )
    this.printSection('Classic checks', names(false))
    this.printSection('Modern checks', names(true))
    this.printSection('Commands of modules', this.wrap([...MODULE_COMMANDS, ...COUNTER_VERBS].join(', '), 2))
    this.log(this.wrap('nscheck list says what each check does, and nscheck CHECK --help how to call it.'))
  }

  private printSection(title: string, body: string): void {
    this.log(`${this.section(title.toUpperCase(), body)}\n`)
  }

  /** A long term gets a line of its own, so that it does not squeeze every meaning. */
  private table({rows}: ReferenceTable): string {
    const width = Math.max(0, ...rows.map(([term]) => term.length).filter((length) => length <= WIDEST_TERM)) + 2
    const lines = rows.map(([term, meaning]) => {
      const text = this.indent(this.wrap(meaning, width + 2), width)
      return term.length < width - 1 ? term + text.slice(term.length) : `${term}\n${text}`
    })
    return lines.join('\n')
  }
}
