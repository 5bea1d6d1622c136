// Opens a connection to an NRPE agent, however old its TLS.
import {constants} from 'node:crypto'
import {connect, isIP} from 'node:net'
import type {Duplex} from 'node:stream'
import {connect as connectTls, type ConnectionOptions, DEFAULT_CIPHERS} from 'node:tls'
import {clientCredentials} from '../../agent/client-credentials'
import type {Deadline} from '../../common/deadline'
import {CheckError, errorCode, messageOf} from '../../common/errors'
import type {NrpeTarget} from './call'

/** What an agent does that knows only version 2, or that does not admit this host. */
export class NotAnswered extends CheckError {}

/** The errors for a Diffie-Hellman group that is too small. Later releases of OpenSSL give the second. */
const SMALL_GROUP = /DH_|SECURITY_BITS/

export const isHangUp = (error: Error): boolean => ['ECONNRESET', 'EPIPE'].includes(errorCode(error) ?? '')

async function tlsOptions(target: NrpeTarget): Promise<ConnectionOptions> {
  const {host, insecure, authority} = target
  return {
    ...(await clientCredentials(target)),
    rejectUnauthorized: authority !== undefined,
    servername: isIP(host) ? undefined : host,
    // Where no certificate is checked, an anonymous suite gives nothing away, and most agents have no other.
    ...(authority === undefined && {ciphers: 'HIGH:!eNULL:!MD5:!PSK:!SRP:+aNULL:@SECLEVEL=0'}),
    // An OpenSSL from before 2010 does not announce secure renegotiation, and is otherwise refused for that.
    ...(insecure
      ? {minVersion: 'TLSv1', minDHSize: 512, secureOptions: constants.SSL_OP_LEGACY_SERVER_CONNECT}
      : {minVersion: 'TLSv1.2'}),
  }
}

export const placeOfAgent = ({host, port}: Pick<NrpeTarget, 'host' | 'port'>): string => `${host} port ${port}`

/** The error for a connection that failed, or with no `error` was closed, before any answer. */
export function connectionFault(where: string, error?: Error & {reason?: string}): CheckError {
  const code = errorCode(error) ?? ''
  if (!error || isHangUp(error)) {
    const hint = 'is this host among its allowed hosts, and is TLS on at both ends or at neither?'
    return new NotAnswered(`Socket error: ${where} closed the connection without an answer: ${hint}`)
  }
  const isTls = !('syscall' in error)
  const reason = code === 'ECONNREFUSED' ? 'the connection was refused' : (error.reason ?? messageOf(error))
  const hint =
    SMALL_GROUP.test(code) || /UNSUPPORTED_PROTOCOL|PROTOCOL_VERSION|LEGACY_RENEG/.test(code)
      ? ' (an old agent needs --insecure)'
      : ''
  return new CheckError(`${isTls ? 'SSL Socket' : 'Socket'} error: ${where}: ${reason}${hint}`)
}

/** The last two get round a Diffie-Hellman group that OpenSSL finds too small. */
type Way = 'openssl' | 'anonymous' | 'without groups'

/** By agent, so that not every query starts with a handshake that fails. */
const knownWays = new Map<string, Way>()

async function socketFor(target: NrpeTarget, way: Way): Promise<Duplex> {
  const {host, port} = target
  if (!target.tls) return connect({host, port})
  if (way === 'anonymous') return new (await import('./anonymous-tls')).AnonymousTls(connect({host, port}))
  const options = await tlsOptions(target)
  const ciphers = way === 'openssl' ? options.ciphers : `${options.ciphers ?? DEFAULT_CIPHERS}:!kDHE`
  return connectTls({host, port, ...options, ciphers})
}

async function open(target: NrpeTarget, way: Way, deadline: Deadline): Promise<Duplex> {
  const socket = await socketFor(target, way)
  const ready = new Promise<Duplex>((resolve, reject) => {
    const fail = (error?: Error): void =>
      reject(Object.assign(connectionFault(placeOfAgent(target), error), {cause: error}))
    socket.once(target.tls ? 'secureConnect' : 'connect', () => resolve(socket))
    socket.on('error', fail).on('close', () => fail())
  })
  return deadline.race(ready).catch((error: unknown) => {
    socket.destroy()
    throw error
  })
}

/** A connection that is ready for a query. */
export async function connectAgent(target: NrpeTarget, deadline: Deadline): Promise<Duplex> {
  const key = JSON.stringify([target.host, target.port, target.insecure, target.authority])
  const known = knownWays.get(key)
  const attempt = (way: Way): Promise<Duplex | undefined> => open(target, way, deadline).catch(() => undefined)
  const again = known && (await attempt(known))
  if (again) return again
  knownWays.delete(key)
  try {
    return await open(target, 'openssl', deadline)
  } catch (error) {
    if (!target.insecure || !SMALL_GROUP.test(errorCode((error as Error).cause) ?? '')) throw error
  }
  for (const way of ['without groups', ...(target.authority === undefined ? ['anonymous'] : [])] as Way[]) {
    const socket = await attempt(way)
    if (socket && knownWays.set(key, way)) return socket
  }
  const remedy =
    target.authority === undefined
      ? 'give it a larger one with its dh setting'
      : 'an agent with no certificate cannot go with --ca'
  throw new CheckError(`SSL Socket error: ${placeOfAgent(target)}: its Diffie-Hellman group is too small (${remedy})`)
}
