import type {Check, CommandLine, Plan} from '../checks/framework/check'
import {CHECKS, findCheck} from '../checks/registry'
import type {CallFor} from '../checks/translation/as-release'
import {CheckError} from '../common/errors'
import {didYouMean} from '../common/nearest'
import {unshield, unshieldWord, unshieldWql} from '../common/shielded'
import {type CheckSettings, hasModule} from '../config/check-settings'
import {lackingCommandHint} from '../config/lacking-commands'
import {takeRanges} from '../thresholds/ranges'
import type {FoundCommand, Invocation, Runtime} from './runtime'

export const MOST_ARGUMENTS = 1000
export const MOST_NESTING = 16

/** `others` are further names to suggest. */
export function unknownCommand(name: string, others: readonly string[] = []): CheckError {
  const names = [...CHECKS.map((check) => check.name), ...others]
  return new CheckError(`Unknown command(s): ${name}${lackingCommandHint(name) ?? didYouMean(name, names)}`)
}

export interface Prepared extends FoundCommand {
  /** Absent for a defined command. */
  readonly check?: Check
}

const EXPRESSION_OPTION = {classic: /^filter=/, modern: /^(?:--)?(?:filter|warn(?:ing)?|crit(?:ical)?|ok)\+?=/}

/** Takes off the shields that an alias put on its values, but for those that a reader further on needs. */
function argumentsFor({wraps, dialect}: Check, args: readonly string[]): readonly string[] {
  if (wraps) return args
  return args.map((arg, index) => {
    const previous = args[index - 1] ?? ''
    const option = /^--[^=]+$/.test(previous) && !/^[\w+-]+=/.test(arg) ? `${previous}=` : unshieldWord(arg)
    if (EXPRESSION_OPTION[dialect].test(option)) return unshieldWord(arg)
    return /^(?:--)?query(?::[^=]*)?=/i.test(option) ? unshieldWql(arg) : unshield(arg)
  })
}

/** The usual call needs no other release's code, and so loads none. */
async function planFor(check: Check, callFor: CallFor): Promise<Plan> {
  const call = callFor(check)
  try {
    if (check.dialect === 'modern' || !call.settings.release) return check.prepare(call)
  } catch (error) {
    if (!(error instanceof CheckError)) throw error
  }
  return (await import('../checks/translation/as-release')).planAsRelease(check, callFor)
}

const MOST_KEPT = 256
const LONGEST_KEPT = 1000

/** A monitoring server asks the same few things for ever. How they were read is kept; what they answer never is. */
const keptBySettings = new WeakMap<CheckSettings, Map<string, Prepared>>()

function keptFor(settings: CheckSettings): Map<string, Prepared> {
  if (!keptBySettings.has(settings) || keptBySettings.get(settings)!.size >= MOST_KEPT)
    keptBySettings.set(settings, new Map())
  return keptBySettings.get(settings)!
}

/** Finds a command and reads its arguments, without touching the system. */
export async function prepare(line: Invocation, runtime: Runtime, depth = 0): Promise<Prepared> {
  const {host, settings, commands, gate} = runtime
  const {command} = line
  if (line.args.length > MOST_ARGUMENTS) throw new CheckError(`A command may have at most ${MOST_ARGUMENTS} arguments`)
  if (depth > MOST_NESTING)
    throw new CheckError(`Commands may be nested at most ${MOST_NESTING} deep: is there a loop?`)
  const defined = line.builtIn ? undefined : await commands?.find({command, args: line.args})
  if (defined) {
    gate?.(defined, line.within)
    return defined
  }

  const registration = findCheck(command)
  if (!registration) throw (await commands?.unknown(command)) ?? unknownCommand(command)
  const {name, module} = registration
  if (!hasModule(settings, module)) {
    throw new CheckError(`Unknown command(s): ${command} (${name} needs ${module} among the modules in the settings)`)
  }
  gate?.(registration, line.within)
  const [kept, key] = [keptFor(settings), JSON.stringify([host.system, name, line.args])]
  if (kept.has(key)) return kept.get(key)!
  const check = await registration.load()
  const plan = await planFor(check, (reader) => {
    const args = argumentsFor(reader, line.args).filter((arg) => arg !== '')
    // A wrapper tells its own -w and -c from the words of the command that it runs.
    const call = reader.wraps ? {args, written: args, ranges: []} : takeRanges(args)
    return {...call, system: host.system, settings}
  })
  const prepared = {name, module, check, plan}
  if (check.quick && key.length <= LONGEST_KEPT) kept.set(key, prepared)
  return prepared
}

/** Adds a defined command to those that led to it. A loop that fans out would take for ever to reach MOST_NESTING. */
export function withCaller(callers: readonly CommandLine[], line: CommandLine): CommandLine[] {
  const path = [...callers, line]
  const start = callers.findIndex((caller) => JSON.stringify(caller) === JSON.stringify(line))
  if (start < 0) return path
  throw new CheckError(
    `These commands call each other in a loop: ${path
      .slice(start)
      .map(({command}) => command)
      .join(' -> ')}`,
  )
}
