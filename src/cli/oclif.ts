import {Config, Errors, flush, run} from '@oclif/core'
import {CheckError} from '../common/errors'
import {didYouMean} from '../common/nearest'
import {packageRoot} from '../common/package'
import {unknownCommand} from '../runner/prepare'

/** oclif's own wording spans lines and names no alternative. */
function usageError(error: Error, flagNames: readonly string[]): CheckError {
  const [firstLine = ''] = error.message.replace(/\s*\n\t/g, ': ').split('\n')
  const [flag] = (error as {flags?: string[]}).flags ?? []
  const names = flagNames.map((name) => `--${name}`)
  return new CheckError(firstLine.trim() + (typeof flag === 'string' ? didYouMean(flag.split('=')[0]!, names) : ''))
}

/** Runs anything but a plain check call: help, the version, and the commands that are not checks. */
export async function runOclif(word: string | undefined, others: readonly string[]): Promise<void> {
  const config = await Config.load({root: packageRoot(), userPlugins: false, devPlugins: false})
  if (word === undefined) return void (await run(['--help'], config))
  if (word === '--version' || word === '-V') return void (await run(['--version'], config))

  const known = [...new Set(config.commandIDs.map((id) => id.split(':')[0]!))]
  const find = (name: string): string | undefined => known.find((id) => id.toLowerCase() === name.toLowerCase())
  if (word === 'help') return runOclif(others[0], [...others.slice(1), '--help'])
  const id = find(word.toLowerCase() === 'test' ? 'console' : word)
  if (!id) throw unknownCommand(word, known)
  const verbs = config.commandIDs.filter((one) => one.startsWith(`${id}:`)).map((one) => one.slice(id.length + 1))
  const wantsHelp = others.includes('--help') || others.includes('-h')
  // The launcher has taken `nrpe install`. Here that word belongs to a query, unless help on it is wanted.
  const candidates = id !== 'nrpe' ? others : wantsHelp ? others.slice(0, 1) : []
  const verb = candidates.find((arg) => verbs.includes(arg.toLowerCase()))
  // oclif would print the topic's help and exit 0.
  if (verbs.length > 0 && !verb && !wantsHelp && !config.findCommand(id))
    throw new CheckError(
      `${id} needs one of: ${verbs.filter((one) => !config.findCommand(`${id}:${one}`)?.hidden).join(', ')}`,
    )
  const call = verb ? [id, verb.toLowerCase(), ...others.toSpliced(others.indexOf(verb), 1)] : [id, ...others]
  try {
    await (id === 'nrpe' && !wantsHelp ? config.runCommand(id, [...others]) : run(call, config))
    await flush()
  } catch (error) {
    if (error instanceof Errors.ExitError) process.exit(error.oclif.exit)
    if (!(error instanceof Errors.CLIError)) throw error
    const command = config.findCommand(`${id}:${call[1]}`) ?? config.findCommand(id)
    throw usageError(error, Object.keys(command?.flags ?? {}))
  }
}
