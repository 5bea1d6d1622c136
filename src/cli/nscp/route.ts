// Leads NSClient++'s command lines to what does their work here.
import {findCheck} from '../../checks/registry'
import {CheckError} from '../../common/errors'
import {takeRunFlags} from '../../runner/flags'
import {COMMON_OPTIONS, NscpOptions, type Outcome, storeOf} from './options'

const MODULE_VERBS = new Map([
  ['checksystem', 'listpdh, debugpdh, pdhlookup, pdhmatch or pdhobject'],
  ['remoteconfiguration', 'ini2reg, reg2ini, getVariable, setVariable, readConf or writeConf'],
])

function testWords(argv: readonly string[]): string[] {
  const options = new NscpOptions(argv, COMMON_OPTIONS)
  const store = storeOf(options)
  return ['console', ...(store ? ['--config', store] : []), ...(options.has('help') ? ['--help'] : []), ...options.rest]
}

/** `MODULE VERB ARGUMENT...`, or a verb alone. */
export async function routeModule(written: string, argv: readonly string[]): Promise<Outcome> {
  const module = written.replace(/\.dll$/i, '')
  const name = module.toLowerCase()
  if (name === 'nrpeclient') return ['nrpe', ...argv]
  if (name === 'systray')
    throw new CheckError(
      'There is nothing to install or remove: nscheck tray shows the icon, on any desktop of Windows',
    )
  const {findVerb, runVerb} = await import('../verbs/verbs')
  const {flags, rest} = takeRunFlags(argv)
  const [first = '', ...others] = rest
  const whole = findVerb(module)
  if (whole && !findCheck(first)) return runVerb(whole, rest, flags)
  const verb = name === 'checksystem' ? findVerb(first) : undefined
  if (verb) return runVerb(verb, others, flags)
  if (/^(?:ini2reg|reg2ini)$/i.test(first)) return [first, ...argv.toSpliced(argv.indexOf(first), 1)]
  if (!first) {
    const verbs = MODULE_VERBS.get(name)
    throw new CheckError(verbs ? `${module} needs one of ${verbs}` : 'Write: nscheck -noboot MODULE COMMAND')
  }
  const {runWithModule} = await import('./client')
  return runWithModule(module, {command: first, args: others}, flags)
}

export async function routeLaterWord(word: string, argv: readonly string[]): Promise<Outcome> {
  const name = word.toLowerCase()
  if (name === 'client') return (await (await import('./client')).runClient(argv)) ?? [name, '--help']
  if (name === 'settings') return (await import('./settings')).runSettings(argv)
  if (name === 'web') return (await import('./web')).runWeb(argv)
  if (name === 'test') return testWords(argv)
  return name === 'compare' ? [name, ...argv] : routeModule(word, argv)
}
