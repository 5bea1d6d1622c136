// What NSClient++'s modules do from the command line besides checks: they list things, for a person to read.
import type {Context, Plan} from '../../checks/framework/check'
import {CheckError} from '../../common/errors'
import {DEFAULT_CHECK_SETTINGS} from '../../config/check-settings'
import {OK, plainResult, type Status, withNotes} from '../../output/result'
import {defuse} from '../../output/text'
import type {RunFlags} from '../../runner/flags'
import {type FoundCommand, localRuntime, type Runtime} from '../../runner/runtime'
import {answer, printResult} from '../check-call'
import {NscpOptions} from '../nscp/options'

export interface Verb {
  readonly name: string
  readonly usage: string
  read(words: readonly string[]): Pick<Plan, 'understood'> & {lines(context: Context): Promise<string[]>}
}

type CounterVerb = keyof typeof import('./counters')

/** The words are joined, so a name with spaces needs no quotes. An argument in brackets may be left out. */
function counterVerb(name: CounterVerb, argument: string): Verb {
  const usage = `nscheck ${name} ${argument}`
  return {
    name,
    usage,
    read(words) {
      const text = words.join(' ').trim()
      if ((!text && !argument.startsWith('[')) || words.some((word) => word.startsWith('--')))
        throw new CheckError(`Write: ${usage}`)
      return {
        understood: () => [[argument.replace(/\W/g, '').toLowerCase(), text || 'all']],
        lines: async (context) => (await import('./counters'))[name](text, context),
      }
    },
  }
}

const WMI: Verb = {
  name: 'CheckWMI',
  usage: 'nscheck CheckWMI SELECT ... [namespace=NAMESPACE]',
  read(words) {
    const dashed = words.map((word) => word.replace(/^(?=namespace=|select=)/, '--'))
    const options = new NscpOptions(dashed, {namespace: ['value'], select: ['value', '-s']})
    const query = [...options.all('select'), ...options.rest].join(' ').trim()
    const namespace = options.one('namespace') ?? 'root\\cimv2'
    if (!query) throw new CheckError(`Write: ${WMI.usage}`)
    return {
      understood: () => Object.entries({query, namespace}),
      lines: async (context) => (await import('./wmi')).wmiTable(query, namespace, context),
    }
  },
}

const TASKS: Verb = {
  name: 'CheckTaskSched',
  usage: 'nscheck -noboot CheckTaskSched',
  read: () => ({
    understood: () => [],
    async lines({host, deadline, findings}) {
      const onFault = (_: string, reason: string): void => findings.gap(reason)
      const tasks = await (await host.reader('tasks')).list({folder: '', deadline, onFault})
      const line = ({title, folder, enabled}: (typeof tasks)[number]): string =>
        `${title} (${folder}${enabled ? '' : ', disabled'})`
      return tasks.length > 0 ? tasks.map(line) : ['There are no tasks']
    },
  }),
}

const VERBS = [
  counterVerb('listpdh', '[OBJECT]'),
  counterVerb('debugpdh', '[OBJECT]'),
  counterVerb('pdhlookup', 'NAME'),
  counterVerb('pdhmatch', 'PATTERN'),
  counterVerb('pdhobject', 'OBJECT'),
  WMI,
  TASKS,
]

export function findVerb(name: string): Verb | undefined {
  return name === 'wmi' ? WMI : VERBS.find((verb) => verb.name.toLowerCase() === name.toLowerCase())
}

/** A runtime whose one defined command is the verb, which so gets a check's deadline, dry run and errors. */
export function verbRuntime(verb: Verb, base: Runtime): Runtime {
  async function find({args}: {args: readonly string[]}): Promise<FoundCommand> {
    const {understood, lines} = verb.read(args)
    const run: Plan['run'] = async (context) => {
      const [first = '', ...others] = (await lines(context)).map(defuse)
      return withNotes(plainResult(OK, first), others)
    }
    return {name: verb.name, module: '', plan: {understood, run}}
  }
  return {...base, commands: {find, unknown: async (name) => new CheckError(name), timeLimit: () => undefined}}
}

export async function runVerb(verb: Verb, args: readonly string[], flags: RunFlags): Promise<Status> {
  const runtime = verbRuntime(verb, localRuntime(DEFAULT_CHECK_SETTINGS))
  const result = flags.help ? plainResult(OK, verb.usage) : await answer({command: verb.name, args}, flags, runtime)
  return printResult(verb.name, result, flags.json)
}
