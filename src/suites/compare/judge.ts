// Holds an answer of the old agent against that of nscheck.
import {isUtf8} from 'node:buffer'
import type {TextCodec} from '../../common/decode'
import type {Answer} from '../../modules/nrpe/client'
import {textRoom} from '../../modules/nrpe/packet'
import {foreignResult} from '../../output/foreign-text'
import {fittedText, pluginText} from '../../output/plugin-text'
import {type Metric, OK, type Result, type Status, STATUS_WORDS, UNKNOWN} from '../../output/result'
import type {KINDS} from '../../state/shadow-tally'
import {areFarApart, haveSameLimits, straddleLimit, straddleUnits} from './figures'
import type {Survey} from './survey'

export interface Difference {
  readonly kind: (typeof KINDS)[number]
  readonly matters: boolean
  readonly label?: string
  /** What each agent has. Empty for a label that it lacks. */
  readonly old: string
  readonly ours: string
}

export interface Comparison {
  readonly verdict: 'differs' | 'same' | 'skipped'
  /** Why it was not compared, or what to know about its verdict. */
  readonly reason?: string
  readonly differences: readonly Difference[]
  readonly old?: Result
  readonly ours?: Result
}

/** An answer of the old agent, as it came and as it reads. */
export interface OldAnswer {
  readonly packet: Pick<Answer, 'framing' | 'text'>
  readonly result: Result
}

export const REFUSALS = {
  unknown: 'the old agent does not know the command',
  arguments: 'the old agent takes no arguments',
  nasty: 'the old agent refuses nasty characters',
  denied: 'the permissions of the old agent deny the command',
  long: 'the old agent could not fit its answer into a packet',
  closed: 'the old agent hung up without an answer, as 0.3 does on arguments or nasty characters that it refuses',
} as const

const REFUSAL_TEXTS: readonly (readonly [RegExp, string])[] = [
  [/^(?:UNKNOWN: )?(?:Unknown command|No handler for|NRPE: Command '.*' not defined)/i, REFUSALS.unknown],
  [/^(?:Exception processing request: )?(?:Request contained arguments|Arguments not allowed)/i, REFUSALS.arguments],
  [/^(?:Exception processing request: )?Request (?:\w+ )?contained illegal meta/i, REFUSALS.nasty],
  [/^Permission denied: \S+ is not allowed to run /, REFUSALS.denied],
  [/^(?:UNKNOWN: )?(?:Could not construct return pa|Return buffer to)/i, REFUSALS.long],
]

export const skipped = (reason: string, old?: Result): Comparison => ({
  verdict: 'skipped',
  reason,
  differences: [],
  old,
})

export async function readOldAnswer(packet: Answer, {decode}: TextCodec): Promise<OldAnswer> {
  const status = packet.status >= OK && packet.status <= UNKNOWN ? (packet.status as Status) : UNKNOWN
  return {packet, result: foreignResult(status, await decode(packet.text))}
}

/** Why this is no answer to the question, if the old agent turned that down. */
export const refusalIn = ({status, message}: Result): string | undefined =>
  status === OK ? undefined : REFUSAL_TEXTS.find(([text]) => text.test(message))?.[1]

const differ = (kind: Difference['kind'], matters: boolean, old: string, ours: string, label?: string): Difference => ({
  kind,
  matters,
  label,
  old,
  ours,
})

const fieldsOf = ({written = ''}: Metric): string[] => written.slice(written.lastIndexOf('=') + 1).split(';')
const valueOf = (metric: Metric): string => fieldsOf(metric)[0]!
const limitsOf = (metric: Metric): string => fieldsOf(metric).slice(1).join(';') || 'none'

/** A label that comes several times, as that of a process does, is paired in turn. */
function pair(old: readonly Metric[], ours: readonly Metric[]): {pairs: [Metric, Metric?][]; extra: Metric[]} {
  const extra = [...ours]
  const pairs = old.map((metric): [Metric, Metric?] => {
    const at = extra.findIndex(({label}) => label === metric.label)
    return [metric, at < 0 ? undefined : extra.splice(at, 1)[0]]
  })
  return {pairs, extra}
}

/** The bytes that the answer had room for, if it came in one packet of a fixed size. */
function roomOf({framing, text}: OldAnswer['packet']): number | undefined {
  return framing.version === 2 && text.length <= textRoom(framing) ? textRoom(framing) : undefined
}

/** Some releases cut the text anywhere, and some leave out the entries that do not fit. */
function cutOf({packet, result}: OldAnswer, ours: Result): 'anywhere' | 'entries' | undefined {
  const spare = (roomOf(packet) ?? Infinity) - packet.text.length
  if (spare <= 1) return 'anywhere'
  const [next] = pair(result.metrics, ours.metrics).extra
  return next && Buffer.byteLength(` ${next.written}`) > spare ? 'entries' : undefined
}

/** Whether nscheck had no history for a time window, and so measured another than the old agent did. */
const isBrief = ({spans = []}: Result): boolean =>
  spans.some(({askedSeconds, measuredSeconds}) => Math.abs(measuredSeconds - askedSeconds) > askedSeconds / 4)

const BRIEF = 'nscheck has no history of that time window yet, and measured a shorter one'

function entryDifferences(old: Metric, ours: Metric, moves: boolean, isComparable: boolean): Difference[] {
  const {label} = old
  const values = [valueOf(old), valueOf(ours)] as const
  return [
    old.unit !== ours.unit && differ('unit', !straddleUnits(old, ours), ...values, label),
    areFarApart(old, ours, moves) && differ('value', isComparable, ...values, label),
    !haveSameLimits(old, ours) && differ('limits', false, limitsOf(old), limitsOf(ours), label),
  ].filter((one) => one !== false)
}

/** A label that reads the same is still another graph if its bytes differ. */
function encodingDifference({label}: Metric, sent: Buffer, {encode}: TextCodec): Difference | false {
  const nameOf = (bytes: Buffer): string => (isUtf8(bytes) ? 'UTF-8' : 'a code page')
  const isAlike = label.split(/['\s]/).every((word) => sent.includes(encode(word)))
  return !isAlike && differ('encoding', true, nameOf(sent), nameOf(encode(label)), label)
}

function orderDifference(both: readonly [Metric, Metric][], old: Result, ours: Result): Difference | false {
  const places = both.map(([, metric]) => ours.metrics.indexOf(metric))
  const labels = ({metrics}: Result): string => metrics.map(({label}) => `'${label}'`).join(' ')
  return (
    places.some((place, index) => place < (places[index - 1] ?? 0)) && differ('order', false, labels(old), labels(ours))
  )
}

const shapeOf = ({message}: Result): string => message.replace(/\d+(?:[.,]\d+)?/g, '0')

const BOTH_UNKNOWN = 'both agents answer UNKNOWN'

/** `given` is nscheck's result. It is judged as a monitoring server would get it from a listener with this `codec`. */
export function judge(
  answer: OldAnswer,
  given: Result,
  {moves, ranks}: Pick<Survey, 'moves' | 'ranks'>,
  codec: TextCodec,
): Comparison {
  const {packet, result: old} = answer
  const refusal = refusalIn(old)
  if (refusal) return skipped(refusal, old)
  const text = pluginText(given)
  const [room, cut] = [roomOf(packet), cutOf(answer, foreignResult(given.status, text))]
  const ours = foreignResult(given.status, room === undefined || cut ? text : fittedText(given, room))
  const unknowns = [old, ours].filter(({status}) => status === UNKNOWN).length
  if (unknowns === 2 && old.metrics.length === 0) return {...skipped(BOTH_UNKNOWN, old), ours}

  const {pairs, extra} = pair(cut === 'anywhere' ? old.metrics.slice(0, -1) : old.metrics, ours.metrics)
  const both = pairs.filter((one): one is [Metric, Metric] => one[1] !== undefined)
  const isReshuffled = ranks && both.length > 0 && old.metrics.length === ours.metrics.length
  const brief = isBrief(given)
  const isUndecided = brief && old.status !== ours.status && unknowns === 0 && both.some((two) => straddleLimit(...two))
  const isReworded = !cut && shapeOf(old) !== shapeOf(ours)
  const differences = [
    old.status !== ours.status && differ('status', !isUndecided, STATUS_WORDS[old.status], STATUS_WORDS[ours.status]),
    ...pairs.map(([metric, other]) => !other && differ('label', !isReshuffled, valueOf(metric), '', metric.label)),
    ...(cut ? [] : extra).map((metric) => differ('label', !isReshuffled, '', valueOf(metric), metric.label)),
    ...both.map(([metric]) => encodingDifference(metric, packet.text, codec)),
    ...both.flatMap((two) => entryDifferences(...two, moves, !brief)),
    orderDifference(both, old, ours),
    isReworded && differ('wording', false, old.message, ours.message),
    cut !== undefined && differ('cut', false, `${packet.text.length} bytes`, `${Buffer.byteLength(text)} bytes`),
  ].filter((one) => one !== false)

  const found = (verdict: Comparison['verdict'], reason?: string): Comparison => ({
    verdict,
    reason,
    differences,
    old,
    ours,
  })
  if (differences.some(({matters}) => matters)) return found('differs')
  if (isUndecided) return found('skipped', BRIEF)
  if (unknowns === 2 && (cut || isReworded)) return found('skipped', BOTH_UNKNOWN)
  if (cut) return found('same', `the old agent cut its answer to fit ${room} bytes, and the rest is not compared`)
  return found('same', differences.some(({kind}) => kind === 'value') ? BRIEF : undefined)
}

/** Whether all that matters could be the passing of time between the two readings. */
export const mayBeTiming = ({differences}: Pick<Comparison, 'differences'>, moves: boolean): boolean =>
  differences.every(({kind, matters}) => !matters || kind === 'value' || (kind === 'status' && moves))
