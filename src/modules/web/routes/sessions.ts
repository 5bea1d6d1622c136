import type {HttpAnswer} from '../../../agent/http'
import {ADMIN} from '../accounts'
import {forbidden, json} from '../answers'
import {ANONYMOUS} from '../door'
import {header, parameter} from '../request'
import {type Call, guarded, open, type OpenCall, type Route} from '../route'
import {WEB} from '../settings'

/** A token gets no successor, or it would never end. */
function logIn({user, token, door}: Call): HttpAnswer {
  if (user === ANONYMOUS) throw forbidden('a login needs a user name and a password')
  return json({user: user.name, key: token ?? door.tokens.issue(user)})
}

function logOut({token, door}: Call): HttpAnswer {
  if (token) door.tokens.end(token)
  return json({status: 'ok'})
}

/** The routes of 0.5 that take credentials in the URL. */
function oldRoute(path: string, answer: (call: OpenCall) => HttpAnswer | Promise<HttpAnswer>): Route {
  const key = `${WEB.fields.legacyAgents.modern[0]} in [${WEB.modern}]`
  const message = `${path} is only for the clients in ${key}; use /api/v2/login`
  return open(
    path,
    async (call) =>
      call.door.trustsUrlOf(call.request) ? answer(call) : {...json({status: 'error', message}), code: 410},
    ['GET', 'POST'],
  )
}

export const SESSION_ROUTES: readonly Route[] = [
  guarded('/api/vN/login', 'login.get', logIn),
  guarded('/api/vN/login', 'login.get', logOut, ['DELETE']),
  oldRoute('/auth/token', async ({request, door}) => {
    const inUrl = parameter(request, 'password')
    const password = inUrl === undefined ? Buffer.from(header(request, 'password') ?? '', 'latin1') : Buffer.from(inUrl)
    const token = door.tokens.issue(await door.logIn(request, ADMIN, password))
    return json({status: 'ok', 'auth token': token}, {__TOKEN: token})
  }),
  oldRoute('/auth/logout', ({request, door}) => {
    door.tokens.end(parameter(request, 'token') ?? '')
    return json({status: 'ok', 'auth token': ''})
  }),
]
