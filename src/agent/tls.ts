import {constants, getDiffieHellman} from 'node:crypto'
import {createSecureContext, DEFAULT_CIPHERS, type SecureContext, type TLSSocket} from 'node:tls'
import {errorCode, messageOf} from '../common/errors'
import type {ListenerSettings} from './listener-settings'

/** The 2048-bit group of RFC 3526, as PEM. Left to choose, OpenSSL gives an anonymous suite 1024 or 3072 bits. */
function dhParameters(): string {
  const prime = getDiffieHellman('modp14').getPrime()
  // SEQUENCE { INTEGER prime, INTEGER 2 }
  const der = Buffer.concat([Buffer.from('308201080282010100', 'hex'), prime, Buffer.from('020102', 'hex')])
  return `-----BEGIN DH PARAMETERS-----\n${der.toString('base64').replace(/.{64}/g, '$&\n')}\n-----END DH PARAMETERS-----\n`
}

const TLS_1_3_CIPHERS = DEFAULT_CIPHERS.split(':').filter((name) => name.startsWith('TLS_'))

export interface Credentials {
  readonly cert?: string
  readonly key?: string
  /** Who signs the certificates of clients. */
  readonly ca?: string
}

export function serverContext(
  credentials: Credentials,
  settings: Pick<ListenerSettings, 'ciphers' | 'insecure' | 'leastTlsVersion'>,
): SecureContext {
  // No monitoring client resumes a session.
  const common = {...credentials, secureOptions: constants.SSL_OP_NO_TICKET}
  if (settings.insecure) {
    const ciphers = [...TLS_1_3_CIPHERS, 'HIGH:ADH:!eNULL:!MD5:+aNULL:@SECLEVEL=0'].join(':')
    return createSecureContext({
      ...common,
      minVersion: 'TLSv1',
      ciphers,
      dhparam: dhParameters(),
      honorCipherOrder: true,
    })
  }
  const ciphers = settings.ciphers ? [...TLS_1_3_CIPHERS, settings.ciphers, '!aNULL:!eNULL'].join(':') : undefined
  return createSecureContext({
    ...common,
    ciphers,
    minVersion: settings.leastTlsVersion === 'TLSv1.3' ? 'TLSv1.3' : 'TLSv1.2',
  })
}

/** Why a client's certificate does not do, once the handshake is over; or nothing. */
export function clientCertificateProblem(socket: TLSSocket, isRequired: boolean): string | undefined {
  if (!socket.getPeerX509Certificate()) return isRequired ? 'it showed no certificate' : undefined
  // Only tls.Server asks OpenSSL for its verdict, and that would start TLS before the host is known to be allowed.
  const error = (socket as unknown as {ssl: {verifyError(): Error | null}}).ssl.verifyError()
  return error ? `its certificate is not trusted (${error.message})` : undefined
}

/** A browser that was told to accept a self-signed certificate still breaks off each first handshake so. */
export const isDistrust = (error: unknown): boolean => /ALERT_CERTIFICATE_UNKNOWN$/.test(errorCode(error) ?? '')

/** Which side lacked what, for a TLS error; nothing for an ordinary broken connection. */
export function tlsProblem(error: unknown, advice: {tlsOff: string; insecure: string}): string | undefined {
  const code = errorCode(error) ?? ''
  const legacy = `for NRPE 2.x clients, set ${advice.insecure} or use --insecure`
  const faults: Record<string, string> = {
    ERR_SSL_WRONG_VERSION_NUMBER: `it speaks plain text where TLS is on: switch TLS on in the client, or set ${advice.tlsOff}`,
    ERR_SSL_UNSUPPORTED_PROTOCOL: `it offers only a TLS version that is too old; ${legacy}`,
    ERR_SSL_NO_SHARED_CIPHER: `it offers no cipher that is allowed here; ${legacy}`,
  }
  return (
    faults[code] ??
    (code.startsWith('ERR_SSL_') ? `TLS failed: ${(error as {reason?: string}).reason ?? messageOf(error)}` : undefined)
  )
}
