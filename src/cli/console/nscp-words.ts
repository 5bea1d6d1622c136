// What people typed at the prompt of `nscp test`.
import {shownSettings} from '../../assembly/shown-settings'
import {CheckError} from '../../common/errors'
import type {Settings} from '../../config/settings'
import type {CallableCommand} from '../../runner/command-list'
import {commandTable} from '../command-table'

type Answer = (commands: readonly CallableCommand[], settings: Settings) => Promise<string> | string

const instead = (advice: string) => (): never => {
  throw new CheckError(advice)
}
const BY_SETTINGS = instead('The settings say which modules are on: change them with nscheck settings, and type reload')

export const NSCP_WORDS = new Map<string, Answer>([
  ['queries', commandTable],
  ['commands', commandTable],
  ['aliases', (commands) => commandTable(commands.filter(({kind}) => kind === 'alias')) || 'There are no aliases.'],
  ['plugins', (_, {modules}) => modules.join('\n')],
  [
    'settings',
    async (_, settings) => (await import('yaml')).stringify(shownSettings(settings), {lineWidth: 0}).trimEnd(),
  ],
  [
    'metrics',
    instead('Run nscheck doctor for what the readers see, or nscheck serve --metrics-port to export metrics'),
  ],
  ['exec', instead("Run a module's command from the shell, as in: nscheck CheckSystem listpdh")],
  ...['load', 'unload', 'enable', 'disable'].map((word) => [word, BY_SETTINGS] as const),
])
