import {LABEL_CHARACTERS} from './limits'
import {decimal} from './numbers'
import type {Limit, Metric} from './result'
import {defuse, head} from './text'

export function mapLimit(limit: Limit | undefined, convert: (value: number) => number): Limit | undefined {
  if (limit === undefined) return undefined
  if (typeof limit === 'number') return convert(limit)
  const end = (value?: number): number | undefined => (value === undefined ? undefined : convert(value))
  return {low: end(limit.low), high: end(limit.high), inside: limit.inside}
}

/** The numbers in a limit, for choosing a unit. The 0 at which a range starts by default is not one. */
export function limitNumbers(limit: Limit | undefined): number[] {
  if (limit === undefined) return []
  if (typeof limit === 'number') return [limit]
  return [limit.low, limit.high].filter((end): end is number => Boolean(end))
}

/** NSClient++ writes 0 for a limit that is not set, and graphs have been built on that. */
export function formatLimit(limit: Limit = 0): string {
  if (typeof limit === 'number') return decimal(limit)
  const high = limit.high === undefined ? '' : decimal(limit.high)
  const low = limit.low === undefined ? '~:' : limit.low === 0 && high ? '' : `${decimal(limit.low)}:`
  return (limit.inside ? '@' : '') + low + high
}

/** The label under which a graph is kept. */
export const graphedLabel = ({label, written}: Metric): string =>
  written === undefined ? head(defuse(label || '_'), LABEL_CHARACTERS).replaceAll('=', '_') : label

export function formatMetric(metric: Metric): string {
  if (metric.written !== undefined) return metric.written
  const fields = [decimal(metric.value) + metric.unit, formatLimit(metric.warning), formatLimit(metric.critical)]
  if (metric.min !== undefined || metric.max !== undefined) {
    fields.push(metric.min === undefined ? '' : decimal(metric.min))
  }
  if (metric.max !== undefined) fields.push(decimal(metric.max))
  return `'${graphedLabel(metric).replaceAll("'", "''")}'=${fields.join(';')}${metric.classic ? ';' : ''}`
}

export const formatPerfdata = (metrics: readonly Metric[]): string => metrics.map(formatMetric).join(' ')
