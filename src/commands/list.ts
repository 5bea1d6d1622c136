import {Command, Flags} from '@oclif/core'
import {configuredRuntime} from '../assembly/configured-runtime'
import {loadSettings} from '../assembly/load-settings'
import {findCheck} from '../checks/registry'
import {CONFIG_FLAG} from '../cli/check-command'
import {commandTable} from '../cli/command-table'
import {printLine} from '../cli/print'
import {findSettingsFile} from '../config/locate'
import {callableCommands} from '../runner/command-list'

export default class List extends Command {
  static override summary = 'List all commands, with those that the settings define.'
  static override examples = ['<%= config.bin %> list', '<%= config.bin %> list --config NSC.ini --json']
  static override flags = {config: CONFIG_FLAG, json: Flags.boolean({summary: 'Print the list as JSON.'})}

  async run(): Promise<void> {
    const {flags} = await this.parse(List)
    const callable = await callableCommands(configuredRuntime(await loadSettings(findSettingsFile(flags.config))))
    const tools = this.config.commands
      .filter(({id, hidden}) => !hidden && !findCheck(id) && !callable.some(({name}) => name === id))
      .map(({id, summary, description = ''}) => ({
        name: id.replaceAll(':', ' '),
        kind: 'tool',
        summary: summary ?? description,
      }))
    const all = [...callable.map(({name, kind, summary}) => ({name, kind, summary})), ...tools]
    printLine(flags.json ? JSON.stringify(all, undefined, 2) : commandTable(all))
    this.exit(0)
  }
}
