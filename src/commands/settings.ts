import {Flags} from '@oclif/core'
import {runSettings} from '../cli/nscp/settings'
import {SETTINGS_FLAG, SetupCommand} from '../cli/setup-command'

export default class Settings extends SetupCommand {
  static override summary = 'Read or change one setting, in the form of nscp settings.'
  static override description =
    'Only the one line of the file changes. The service takes it up at its next reload. It exits with 0, or with 3 on any failure.'
  static override examples = [
    '<%= config.bin %> settings --path /settings/default --key "allowed hosts" --set 192.0.2.10',
    '<%= config.bin %> settings --activate-module CheckDisk',
  ]
  static override flags = {
    path: Flags.string({helpValue: 'SECTION', summary: 'The section, such as /settings/NRPE/server.'}),
    key: Flags.string({helpValue: 'KEY', summary: 'The key in it.'}),
    set: Flags.string({helpValue: 'VALUE', summary: 'Store this value; with none, the empty text.'}),
    show: Flags.boolean({summary: 'Print the stored value, without a line end. Alone, name the files in use.'}),
    list: Flags.boolean({summary: 'Print PATH.KEY=VALUE for each key at or below the path.'}),
    'activate-module': Flags.string({helpValue: 'NAME...', summary: 'Switch modules on.'}),
    validate: Flags.boolean({summary: 'The same as config check.'}),
    generate: Flags.boolean({summary: 'Accepted, as are --add-defaults and --load-all. Nothing is written.'}),
    ...SETTINGS_FLAG,
  }

  protected perform = runSettings
}
