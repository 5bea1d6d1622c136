import type {IncomingMessage} from 'node:http'
import {type HttpAnswer, type HttpPeer, serveHttp} from '../../agent/http'
import type {Insight} from '../../agent/insight'
import type {Surroundings} from '../../agent/remote-call'
import type {Reply} from '../../agent/reply'
import type {Serve} from '../../agent/service'
import {keyOf} from '../../config/fields'
import {hasTrait} from '../../config/release-traits'
import {forbidden, HttpError} from './answers'
import {Door} from './door'
import {Logins} from './logins'
import {Readings} from './readings'
import {MOST_URL_BYTES, readRequest, type WebRequest} from './request'
import {dispatch} from './router'
import {refuseConfiguration} from './routes/administrative'
import {isWebShut, WEB, type WebSettings} from './settings'
import {Tokens} from './tokens'

const POLICY = [
  "default-src 'none'",
  ...['script', 'style', 'img', 'connect'].map((kind) => `${kind}-src 'self'`),
  ...['base-uri', 'form-action', 'frame-ancestors', 'trusted-types'].map((name) => `${name} 'none'`),
  "require-trusted-types-for 'script'",
].join('; ')

const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': POLICY,
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
}

/** A reload logs nobody out, and lifts no block. */
const lasting = new WeakMap<Insight, readonly [Logins, Tokens]>()

export function openWeb(settings: WebSettings, given: Surroundings): Serve {
  const {insight, runtime} = given
  const {dialect, checks} = given.settings
  if (!lasting.has(insight)) lasting.set(insight, [new Logins(), new Tokens()])
  const door = new Door(settings, dialect, hasTrait(checks.release, 'firstWebServer'), ...lasting.get(insight)!)
  const surroundings = {...given, runtime: {...runtime, gate: refuseConfiguration}}
  const readings = new Readings(given)
  if (isWebShut(settings)) given.log.warn(`Web: nobody can log in until a password is set in [${WEB[dialect]}]`)

  function refuseEarly({url = ''}: IncomingMessage, {address, origin}: WebRequest, {refusal}: HttpPeer): void {
    // The listener has logged that.
    if (refusal === 'address')
      throw forbidden(`the address ${address} is not in ${keyOf(WEB, 'allowedHosts', dialect)}`, '')
    if (refusal === 'plain text')
      throw new HttpError(
        400,
        `This port speaks HTTPS: use ${origin.replace('http', 'https')}/`,
        'it speaks plain HTTP where TLS is on',
      )
    if (url.length > MOST_URL_BYTES) throw new HttpError(414, `A URL may have at most ${MOST_URL_BYTES} bytes`)
  }

  async function respond(message: IncomingMessage, peer: HttpPeer): Promise<HttpAnswer | Reply<HttpAnswer>> {
    const {complain} = peer
    try {
      const request = readRequest(message)
      refuseEarly(message, request, peer)
      return await dispatch({request, settings, surroundings, door, readings, complain})
    } catch (error) {
      if (!(error instanceof HttpError)) throw error
      if (error.forLog) complain(`refused, as ${error.forLog}`)
      return error.answer
    }
  }

  return serveHttp(settings, async (message, peer) => {
    const answered = await respond(message, peer)
    const {content, settle} = 'content' in answered ? answered : {content: answered, settle: undefined}
    return {content: {...content, headers: {...HEADERS, ...content.headers}}, settle}
  })
}
