import {defuse} from '../../output/text'
import type {CallableCommand} from '../../runner/command-list'

export interface ExportOptions {
  /** The folder of check_nrpe and check_by_ssh; by default the monitoring server's own. */
  readonly plugins?: string
  readonly port?: number
  readonly sshPort?: number
  readonly sshUser?: string
  readonly sshIdentity?: string
  readonly sshOptions: readonly string[]
  /** How nscheck is called on the monitored host. */
  readonly program: string
}

export interface Exported extends CallableCommand {
  /** The name, in characters that every monitoring server takes, and like no other. */
  readonly id: string
  readonly comments: readonly string[]
  /** NRPE would read a `!` in the name as the start of an argument. */
  readonly overNrpe: boolean
}

const comment = (text: string): string => defuse(text).replace(/[\\\s]+$/, '')

/** Commands that change the agent are no checks, and one that is unusable could only fail. */
export function exportedCommands(commands: readonly CallableCommand[]): Exported[] {
  const taken = new Set<string>()
  return commands
    .filter(({kind}) => kind !== 'agent' && kind !== 'unusable')
    .map((command) => {
      const {name, kind, summary, example} = command
      const stem = name.replace(/[^\w.-]/g, '_')
      let id = stem
      for (let number = 2; taken.has(id); number++) id = `${stem}_${number}`
      taken.add(id)
      // A definition may hold what the monitoring server has no business knowing.
      const about =
        kind === 'check'
          ? [summary, ...(example ? [`Arguments such as: ${example}`] : [])]
          : [`Defined in the agent's settings (${kind}).`]
      return {
        ...command,
        id,
        comments: [`${name}: ${about[0]}`, ...about.slice(1)].map(comment),
        overNrpe: !name.includes('!'),
      }
    })
}
