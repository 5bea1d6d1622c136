import {findCheck} from '../checks/registry'
import {findSettingsFile} from '../config/locate'
import {commandWords, takeRunFlags} from '../runner/flags'
import {faultResult} from '../runner/run-check'
import {callCheck, printResult} from './check-call'
import {withoutClassicSwitch} from './classic-switches'
import {plainArgumentOf} from './later-words'
import type {Outcome} from './nscp/options'

interface Call {
  /** The first word that is no flag. */
  readonly word?: string
  readonly others: readonly string[]
  /** Those of the others that are no flag either. */
  readonly args: readonly string[]
  readonly help: boolean
  readonly config?: string
}

function callOf(argv: readonly string[]): Call {
  try {
    const {flags, rest} = takeRunFlags(argv)
    const [word, ...args] = commandWords(rest)
    const others = word === undefined ? argv : argv.toSpliced(argv.indexOf(word), 1)
    return {word, others, args, help: flags.help, config: flags.config}
  } catch {
    // The command itself reports the bad flag.
    return {word: argv[0], others: argv.slice(1), args: argv.slice(1), help: false}
  }
}

/** In a call that asks an agent, the word is an argument. */
const isNrpeInstall = ([first = '', ...rest]: readonly string[]): boolean =>
  first.toLowerCase() === 'install' && !rest.some((arg) => /^(?:-[Hc]|--(?:host|command)(?:=|$))/.test(arg))

/** Nothing for a call in no form of NSClient++'s. */
async function inOldForm({word = '', others, args, config}: Call, isNscp: boolean): Promise<Outcome | undefined> {
  if (isNscp && word === '--version') return (await import('./nscp/version')).printNscpVersion()
  if (word.toLowerCase() === 'service') return (await import('./nscp/service')).serviceWords(others)
  if (word.toLowerCase() === 'nrpe' && isNrpeInstall(args))
    return (await import('./nscp/nrpe-install')).installNrpe(
      others.toSpliced(others.indexOf(args[0]!), 1).filter((one) => one !== '--'),
    )
  if (/^[-/]noboot$/i.test(word)) {
    const {word: module = '', others: rest} = callOf(others)
    return (await import('./nscp/route')).routeModule(module, rest)
  }
  const plain = plainArgumentOf(word, args)
  if (!plain) return undefined
  const own = others.includes('--') ? others.slice(0, others.indexOf('--')) : others
  const file = isNscp || own.some((arg) => plain.test(arg)) ? undefined : findSettingsFile(config)
  const status = file ? await (await import('./defined-name')).callIfDefined(word, others, file) : undefined
  return status ?? (await import('./nscp/route')).routeLaterWord(word, others)
}

/** A plain check call goes straight to the function that its oclif command calls, as loading oclif doubles the time. */
async function launch(call: Call, isNscp: boolean): Promise<void> {
  const outcome = await inOldForm(call, isNscp)
  // Exiting outright, because a check that timed out may have left work behind.
  if (typeof outcome === 'number') process.exit(outcome)
  if (outcome) return (await import('./oclif')).runOclif(outcome[0], outcome.slice(1))

  const {word, others, help, config} = call
  const check = word === undefined || help ? undefined : findCheck(word)
  if (check) process.exit(await callCheck(check.name, others))
  if (word !== undefined && !word.startsWith('-') && findSettingsFile(config)) {
    const own = (await import('./own-commands')).ownCommands()
    const isOwn = own.some((name) => name.toLowerCase() === word.toLowerCase())
    if (!isOwn) process.exit(await callCheck(word, others, own))
  }
  await (await import('./oclif')).runOclif(word, others)
}

export async function main(given: readonly string[]): Promise<void> {
  // The packaged nscp.exe sets it. A script that calls nscheck must not inherit it.
  const isNscp = process.env['NSCHECK_CALLED_AS'] === 'nscp'
  delete process.env['NSCHECK_CALLED_AS']
  let call: Call | undefined
  const fail = (error: unknown): never =>
    process.exit(printResult(call?.word ?? '', faultResult(error, given.includes('--debug')), given.includes('--json')))
  process.on('uncaughtException', fail)
  try {
    call = callOf(withoutClassicSwitch(given))
    await launch(call, isNscp)
  } catch (error) {
    fail(error)
  }
}
