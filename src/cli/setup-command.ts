import {Command, Flags, type Interfaces, run} from '@oclif/core'
import type {Outcome} from './nscp/options'

export const valueFlag = (helpValue: string, summary: string): Interfaces.OptionFlag<string | undefined> =>
  Flags.string({helpValue, summary})

export const SETTINGS_FLAG = {settings: valueFlag('STORE', 'The settings; also --config.')}

export const INSTALL_FLAGS = {
  'allowed-hosts': valueFlag('LIST', 'Who may connect; also -h. The line is shared with the other listeners.'),
  port: valueFlag('PORT', 'The port.'),
  certificate: valueFlag('FILE', 'A PEM file; by default a self-signed certificate is made.'),
  'certificate-key': valueFlag('FILE', 'Its key, if that is in another file.'),
  ...SETTINGS_FLAG,
}

/** A command in nscp's form. Its flags are described for help and completion, and `perform` reads them. */
export abstract class SetupCommand extends Command {
  static override description =
    'Only the lines that must change do, and an option that is left out keeps its value. It exits with 0, or with 3 on any failure.'
  static override strict = false

  async run(): Promise<void> {
    this.parsed = true
    const outcome = await this.perform(this.argv)
    if (typeof outcome !== 'number') await run([...outcome], this.config)
  }

  protected abstract perform(argv: readonly string[]): Promise<Outcome>
}
