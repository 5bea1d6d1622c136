import {runWeb} from '../../cli/nscp/web'
import {SETTINGS_FLAG, SetupCommand, valueFlag} from '../../cli/setup-command'

export default class WebAddRole extends SetupCommand {
  static override summary = 'Add a role of the web server, or change one.'
  static override examples = [
    '<%= config.bin %> web add-role --role watcher --grant login.get,metrics.list,answers.list',
  ]
  static override flags = {
    role: valueFlag('NAME', 'The role.'),
    grant: valueFlag('LIST', 'Its grants, with commas between.'),
    ...SETTINGS_FLAG,
  }

  protected perform = (argv: readonly string[]): ReturnType<typeof runWeb> => runWeb(['add-role', ...argv])
}
