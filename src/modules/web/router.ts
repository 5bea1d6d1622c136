import type {HttpAnswer} from '../../agent/http'
import {asUser} from '../../agent/remote-call'
import type {Reply} from '../../agent/reply'
import {abridge} from '../../output/text'
import {forbidden, HttpError} from './answers'
import {decoded} from './request'
import type {OpenCall, Route} from './route'
import {AGENT_ROUTES} from './routes/agent'
import {whyAdministrative} from './routes/administrative'
import {FILE_ROUTES} from './routes/files'
import {LOG_ROUTES} from './routes/logs'
import {METRICS_ROUTES} from './routes/metrics'
import {PAGE_ROUTES} from './routes/page'
import {QUERY_ROUTES} from './routes/queries'
import {SESSION_ROUTES} from './routes/sessions'

export const ROUTES = [
  QUERY_ROUTES,
  SESSION_ROUTES,
  AGENT_ROUTES,
  LOG_ROUTES,
  METRICS_ROUTES,
  PAGE_ROUTES,
  FILE_ROUTES,
].flat()

const MATCHERS = ROUTES.map((route): [RegExp, Route] => {
  const pattern = route.path.replaceAll('.', '\\.').replace('/vN', '/v[12]').replace(/:\w+/g, '([^/]+)')
  return [new RegExp(`^${pattern}$`), route]
})

export type Arrival = Omit<OpenCall, 'api' | 'parts'>

function notFound({request: {method, path}}: Arrival): HttpError {
  const [, prefix, rest = ''] = /^(\/api\/v[12]\/[^/]+)(.*)$/s.exec(path) ?? [undefined, path]
  const isKnown = MATCHERS.some(([pattern]) => pattern.test(prefix))
  return new HttpError(
    404,
    isKnown ? `invalid handler for "${abridge(`${method}:${rest}`, 200)}" in ${prefix}` : 'Document not found',
  )
}

/** It rejects with an HttpError for whatever is refused. */
export async function dispatch(arrival: Arrival): Promise<HttpAnswer | Reply<HttpAnswer>> {
  const {request, door, surroundings} = arrival
  const {method, path, origin} = request
  const administrative = whyAdministrative(method, path)
  if (administrative) throw forbidden(administrative)
  const [pattern, route] =
    MATCHERS.find(([one, {methods = ['GET']}]) => one.test(path) && methods.includes(method)) ?? []
  if (!pattern || !route) throw notFound(arrival)

  const parts = pattern.exec(path)!.slice(1).map(decoded)
  const call = {...arrival, parts, api: `${origin}/api/${path.startsWith('/api/v1') ? 'v1' : 'v2'}`}
  if (!route.needs) return route.answer(call)
  const visitor = await door.visitorOf(request)
  door.require(visitor.user, route.needs)
  return route.answer({...call, ...visitor, surroundings: asUser(surroundings, visitor.user.name)})
}
