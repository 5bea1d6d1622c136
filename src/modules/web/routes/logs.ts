import type {HttpAnswer} from '../../../agent/http'
import type {LogEntry} from '../../../agent/kept-log'
import {splitList} from '../../../config/values'
import {formatDate} from '../../../output/times'
import {HttpError, json} from '../answers'
import {parameter} from '../request'
import {type Call, guarded, type Route} from '../route'

const [LEAST_PER_PAGE, MOST_PER_PAGE] = [2, 500]

function wholeNumber({request}: Call, name: string, usual: number, least = 0, most = Number.MAX_SAFE_INTEGER): number {
  const text = parameter(request, name) ?? String(usual)
  if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > most) throw new HttpError(400, 'Invalid request')
  return Number(text)
}

/** NSClient++ names the line of its source. */
function entryJson({time, level, text}: LogEntry, levelMember = 'level'): object {
  return {
    file: 'nscheck',
    line: 0,
    [levelMember]: level,
    date: formatDate(time, 'local', '%Y-%b-%d %H:%M:%S'),
    message: text,
  }
}

function pageOf(call: Call, since?: number): HttpAnswer {
  const {request, surroundings} = call
  const levels = splitList(parameter(request, 'level') ?? '')
  const [page, size] = [
    wholeNumber(call, 'page', 1, 1),
    wholeNumber(call, 'per_page', 10, LEAST_PER_PAGE, MOST_PER_PAGE),
  ]
  const all = surroundings.log.kept.entries.filter(
    ({index, level}) => index > (since ?? 0) && (levels.length === 0 || levels.includes(level)),
  )
  const entries = all.slice((page - 1) * size, page * size)
  const last = Math.max(1, Math.ceil(all.length / size))
  const kept = {...(levels.length > 0 && {level: levels.join(',')}), ...(since !== undefined && {since: `${since}`})}
  const link = (to: number, relation: string): string =>
    `<${request.origin}${request.path}?${new URLSearchParams({page: `${to}`, per_page: `${size}`, ...kept})}>; rel="${relation}"`
  return json(
    entries.map((entry) => entryJson(entry)),
    {
      Link: [...(page < last ? [link(page + 1, 'next')] : []), link(last, 'last')].join(', '),
      ...{'X-Pagination-Count': all.length, 'X-Pagination-Page': page, 'X-Pagination-Limit': size},
      ...(since !== undefined && {'X-Log-Index': entries.at(-1)?.index ?? since}),
    },
  )
}

function messages(call: Call): HttpAnswer {
  const position = wholeNumber(call, 'pos', 0)
  const entries = call.surroundings.log.kept.entries.filter(({index}) => index > position)
  return json({log: {data: entries.map((entry) => entryJson(entry, 'type')), pos: entries.at(-1)?.index ?? position}})
}

export const LOG_ROUTES: readonly Route[] = [
  guarded('/api/vN/logs', 'logs.list', (call) => pageOf(call)),
  guarded('/api/vN/logs/since', 'logs.list', (call) => pageOf(call, wholeNumber(call, 'since', 0))),
  guarded('/api/vN/logs/status', 'logs.list', ({surroundings: {log}}) =>
    json({errors: log.kept.errors, last_error: log.kept.lastError}),
  ),
  guarded('/log/status', 'legacy', ({surroundings: {log}}) =>
    json({status: {count: log.kept.errors, error: log.kept.lastError}}),
  ),
  guarded('/log/messages', 'legacy', messages),
]
