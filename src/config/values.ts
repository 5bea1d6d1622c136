import * as z from 'zod/mini'
import {bytesPer, parseQuantity, secondsPer} from '../common/quantities'
import {unquoted} from './ini'

/** Reads the text of one setting. Its error says what was expected. */
export type ValueSchema<Value> = Pick<z.ZodMiniType<Value>, 'parse' | 'safeParse'>

/** Every module declares its fields at each start, and a file sets few of them. Making all their schemas is slow. */
function onFirstUse<Value>(make: () => ValueSchema<Value>): ValueSchema<Value> {
  let made: ValueSchema<Value> | undefined
  return {parse: (text) => (made ??= make()).parse(text), safeParse: (text) => (made ??= make()).safeParse(text)}
}

/** Windows reads a number up to its last digit, so a remark after one has always worked. */
const withoutRemark = (text: string): string => text.replace(/\s*[;#].*$/, '')

function parsed<Value>(parse: (text: string) => unknown, schema: () => z.ZodMiniType<Value>): ValueSchema<Value> {
  const read = (text: string): unknown => parse(unquoted(withoutRemark(text)))
  return onFirstUse(() => z.pipe(z.pipe(z.string(), z.transform(read)), schema()))
}

const BOOLEANS = new Map([
  ...['1', 'true', 'yes', 'on', 'enabled'].map((word) => [word, true] as const),
  ...['0', 'false', 'no', 'off', 'disabled'].map((word) => [word, false] as const),
])

const onOrOff = (): ValueSchema<boolean> =>
  parsed(
    (text) => BOOLEANS.get(text.toLowerCase()),
    () => z.boolean('1 or 0 (true or false)'),
  )

export const boolean = onOrOff()
/** Unlike `boolean`, it takes all these words under every release. */
export const moduleSwitch = onOrOff()

export function integer(least: number, most: number): ValueSchema<number> {
  const error = `a whole number from ${least} to ${most}`
  return parsed(
    (text) => (/^\d+$/.test(text) ? Number(text) : text),
    () => z.int(error).check(z.gte(least, error), z.lte(most, error)),
  )
}

function measured(factorOf: (unit: string) => number | undefined): (text: string) => number | undefined {
  return (text) => {
    const quantity = parseQuantity(text)
    return quantity && quantity.amount * (factorOf(quantity.unit) ?? Number.NaN)
  }
}

function within(least: number, most: number, error: string): () => z.ZodMiniNumber<number> {
  return () => z.number(error).check(z.gte(least, error), z.lte(most, error))
}

const DAY = 86_400
const duration = (least: number, most: number, error: string): ValueSchema<number> =>
  parsed(measured(secondsPer), within(least, most, error))

export const seconds = duration(0.001, 366 * DAY, 'a length of time such as 90s or 2h, above 0 and up to a year')
export const timeLimit = duration(0.001, DAY, 'a number of seconds above 0 and at most 86400')
export const delay = duration(0, DAY, 'a length of time from 0 to 1d')
export const timeOffset = duration(-366 * DAY, 366 * DAY, 'a length of time such as +4h or -30m')
export const bytes = parsed(measured(bytesPer), within(0, Number.MAX_SAFE_INTEGER, 'a size such as 4194304 or 4M'))
export const percent = parsed(
  measured((unit) => (unit === '' || unit === '%' ? 1 : undefined)),
  within(0, 100, 'a percentage from 0 to 100'),
)

/** Gives `schema` the word as `mend` leaves it. */
export function mending<Value>(schema: ValueSchema<Value>, mend: (written: string) => string): ValueSchema<Value> {
  const mended = (text: unknown): string => mend(word.parse(text))
  return {parse: (text) => schema.parse(mended(text)), safeParse: (text) => schema.safeParse(mended(text))}
}

/** NSClient++ checked no range, so people wrote -1 for no limit. */
export const noneIfNegative = (schema: ValueSchema<number>): ValueSchema<number> =>
  mending(schema, (written) => written.replace(/^-\d+$/, '0'))

export const oneOf = <const Word extends string>(...words: Word[]): ValueSchema<Word> =>
  parsed(
    (text) => text.toLowerCase(),
    () => z.enum(words, words.join(' or ')),
  )

/** One of several words, each of which stands for a value. */
export function named<Value>(meanings: Readonly<Record<string, Value>>, error: string): ValueSchema<Value> {
  const known = new Map(Object.entries(meanings))
  return parsed(
    (text) => known.get(text.toLowerCase()),
    () => z.custom<Value>((value) => value !== undefined, error),
  )
}

/** A comma list of words, each of which stands for some values. */
export function namedList<Value>(meanings: Readonly<Record<string, readonly Value[]>>): ValueSchema<readonly Value[]> {
  const known = new Map(Object.entries(meanings))
  return parsed(
    (text) => splitList(text.toLowerCase()).flatMap<Value | undefined>((word) => known.get(word) ?? [undefined]),
    () =>
      z.custom<Value[]>(
        (values) => (values as unknown[]).length > 0 && !(values as unknown[]).includes(undefined),
        `a comma list of ${[...known.keys()].join(', ')}`,
      ),
  )
}

export const text: ValueSchema<string> = z.string()

/** A name or an address, which cannot hold a remark. */
export const word = parsed(
  (written) => written,
  () => z.string(),
)

export const splitList = (list: string): string[] =>
  list
    .split(',')
    .map((item) => unquoted(item.trim()))
    .filter(Boolean)

export const commaList: ValueSchema<readonly string[]> = onFirstUse(() => z.pipe(z.string(), z.transform(splitList)))

/** A remark is set off by a space here: a lone `;` between two hosts must not make the list shorter unnoticed. */
export const hostList: ValueSchema<readonly string[]> = onFirstUse(() =>
  z.pipe(
    z.string(),
    z.transform((list) => splitList(list.replace(/\s[;#].*$/, ''))),
  ),
)
