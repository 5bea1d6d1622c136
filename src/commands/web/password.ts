import {Flags} from '@oclif/core'
import {runWeb} from '../../cli/nscp/web'
import {SETTINGS_FLAG, SetupCommand} from '../../cli/setup-command'

export default class WebPassword extends SetupCommand {
  static override summary = "Show or change the password of the web server's admin."
  static override examples = ['<%= config.bin %> web password --display']
  static override flags = {
    display: Flags.boolean({char: 'd', summary: 'Print it.'}),
    set: Flags.string({char: 's', helpValue: 'TEXT', summary: 'Change it, and no other password.'}),
    'only-web': Flags.boolean({summary: 'Accepted; that is always so.'}),
    ...SETTINGS_FLAG,
  }

  protected perform = (argv: readonly string[]): ReturnType<typeof runWeb> => runWeb(['password', ...argv])
}
