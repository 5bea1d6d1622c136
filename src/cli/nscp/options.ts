// nscp's way with options: it takes those that it knows from anywhere, and leaves the other words in order.
import {CheckError} from '../../common/errors'
import {didYouMean} from '../../common/nearest'
import type {Status} from '../../output/result'

/** An `optional` value is the next word, unless that looks like an option. */
type Takes = 'nothing' | 'optional' | 'value'

/** By long name: what it takes, and its other spellings. */
export type OptionTable<Name extends string> = Readonly<Record<Name, readonly [Takes, ...string[]]>>

export const COMMON_OPTIONS = {
  settings: ['value', '--config'],
  log: ['value'],
  debug: ['nothing'],
  'no-stderr': ['nothing'],
  help: ['nothing', '-h'],
  version: ['nothing'],
} as const

/** nscp's own `..` ends the options as `--` does. */
const endsOptions = (word: string): boolean => word === '--' || word === '..'

export class NscpOptions<Name extends string> {
  /** The words that are no option, and all that follow a `--`. */
  readonly rest: string[] = []
  readonly passed: string[] = []
  private readonly values = new Map<Name, string[]>()

  /** `disowns` leaves a use of an option among the rest. */
  constructor(argv: readonly string[], table: OptionTable<Name>, disowns?: (name: string, value: string) => boolean) {
    const nameOf = (spelling: string): Name | undefined =>
      (Object.keys(table) as Name[]).find((name) => spelling === `--${name}` || table[name].indexOf(spelling) > 0)
    const split = (word: string): string[] => /^(--[^=]+)=(.*)$/s.exec(word)?.slice(1) ?? [word]
    for (let i = 0; i < argv.length; i++) {
      const start = i
      if (endsOptions(argv[i]!)) {
        this.passed.push(...argv.slice(i + 1))
        break
      }
      const [spelling = '', attached] = split(argv[i]!)
      const name = nameOf(spelling)
      const takes = name && table[name][0]
      const next = argv[i + 1]
      const isAvailable = next !== undefined && (takes === 'value' || !(next.startsWith('--') || nameOf(next)))
      const value = attached ?? (takes && takes !== 'nothing' && isAvailable ? argv[++i] : undefined)
      if (takes === 'value' && value === undefined) throw new CheckError(`${spelling} needs a value`)
      if (!name || (takes === 'nothing' && attached !== undefined) || disowns?.(name, value ?? ''))
        this.rest.push(...argv.slice(start, i + 1))
      else this.values.set(name, [...this.all(name), value ?? ''])
    }
  }

  has(name: Name): boolean {
    return this.values.has(name)
  }

  all(name: Name): string[] {
    return this.values.get(name) ?? []
  }

  one(name: Name): string | undefined {
    const [first, second] = new Set(this.all(name))
    if (second !== undefined) throw new CheckError(`--${name} takes one value, but is given twice: leave one out`)
    return first
  }
}

/** The words that no option took. It throws for one that looks like an option. */
export function surplusOf<Name extends string>(
  command: string,
  options: NscpOptions<Name>,
  table: OptionTable<Name>,
): string[] {
  const surplus = [...options.rest, ...options.passed]
  const flag = surplus.find((word) => word.startsWith('-'))?.split('=')[0]
  const names = Object.keys(table).map((name) => `--${name}`)
  if (flag) throw new CheckError(`${command} has no option ${flag}${didYouMean(flag, names)}`)
  return surplus
}

/** The store of `--settings`. An empty one, as an unset variable leaves it, must not mean the usual file. */
export function storeOf(options: {one(name: 'settings'): string | undefined}): string | undefined {
  const store = options.one('settings')
  if (store === '') throw new CheckError('--settings needs the path of a settings file')
  return store
}

/** An exit code, or the words of one of nscheck's other commands. */
export type Outcome = Status | readonly string[]
