import {Args, Command, Flags} from '@oclif/core'
import {configuredRuntime} from '../assembly/configured-runtime'
import {loadSettings} from '../assembly/load-settings'
import {CONFIG_FLAG} from '../cli/check-command'
import {exportedCommands} from '../cli/export/definitions'
import {icingaDefinitions} from '../cli/export/icinga'
import {nagiosDefinitions} from '../cli/export/nagios'
import {printLine} from '../cli/print'
import {findSettingsFile} from '../config/locate'
import {nrpeOf} from '../modules/nrpe/settings'
import {callableCommands} from '../runner/command-list'

const PORT = {min: 1, max: 65_535, helpValue: 'PORT'}

export default class Export extends Command {
  static override summary = 'Print command definitions for Nagios or Icinga 2.'
  static override description =
    'Each check, and each command of the settings, gets one for NRPE and one for SSH: nscheck_nrpe_NAME and nscheck_ssh_NAME.'
  static override examples = [
    '<%= config.bin %> export nagios > nscheck.cfg',
    '<%= config.bin %> export icinga2 --config NSC.ini --ssh-user monitor > nscheck.conf',
  ]
  static override args = {
    format: Args.string({
      required: true,
      ignoreStdin: true,
      options: ['nagios', 'icinga2'],
      description: 'The monitoring server: nagios or icinga2.',
    }),
  }
  static override flags = {
    config: CONFIG_FLAG,
    plugins: Flags.string({
      helpValue: 'FOLDER',
      summary: 'Where check_nrpe and check_by_ssh are; by default $USER1$ or PluginDir.',
    }),
    port: Flags.integer({...PORT, summary: 'The NRPE port; by default that of the settings.'}),
    'ssh-port': Flags.integer({...PORT, summary: 'The SSH port.'}),
    'ssh-user': Flags.string({helpValue: 'NAME', summary: 'The user to log in as.'}),
    'ssh-identity': Flags.string({helpValue: 'FILE', summary: 'The private key, on the monitoring server.'}),
    'ssh-option': Flags.string({
      multiple: true,
      multipleNonGreedy: true,
      helpValue: 'NAME=VALUE',
      summary: 'An option for ssh.',
    }),
    program: Flags.string({
      default: 'nscheck',
      helpValue: 'PATH',
      summary: 'How nscheck is called on the monitored hosts.',
    }),
  }

  async run(): Promise<void> {
    const {args, flags} = await this.parse(Export)
    const loaded = await loadSettings(findSettingsFile(flags.config))
    const commands = exportedCommands(await callableCommands(configuredRuntime(loaded)))
    const ownPort = loaded.document && nrpeOf(loaded.settings).port
    const write = args.format === 'nagios' ? nagiosDefinitions : icingaDefinitions
    printLine(
      write(commands, {
        plugins: flags.plugins,
        program: flags.program,
        port: flags.port ?? (ownPort || undefined),
        sshPort: flags['ssh-port'],
        sshUser: flags['ssh-user'],
        sshIdentity: flags['ssh-identity'],
        sshOptions: flags['ssh-option'] ?? [],
      }),
    )
    this.exit(0)
  }
}
