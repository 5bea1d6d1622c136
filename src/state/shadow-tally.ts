// What a shadow has seen, as it is stored: for each request, how often the two agents agreed.
import {join} from 'node:path'
import * as z from 'zod/mini'
import {CheckError, reasonOf} from '../common/errors'
import {STATUS_WORDS} from '../output/result'
import type {StateStore} from './store'

const FORMAT_VERSION = 1
export const TALLY_FILE = 'shadow.json'
export const MOST_REQUESTS = 500
/** Where the requests go for which there is no room. */
const OTHERS = `(requests beyond the ${MOST_REQUESTS} that are kept apart)`
/** The share of its runs in which a request may differ by what could be timing. */
const TOLERATED_SHARE = 0.05

export const KINDS = ['status', 'label', 'encoding', 'unit', 'value', 'limits', 'order', 'wording', 'cut'] as const

const AnswerRecord = z.object({status: z.enum(STATUS_WORDS), text: z.string()})

export const ComparisonRecord = z.object({
  verdict: z.enum(['differs', 'same', 'skipped']),
  reason: z.optional(z.string()),
  differences: z.array(
    z.object({
      kind: z.enum(KINDS),
      matters: z.boolean(),
      label: z.optional(z.string()),
      old: z.string(),
      ours: z.string(),
    }),
  ),
  /** How many that matter are not listed. */
  leftOut: z.number(),
  old: z.optional(AnswerRecord),
  ours: z.optional(AnswerRecord),
})
export type ComparisonRecord = z.infer<typeof ComparisonRecord>

const count = z.int().check(z.nonnegative())
const time = z.iso.datetime()

const Entry = z.object({
  request: z.string(),
  /** `strayed` differed, but only as two readings may that are taken a moment apart. */
  counts: z.object({same: count, strayed: count, differed: count, skipped: count}),
  /** The latest comparison of the gravest sort, and its time. */
  sample: ComparisonRecord,
  at: time,
})
export type Entry = z.infer<typeof Entry>
export type Sort = keyof Entry['counts']

const Tally = z.object({
  version: z.literal(FORMAT_VERSION),
  agent: z.string(),
  /** The old agent's answer to a query with no command, if one came by. */
  greeting: z.optional(z.string()),
  release: z.optional(z.string()),
  since: time,
  updated: time,
  entries: z.array(Entry),
})
export type Tally = z.infer<typeof Tally>

export class DamagedTally extends CheckError {}

const BY_GRAVITY: readonly Sort[] = ['skipped', 'same', 'strayed', 'differed']
const gravity = ({counts}: Entry): number => BY_GRAVITY.findLastIndex((sort) => counts[sort] > 0)

function joined(earlier: Entry | undefined, later: Entry): Entry {
  if (!earlier) return later
  const {sample, at} = gravity(later) >= gravity(earlier) ? later : earlier
  const counts = {...earlier.counts}
  for (const sort of BY_GRAVITY) counts[sort] += later.counts[sort]
  return {request: earlier.request, counts, sample, at}
}

/** Once the entries are full, a request that differs takes the place of one that does not. No count is lost. */
export function addEntry(entries: Map<string, Entry>, entry: Entry): void {
  const put = (one: Entry, request = one.request): void =>
    void entries.set(request, joined(entries.get(request), {...one, request}))
  const hasRoom = entries.size - Number(entries.has(OTHERS)) < MOST_REQUESTS
  if (hasRoom || entry.request === OTHERS || entries.has(entry.request)) return put(entry)
  const lesser = [...entries.values()].find((one) => one.request !== OTHERS && gravity(one) < gravity(entry))
  put(lesser ?? entry, OTHERS)
  if (lesser && entries.delete(lesser.request)) put(entry)
}

export function verdictOf({counts: {same, strayed, differed}}: Entry): ComparisonRecord['verdict'] {
  if (differed > 0 || strayed > (same + strayed) * TOLERATED_SHARE) return 'differs'
  return same > 0 ? 'same' : 'skipped'
}

/** Nothing where there is none. Any fault is a CheckError. */
export function readTally(store: StateStore): Tally | undefined {
  const file = join(store.folder, TALLY_FILE)
  let json: unknown
  try {
    const text = store.read(TALLY_FILE)
    if (text === undefined) return undefined
    json = JSON.parse(text)
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw new CheckError(`Could not read ${file}: ${reasonOf(error)}`)
  }
  if ((z.object({version: z.number()}).safeParse(json).data?.version ?? 0) > FORMAT_VERSION)
    throw new CheckError(`${file} was written by a later release`)
  const {data} = Tally.safeParse(json)
  if (!data) throw new DamagedTally(`${file} is damaged`)
  return data
}

export function writeTally(store: StateStore, tally: Omit<Tally, 'version'>): void {
  store.write(TALLY_FILE, JSON.stringify({...tally, version: FORMAT_VERSION}))
}
