import type {Socket} from 'node:net'
import type {SecureContext} from 'node:tls'
import {CheckError, messageOf} from '../common/errors'
import type {Dialect} from '../config/dialect'
import {keyOf, switchAdvice} from '../config/fields'
import type {StateStore} from '../state/store'
import {AllowedHosts} from './allowed-hosts'
import {credentialsFor} from './certificate'
import {type ListenerGroup, type ListenerSettings, speaksTls} from './listener-settings'
import type {Log} from './log'
import {type Credentials, serverContext} from './tls'

/** Why a connection will get no service: its host is not allowed, or it lacks TLS. */
export type Refusal = 'address' | 'plain text'

/** Takes over a connection. `complain` logs a problem with that peer. Only a listener for people gets a `refusal`. */
export type Serve = (socket: Socket, complain: (problem: string) => void, refusal?: Refusal) => void

/** All that a listener needs to take connections. A reload swaps it for another. */
export interface Service {
  /** The protocol, for the log. */
  readonly name: string
  readonly settings: ListenerSettings
  /** Settings as the file in use would have them, for the log. */
  readonly names: Readonly<Record<'allowedHosts' | 'clientCertificate' | 'insecure' | 'tlsOff', string>>
  readonly allowedHosts: AllowedHosts
  readonly tls?: SecureContext
  readonly isForPeople?: boolean
  readonly serve: Serve
}

export function contextFor(credentials: Credentials, settings: ListenerSettings, section: string): SecureContext {
  try {
    return serverContext(credentials, settings)
  } catch (error) {
    const files = credentials.cert === undefined ? [] : [settings.certificate, settings.certificateKey].filter(Boolean)
    const used = [...files, ...(settings.ciphers && !settings.insecure ? [`ciphers ${settings.ciphers}`] : [])]
    const fault = `The certificate, key or ciphers of [${section}] cannot be used: ${messageOf(error)}`
    throw new CheckError(`${fault} (${used.join(', ')})`)
  }
}

export async function prepareService(
  protocol: Pick<Service, 'isForPeople' | 'name' | 'serve' | 'settings'> & {group: ListenerGroup; dialect: Dialect},
  state: StateStore,
  log: Log,
): Promise<Service> {
  const {name, settings, serve, group, dialect, isForPeople} = protocol
  const names = {
    allowedHosts: keyOf(group, 'allowedHosts', dialect),
    clientCertificate: keyOf(group, 'clientCertificate', dialect),
    insecure: switchAdvice(group, 'insecure', true, dialect),
    tlsOff: switchAdvice(group, 'tls', false, dialect),
  }
  const allowedHosts = new AllowedHosts(settings.allowedHosts, {
    cache: settings.cacheAllowedHosts,
    key: names.allowedHosts,
    warn: log.warn,
  })
  if (allowedHosts.admitsEveryone) log.warn(`${name}: ${names.allowedHosts} is empty, so every host may connect`)
  const plain = {name, settings, names, allowedHosts, serve, isForPeople}
  if (!speaksTls(settings)) return plain

  if (settings.insecure) {
    const remedy = switchAdvice(group, 'insecure', false, dialect)
    log.warn(`${name} also accepts TLS 1.0 and anonymous Diffie-Hellman, for NRPE 2.x clients; ${remedy} ends that`)
  }
  const credentials = await credentialsFor(settings, state, log)
  return {...plain, tls: contextFor(credentials, settings, group[dialect])}
}
