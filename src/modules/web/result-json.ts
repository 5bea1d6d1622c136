// A result in the three shapes of NSClient++. Every plugin needs one line, with a `perf` that is there and numeric.
import {limitJson} from '../../output/json'
import {formatPerfdata, graphedLabel} from '../../output/perfdata'
import {pluginText} from '../../output/plugin-text'
import {type Metric, type Result, STATUS_WORDS} from '../../output/result'

const messageOf = (result: Result): string =>
  result.keepsBar ? pluginText(result) : [result.message, ...(result.notes ?? [])].join('\n')

const metricsOf = ({metrics, keepsBar}: Result): readonly Metric[] => (keepsBar ? [] : metrics)

/** What a script printed after its bar may be no perfdata at all, and Centreon would graph it as 0. */
const entriesOf = (result: Result): Metric[] =>
  metricsOf(result).filter(({written}) => written?.includes('=') !== false)

/** JSON has no infinity, and Icinga's plugin aborts on a null. */
const finite = <Value>(value: Value): Value | undefined =>
  typeof value === 'number' && !Number.isFinite(value) ? undefined : value

function valuesOf({value, unit, warning, critical, min, max}: Metric): Record<string, number | string | undefined> {
  return {
    value: finite(value) ?? 'U',
    unit,
    warning: finite(limitJson(warning)),
    critical: finite(limitJson(critical)),
    minimum: finite(min),
    maximum: finite(max),
  }
}

function legacyEntry(metric: Metric): object {
  const values = valuesOf(metric)
  const isWhole = [metric.value, ...Object.values(values)].every(
    (one) => typeof one !== 'number' || Number.isSafeInteger(one),
  )
  return {alias: graphedLabel(metric), [isWhole ? 'int_value' : 'float_value']: values}
}

/** For `/query/NAME`. */
export function legacyJson(command: string, result: Result): string {
  const line = {message: messageOf(result), perf: entriesOf(result).map(legacyEntry)}
  return JSON.stringify({payload: [{command, result: STATUS_WORDS[result.status], lines: [line]}]})
}

/** For `execute`. The text is joined by hand, as an object would move labels that are numbers to the front. */
export function executeJson(command: string, result: Result): string {
  const byLabel = new Map(entriesOf(result).map((metric) => [graphedLabel(metric), valuesOf(metric)]))
  const perf = [...byLabel].map((pair) => pair.map((part) => JSON.stringify(part)).join(':')).join(',')
  const line = `{"message":${JSON.stringify(messageOf(result))},"perf":{${perf}}}`
  return `{"command":${JSON.stringify(command)},"result":${result.status},"lines":[${line}]}`
}

/** For `execute_nagios`. */
export function nagiosJson(command: string, result: Result): string {
  const line = {message: messageOf(result), perf: formatPerfdata(metricsOf(result))}
  return JSON.stringify({command, result: STATUS_WORDS[result.status], lines: [line]})
}
