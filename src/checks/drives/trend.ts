import {messageOf} from '../../common/errors'
import {type DriveSpace, usedSpace} from '../../platform/readers/drives'
import {precedes} from '../../state/history'
import type {Context} from '../framework/check'

/** Over a shorter span, one temporary file would pass for a trend. */
const SHORTEST_SPAN_SECONDS = 600

export interface Trend {
  /** Growth in bytes a day, once there is history to tell. */
  readonly rate?: number
  /** Nothing while it does not grow. */
  readonly secondsUntilFull?: number
  readonly spanSeconds: number
  readonly samples: number
}

/** A total is full, for its users, as soon as one of its drives is. */
export function totalTrend(trends: readonly Trend[]): Trend {
  const known = (member: keyof Trend): number[] => trends.flatMap((trend) => trend[member] ?? [])
  const sum = (numbers: number[]): number => numbers.reduce((total, one) => total + one, 0)
  const [rates, times] = [known('rate'), known('secondsUntilFull')]
  return {
    rate: rates.length > 0 ? sum(rates) : undefined,
    secondsUntilFull: times.length > 0 ? Math.min(...times) : undefined,
    spanSeconds: Math.max(0, ...known('spanSeconds')),
    samples: sum(known('samples')),
  }
}

/** How the drive has filled since the earliest reading that earlier runs left in the window. */
export async function trendOf(
  root: string,
  space: DriveSpace,
  windowSeconds: number,
  context: Pick<Context, 'findings' | 'history' | 'host'>,
): Promise<Trend> {
  const {host, findings} = context
  const history = await context.history(`drive ${root}`)
  const used = usedSpace(space)
  const latest = {time: host.now(), uptime: host.uptime(), counters: {}}
  const earlier = (await history.readings()).filter(
    (reading) => precedes(reading, latest) && latest.uptime - reading.uptime <= windowSeconds,
  )
  const [start] = earlier
  // Old readings are thinned out, so each bears its number. Those that an earlier nscheck stored have none.
  const numbers = earlier.map(({counters}, index) => counters['number']?.[0] ?? index)
  const number = (numbers.at(-1) ?? 0) + 1
  await history
    .add({...latest, counters: {used: [used], number: [number]}}, windowSeconds)
    .catch((error: unknown) => findings.gap(`No trend is kept: ${messageOf(error)}`))

  const span = start ? latest.uptime - start.uptime : 0
  const extent = {spanSeconds: Math.floor(span), samples: start ? number - numbers[0]! + 1 : 0}
  const usedBefore = start?.counters['used']?.[0]
  if (usedBefore !== undefined && span >= Math.min(SHORTEST_SPAN_SECONDS, windowSeconds / 2)) {
    const rate = Math.round(((used - usedBefore) / span) * 86_400)
    return {...extent, rate, secondsUntilFull: rate > 0 ? Math.floor((space.userFree / rate) * 86_400) : undefined}
  }
  findings.note(`${root} has too little history yet for rate and full_in`)
  return extent
}
