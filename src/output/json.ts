import {formatLimit, formatPerfdata} from './perfdata'
import {type Limit, type Result, STATUS_WORDS} from './result'

export const limitJson = (limit?: Limit): number | string | undefined =>
  typeof limit === 'object' ? formatLimit(limit) : limit

/** The shape that `--json` prints. Members may be added in later releases, but none changes or goes. */
export function resultJson(command: string, result: Result): Record<string, unknown> {
  const {explanation} = result
  return {
    command,
    status: STATUS_WORDS[result.status],
    code: result.status,
    message: result.message,
    perfdata: formatPerfdata(result.metrics),
    metrics: result.metrics.map(({label, value, unit, warning, critical, min, max}) => ({
      label,
      value,
      unit,
      warning: limitJson(warning),
      critical: limitJson(critical),
      min,
      max,
    })),
    notes: result.notes ?? [],
    spans: result.spans,
    explanation: explanation && {
      ...explanation,
      understood: explanation.understood.map(([name, value]) => ({name, value})),
      items: explanation.items.map((item) => ({
        ...item,
        status: item.status === undefined ? undefined : STATUS_WORDS[item.status],
      })),
    },
  }
}
