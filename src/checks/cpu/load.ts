import {CheckError} from '../../common/errors'
import {percentOf} from '../../output/numbers'
import type {Counters} from '../../state/history'
import type {Context} from '../framework/check'
import {type CounterSeries, measureWindows, type TimeWindow} from '../framework/windows'

/** Percentages of one window, which add up to 100. */
export interface Load {
  readonly user: number
  readonly system: number
  readonly idle: number
}

export interface WindowLoad {
  readonly window: TimeWindow
  readonly total: Load
  readonly cores: readonly (readonly [core: string, load: Load])[]
}

/** A processor that came or went in between has no difference. */
function steps(before: Counters, after: Counters): [string, number[]][] {
  return Object.entries(after).flatMap(([core, times]) => {
    const earlier = before[core]
    return earlier ? [[core, times.map((time, i) => time - (earlier[i] ?? Infinity))]] : []
  })
}

/** A system may move a tick from one of a core's times to another, so that one of them steps back. */
const differences = (before: Counters, after: Counters): [string, number[]][] =>
  steps(before, after).map(([core, times]) => [core, times.map((step) => Math.max(0, step))])

export const CPU_SERIES: CounterSeries = {
  name: 'cpu',
  read: async (host) => (await host.reader('cpu')).times(),
  comparable(before, after) {
    const sums = steps(before, after).map(([, times]) => times.reduce((sum, step) => sum + step, 0))
    return sums.every((sum) => sum >= 0) && sums.some((sum) => sum > 0)
  },
}

function loadOf(cores: readonly (readonly number[])[]): Load {
  const [user = 0, system = 0, idle = 0] = [0, 1, 2].map((i) => cores.reduce((sum, times) => sum + times[i]!, 0))
  const all = user + system + idle
  return {user: percentOf(user, all), system: percentOf(system, all), idle: all > 0 ? percentOf(idle, all) : 100}
}

/** For two readings that are comparable. */
export function loadBetween(before: Counters, after: Counters): Omit<WindowLoad, 'window'> {
  const cores = differences(before, after)
  return {total: loadOf(cores.map(([, times]) => times)), cores: cores.map(([core, times]) => [core, loadOf([times])])}
}

/** Cut to a whole number, as NSClient++ does. The sliver added keeps 79.99999999 from a sum of fractions at 80. */
export const wholePercent = (percent: number): number => Math.floor(percent + 1e-9)

export const busyPercent = ({user, system}: Load): number => wholePercent(user + system)

export async function measureLoad(windows: readonly TimeWindow[], context: Context): Promise<WindowLoad[]> {
  const noData = ({label}: TimeWindow): CheckError =>
    new CheckError(`ERROR: Could not get data for ${label} perhaps we don't collect data this far back?`)
  const {cpuBufferSeconds} = context.settings
  const unserved = windows.find(({seconds}) => seconds <= 0 || seconds > cpuBufferSeconds)
  if (unserved) {
    context.findings.note(`A window must be above 0 and at most ${cpuBufferSeconds}s; CPUBufferSize raises the limit`)
    throw noData(unserved)
  }
  const intervals = await measureWindows(CPU_SERIES, windows, context)
  return windows.map((window, index) => {
    const interval = intervals[index]
    if (!interval) {
      context.findings.note('The processor counters stood still or ran backwards')
      throw noData(window)
    }
    return {window, ...loadBetween(interval.before, interval.after)}
  })
}

/** Measures the last second or so, and gives the load of any set of cores in it. */
export async function loadOfCores(context: Context): Promise<(cores: readonly string[]) => Load> {
  const [interval] = await measureWindows(CPU_SERIES, [{label: '', seconds: 1}], context)
  if (!interval) throw new CheckError('The processor counters stood still or ran backwards')
  const all = differences(interval.before, interval.after)
  return (cores) => loadOf(all.filter(([core]) => cores.includes(core)).map(([, times]) => times))
}
