import {Flags} from '@oclif/core'
import {installNrpe} from '../../cli/nscp/nrpe-install'
import {INSTALL_FLAGS, SetupCommand, valueFlag} from '../../cli/setup-command'

export default class NrpeInstall extends SetupCommand {
  static override summary = 'Switch the NRPE listener on.'
  static override examples = ['<%= config.bin %> nrpe install --allowed-hosts 192.0.2.10 --arguments=safe']
  static override flags = {
    ...INSTALL_FLAGS,
    insecure: valueFlag('BOOLEAN', 'Also accept NRPE 2.x clients; alone, true.'),
    'payload-length': Flags.string({char: 'l', helpValue: 'BYTES', summary: 'Of a version 2 packet.'}),
    arguments: valueFlag('false|safe|all', 'Allow none, arguments, or nasty characters too; alone, safe.'),
    verify: valueFlag('MODE', 'peer-cert demands a client certificate; none does not.'),
    ca: valueFlag('FILE', 'Who signs client certificates.'),
  }

  protected perform = installNrpe
}
