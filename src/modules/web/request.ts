// A request, as the routes see it.
import type {IncomingHttpHeaders, IncomingMessage} from 'node:http'
import {TLSSocket} from 'node:tls'
import {originOf} from '../../common/origin'

export const MOST_URL_BYTES = 32_768

/** The value is absent where there is no `=`. */
export type Parameter = readonly [key: string, value?: string]

export interface WebRequest {
  readonly method: string
  /** Not decoded, and without a final `/`. */
  readonly path: string
  /** In order, with repeats. */
  readonly parameters: readonly Parameter[]
  readonly headers: IncomingHttpHeaders
  /** `https://host:port`, as the caller named it. */
  readonly origin: string
  readonly address: string
}

/** A `%` without two hex digits stays as it is. Node hands over bytes as Latin-1. */
export const decoded = (text: string): string =>
  Buffer.from(
    text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16))),
    'latin1',
  ).toString()

export function parametersOf(query: string): Parameter[] {
  return query
    .split('&')
    .filter(Boolean)
    .map((piece) => {
      const [key = '', value] = piece.replaceAll('+', ' ').split(/=(.*)/s, 2)
      return value === undefined ? [decoded(key)] : [decoded(key), decoded(value)]
    })
}

export const parameter = ({parameters}: WebRequest, name: string): string | undefined =>
  parameters.find(([key]) => key === name)?.[1]

export const header = ({headers}: Pick<WebRequest, 'headers'>, name: string): string | undefined =>
  headers[name]?.toString()

function calledOrigin({headers: {host = ''}, socket}: IncomingMessage): string {
  const isTls = socket instanceof TLSSocket
  if (/^(?:[\w.-]{1,255}|\[[\da-f:.]{2,45}\])(?::\d{1,5})?$/i.test(host)) return `${isTls ? 'https' : 'http'}://${host}`
  return originOf(socket.localAddress ?? '', socket.localPort, isTls)
}

export function readRequest(message: IncomingMessage): WebRequest {
  const {socket, headers, url = '', method = ''} = message
  // Through a proxy, the target may begin with the origin.
  const [path = '', query = ''] = url.replace(/^https?:\/\/[^/?]*/i, '').split(/\?(.*)/s, 2)
  return {
    method: (header(message, 'x-http-method-override') ?? method).toUpperCase(),
    path: path.replace(/\/$/, ''),
    parameters: parametersOf(query),
    headers,
    origin: calledOrigin(message),
    address: socket.remoteAddress?.replace(/^::ffff:/, '') ?? '',
  }
}
