import type {Load} from '../../../checks/cpu/load'
import {percentOf, round} from '../../../output/numbers'
import {formatDate, formatDuration} from '../../../output/times'
import {json} from '../answers'
import {type Call, guarded, type Route} from '../route'

/** A group such as `system.cpu`, a key within it, and the reading. */
export type Figure = readonly [group: string, key: string, value: number | string]

const figures = (group: string, prefix: string, values: Record<string, number | string>): Figure[] =>
  Object.entries(values).map(([key, value]) => [group, prefix + key, value])

function cpuFigures(name: string, {user, system, idle}: Load): Figure[] {
  const shares = Object.entries({idle, user, kernel: system, total: user + system})
  return shares.map(([key, value]) => ['system.cpu', `${name}.${key}`, round(value, 2)])
}

function memoryFigures(type: string, used: number, total: number): Figure[] {
  const share = total > 0 ? Math.round(percentOf(used, total)) : 0
  return figures('system.mem', `${type}.`, {total, used, avail: total - used, '%': share})
}

/** What could not be read is left out, and logged. */
async function snapshot({readings, surroundings: {runtime, insight, log}}: Call): Promise<Figure[]> {
  const {host} = runtime
  const isWindows = host.system === 'windows'
  const [load, memory, counters] = await Promise.all([readings.load(), readings.memory(), readings.counters()])
  for (const {fault} of [memory, counters]) if (fault) log.warn(`Web: some metrics are left out: ${fault}`)
  const memoryNames: Record<string, string> = {committed: 'commited', ...(isWindows && {swap: 'page'})}
  const seconds = Math.floor(host.uptime())
  const runs = [...(insight.answers?.runs ?? [])]
  const jobs = (areScheduled: boolean): number =>
    runs.reduce((sum, [module, count]) => sum + ((module === 'Scheduler') === areScheduled ? count : 0), 0)
  return [
    ...(load ? cpuFigures('total', load.total) : []),
    ...(load?.cores ?? []).flatMap(([core, own]) => cpuFigures(`core${isWindows ? ' ' : '_'}${core}`, own)),
    ...memory.items.flatMap(({type, used, total}) => memoryFigures(memoryNames[type] ?? type, used, total)),
    ...figures('system.uptime', '', {
      'ticks.raw': seconds,
      'boot.raw': seconds,
      uptime: formatDuration(seconds),
      boot: formatDate(host.now() - seconds * 1000, 'local'),
    }),
    ...counters.items.map(([name, value]): Figure => ['system.metrics', name, value]),
    ...figures('scheduler', '', {
      jobs: jobs(true),
      queue: insight.queues().reduce((sum, {waiting}) => sum + waiting, 0),
    }),
    ...figures('workers', '', {jobs: jobs(false)}),
  ]
}

function nested(all: readonly Figure[]): object {
  type Tree = Record<string, unknown>
  const root: Tree = {}
  for (const [group, key, value] of all) {
    const node = group.split('.').reduce((parent, name) => (parent[name] ??= Object.create(null)) as Tree, root)
    node[key] = value
  }
  return root
}

/** All are untyped, as Prometheus keeps names that end in `_total` for counters. */
export function prometheusText(all: readonly Figure[]): string {
  const taken = new Set<string>()
  const families = all.map(([group, key, value]) => {
    if (typeof value !== 'number' || !Number.isFinite(value)) return ''
    const plain = `${group}_${key}`.replaceAll('%', 'percent').replace(/\W/g, '_')
    let name = plain
    for (let nth = 2; taken.has(name); nth++) name = `${plain}_${nth}`
    taken.add(name)
    const help = `${group}.${key}`.replaceAll('\\', '\\\\').replaceAll('\n', ' ')
    return `# HELP ${name} ${help}\n# TYPE ${name} untyped\n${name} ${value}\n`
  })
  return families.join('')
}

export const METRICS_ROUTES: readonly Route[] = [
  guarded('/api/vN/metrics', 'metrics.list', async (call) =>
    json(Object.fromEntries((await snapshot(call)).map(([group, key, value]) => [`${group}.${key}`, value]))),
  ),
  guarded('/api/vN/openmetrics', 'openmetrics.list', async (call) => ({
    code: 200,
    type: 'text/plain; version=0.0.4',
    body: prometheusText(await snapshot(call)),
  })),
  guarded('/metrics', 'legacy', async (call) => json(nested(await snapshot(call)))),
]
