import {runWeb} from '../../cli/nscp/web'
import {SETTINGS_FLAG, SetupCommand, valueFlag} from '../../cli/setup-command'

export default class WebAddUser extends SetupCommand {
  static override summary = 'Add a user of the web server, or change one.'
  static override examples = ['<%= config.bin %> web add-user --user icinga --role monitoring']
  static override flags = {
    user: valueFlag('NAME', 'The user.'),
    password: valueFlag('TEXT', 'It is stored as a hash. A new user without one gets one made.'),
    role: valueFlag('ROLE', 'By default client.'),
    ...SETTINGS_FLAG,
  }

  protected perform = (argv: readonly string[]): ReturnType<typeof runWeb> => runWeb(['add-user', ...argv])
}
