import {CheckError} from '../common/errors'
import {type Permissions, POLICIES_SECTION, type Policy} from '../config/permissions'
import {wildcard} from '../filters/wildcard'
import type {Gate, NamedCommand} from '../runner/runtime'
import type {Log} from './log'

export interface Caller {
  /** The listener's module, or the scheduler. */
  readonly module: string
  /** Where the listener knows who it is. */
  readonly user?: string
}

export const subjectOf = ({module, user}: Caller): string => (user ? `${module}:${user}` : module)

const fits = (pattern: string, text: string): boolean => wildcard(pattern, {ignoreCase: true})(text)

/** `Module` stands for all its callers, `Module:` for those with no name, and `Module:*` for those with one. */
function isSubject(pattern: string, {module, user = ''}: Caller): boolean {
  const colon = pattern.indexOf(':')
  if (colon < 0) return fits(pattern, module)
  const named = pattern.slice(colon + 1)
  return fits(pattern.slice(0, colon), module) && (user === '' ? named === '' : fits(named, user))
}

const isCommand = (pattern: string, {module, name}: NamedCommand): boolean =>
  fits(pattern, pattern.includes('.') ? `${module}.${name}` : name)

export const isPermitted = (policies: readonly Policy[], caller: Caller, command: NamedCommand): boolean =>
  policies.some(
    ({subject, commands}) => isSubject(subject, caller) && commands.some((pattern) => isCommand(pattern, command)),
  )

/** Holds a caller to the policies, and then to `next`. */
export function gateFor(caller: Caller, permissions: Permissions, log: Log, next?: Gate): Gate | undefined {
  const {isEnabled, policies, logsAllows, logsDenials} = permissions
  if (!isEnabled) return next
  return (command, within) => {
    const callers = within ? [caller, {module: within}] : [caller]
    const call = `${subjectOf(caller)} -> ${command.module}.${command.name}`
    if (!callers.some((one) => isPermitted(policies, one, command))) {
      if (logsDenials) log.warn(`permissions: denied ${call}; no line of [${POLICIES_SECTION}] allows it`)
      throw new CheckError(`Permission denied: ${subjectOf(caller)} is not allowed to run ${command.name}`)
    }
    if (logsAllows) log.info(`permissions: allowed ${call}`)
    next?.(command, within)
  }
}
