import {CHECKS} from '../checks/registry'
import {hasModule} from '../config/check-settings'
import type {ConfiguredCommands} from './configured-commands'
import type {NamedCommand, Runtime} from './runtime'

export interface CallableCommand extends NamedCommand {
  /** `check` for a built-in one; else `alias`, `script`, `lua` and so on. */
  readonly kind: string
  /** What it does, or what it is defined as. */
  readonly summary: string
  /** Sample arguments. */
  readonly example?: string
}

/** All that a caller can run under these settings. A defined command hides a built-in one of its name. */
export async function callableCommands({
  settings,
  commands,
}: Runtime & {readonly commands: ConfiguredCommands}): Promise<CallableCommand[]> {
  const available = CHECKS.filter(({module}) => hasModule(settings, module))
  const checks = await Promise.all(available.map(({load}) => load()))
  const builtIn = checks.map(({name, summary, examples}, index) => ({
    name,
    summary,
    kind: 'check',
    module: available[index]!.module,
    example: examples.find(Boolean),
  }))
  const isBuiltIn = (name: string): boolean => builtIn.some((check) => check.name.toLowerCase() === name.toLowerCase())
  const defined = (await commands.list())
    .filter(({name, origin}) => origin !== 'stock' || !isBuiltIn(name))
    .map(({name, module, kind, definition}) => ({name, module, kind, summary: definition}))
  return [...new Map([...builtIn, ...defined].map((command) => [command.name.toLowerCase(), command])).values()]
}
