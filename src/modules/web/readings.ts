// The machine's figures, for the metrics and the page. They come from built-in checks, and so have their isolation.
import type {Surroundings} from '../../agent/remote-call'
import {CPU_SERIES, loadBetween, type WindowLoad} from '../../checks/cpu/load'
import {trendOf} from '../../checks/drives/trend'
import {Findings} from '../../checks/framework/findings'
import {Deadline, monotonicMs} from '../../common/deadline'
import {round} from '../../output/numbers'
import {type Metric, type Result, UNKNOWN} from '../../output/result'
import {runCheck} from '../../runner/run-check'
import type {Reading} from '../../state/history'
import type {CpuPoint, DriveFigures, Measured, MemoryFigures} from './page-data'

/** For how long a reading is shown again. */
export const FRESH_MS = 10_000
const DEADLINE_SECONDS = 8
const HOUR = 3600
const MOST_POINTS = 120
const TREND_SECONDS = 86_400
const [FIRST_TREND_MS, TREND_EVERY_MS] = [60_000, 900_000]

const PROCESS_COUNTERS = {'procs.procs': '\\System\\Processes', 'procs.threads': '\\System\\Threads'}

/** However many look, the machine is asked once in a while. */
function lately<Value>(read: () => Promise<Value>): () => Promise<Value> {
  let last: {readonly value: Promise<Value>; readonly until: number} | undefined
  return () => {
    if (!last || monotonicMs() >= last.until) last = {value: read(), until: monotonicMs() + FRESH_MS}
    return last.value
  }
}

const measured = <Item>({status, message}: Result, items: Item[]): Measured<Item> => ({
  items,
  fault: status === UNKNOWN ? message : undefined,
})

/** Percent in use between readings that are at least a 120th of the whole span apart. Oldest first. */
export function cpuPoints(readings: readonly Reading[]): CpuPoint[] {
  const ofHour = readings.filter(({uptime}) => readings.at(-1)!.uptime - uptime <= HOUR)
  const points: CpuPoint[] = []
  let [after] = ofHour.slice(-1)
  const step = after ? (after.uptime - ofHour[0]!.uptime) / MOST_POINTS : 0
  for (const before of ofHour.toReversed().slice(1)) {
    if (after!.uptime - before.uptime < step) continue
    if (CPU_SERIES.comparable(before.counters, after!.counters)) {
      const {user, system} = loadBetween(before.counters, after!.counters).total
      points.push({time: after!.time, total: round(user + system, 1), kernel: round(system, 1)})
    }
    after = before
  }
  return points.reverse()
}

export class Readings {
  constructor(private readonly surroundings: Surroundings) {
    // A trend needs readings from times when nobody looked.
    const timers = [
      setTimeout(() => void this.drives(), FIRST_TREND_MS),
      setInterval(() => void this.drives(), TREND_EVERY_MS),
    ]
    surroundings.outdated.addEventListener('abort', () => timers.forEach(clearTimeout))
  }

  async cpuHistory(): Promise<readonly Reading[]> {
    return (await this.surroundings.runtime.history(CPU_SERIES.name)).readings()
  }

  /** Of about the last five seconds. Nothing in the agent's first second. */
  async load(): Promise<Omit<WindowLoad, 'window'> | undefined> {
    const readings = await this.cpuHistory()
    const after = readings.at(-1)
    const before = readings.find((one) => one !== after && after!.uptime - one.uptime <= 5.5)
    return before && CPU_SERIES.comparable(before.counters, after!.counters)
      ? loadBetween(before.counters, after!.counters)
      : undefined
  }

  readonly memory = lately(() =>
    this.each(
      ['physical', 'committed', 'virtual', 'swap'],
      (type) => ['check_memory', `type=${type}`, 'warn=used < 0', 'crit=none', 'perf-config=*(unit:B)'],
      (type, {unit, value, max = 0}): MemoryFigures[] => (unit === 'B' ? [{type, used: value, total: max}] : []),
    ),
  )

  readonly drives = lately(async (): Promise<Measured<DriveFigures>> => {
    const perf = ['perf-syntax=${drive}', 'perf-config=extra(used;free)*(unit:B)']
    const result = await this.run([
      'check_drivesize',
      'drive=*',
      'filter=mounted = 1',
      'warn=none',
      'crit=none',
      ...perf,
    ])
    const bytes = new Map(result.metrics.filter(({unit}) => unit === 'B').map(({label, value}) => [label, value]))
    const names = [...bytes.keys()]
      .filter((label) => label.endsWith(' used'))
      .map((label) => label.slice(0, -' used'.length))
    const drives = names.map((name) => this.withTrend(name, bytes.get(`${name} used`)!, bytes.get(`${name} free`)))
    return measured(
      result,
      (await Promise.all(drives)).filter((drive) => drive !== undefined),
    )
  })

  /** The counts of processes and threads, and the counters that the settings name. */
  readonly counters = lately(() =>
    this.each(
      Object.entries({...PROCESS_COUNTERS, ...this.surroundings.settings.checks.namedCounters}),
      ([, path]) => ['check_pdh', `counter=${path}`, 'warn=value < 0', 'crit=none', 'perf-syntax=${counter}'],
      ([name, path], {label, value}): [string, number][] => {
        const instance = path.includes('*') ? `.${/\((.*)\)\\/.exec(label)?.[1] ?? label}` : ''
        return [[name + instance, value]]
      },
    ),
  )

  private run([command = '', ...args]: readonly string[], deadline = new Deadline(DEADLINE_SECONDS)): Promise<Result> {
    return runCheck({command, args, builtIn: true, deadline}, this.surroundings.runtime)
  }

  /** A check for each subject, so that one that fails hides no other. They take turns, and so need one worker. */
  private async each<Subject, Item>(
    subjects: readonly Subject[],
    lineOf: (subject: Subject) => string[],
    itemsOf: (subject: Subject, metric: Metric) => Item[],
  ): Promise<Measured<Item>> {
    const deadline = new Deadline(DEADLINE_SECONDS)
    const parts: Measured<Item>[] = []
    for (const subject of subjects) {
      const result = await this.run(lineOf(subject), deadline)
      parts.push(
        measured(
          result,
          result.metrics.flatMap((metric) => itemsOf(subject, metric)),
        ),
      )
    }
    return {items: parts.flatMap(({items}) => items), fault: parts.find(({fault}) => fault)?.fault}
  }

  private async withTrend(name: string, used: number, free: number | undefined): Promise<DriveFigures | undefined> {
    if (free === undefined) return undefined
    const {host, history} = this.surroundings.runtime
    // A history of its own, since a check's trend-window decides how long that of the check is kept.
    const context = {host, findings: new Findings(false), history: (series: string) => history(`page ${series}`)}
    const space = {total: used + free, free, userFree: free}
    const {rate, secondsUntilFull, spanSeconds} = await trendOf(name, space, TREND_SECONDS, context)
    return {name, used, total: used + free, bytesPerDay: rate, secondsUntilFull, spanSeconds}
  }
}
