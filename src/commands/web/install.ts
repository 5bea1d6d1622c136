import {Flags} from '@oclif/core'
import {runWeb} from '../../cli/nscp/web'
import {INSTALL_FLAGS, SetupCommand, valueFlag} from '../../cli/setup-command'

export default class WebInstall extends SetupCommand {
  static override summary = 'Switch the REST API and the status page on.'
  static override examples = ['<%= config.bin %> web install --allowed-hosts 127.0.0.1,192.0.2.10']
  static override flags = {
    ...INSTALL_FLAGS,
    password: valueFlag('TEXT', 'Of admin. With none here or in the settings, one is made.'),
    https: Flags.boolean({summary: 'Switch TLS on, where the settings have it off.'}),
    'disable-admin': Flags.boolean({summary: 'Have no user admin.'}),
  }

  protected perform = (argv: readonly string[]): ReturnType<typeof runWeb> => runWeb(['install', ...argv])
}
