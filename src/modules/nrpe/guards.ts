import type {ListenerSettings} from '../../agent/listener-settings'
import {runForCaller, type Surroundings} from '../../agent/remote-call'
import type {CommandLine} from '../../checks/framework/check'
import {hasNastyCharacter} from '../../common/command-line'
import type {Dialect} from '../../config/dialect'
import {type Group, switchAdvice} from '../../config/fields'
import type {GUARDS, Guards} from '../../config/groups'
import {plainResult, type Result, UNKNOWN} from '../../output/result'
import {NRPE, nrpeOf} from './settings'

/**
 * Why a remote caller may not run this, in NSClient++'s words and with the setting to change; or nothing.
 * `owner` has the switches, for another listener than NRPE's.
 */
export function refusal(
  {command, args}: CommandLine,
  guards: Guards,
  dialect: Dialect = 'classic',
  owner?: Group<typeof GUARDS>,
): string | undefined {
  const lead = 'Exception processing request:'
  const remedy = (name: keyof Guards, flag: string): string =>
    `Set ${switchAdvice<typeof GUARDS>(owner ?? NRPE, name, true, dialect)}${owner ? '' : `, or use ${flag}`}.`
  if (args.length > 0 && !guards.allowArguments) {
    return `${lead} Request contained arguments (not currently allowed, check the allow arguments option). ${remedy('allowArguments', '--allow-arguments')}`
  }
  if (!guards.allowNastyCharacters && [command, ...args].some(hasNastyCharacter)) {
    return `${lead} Request command contained illegal metachars! ${remedy('allowNastyCharacters', '--allow-nasty-characters')}`
  }
  return undefined
}

/** Runs a command that a caller names, if the guards of NRPE let it through. */
export async function runGuarded(
  line: CommandLine,
  listener: ListenerSettings,
  surroundings: Surroundings,
  complain: (problem: string) => void,
): Promise<Result> {
  const refused = refusal(line, nrpeOf(surroundings.settings), surroundings.settings.dialect)
  if (!refused) return runForCaller(line, listener, surroundings)
  complain(refused)
  return plainResult(UNKNOWN, refused)
}

export const HOLDS_BANG = 'NRPE separates arguments with !, so none can hold it (write ne for !=)'
export const holdsBang = ({command, args}: CommandLine): boolean =>
  [command, ...args].some((word) => word.includes('!'))
