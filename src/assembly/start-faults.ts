// Finds what would keep the agent from starting, without starting it or writing anything.
import {once} from 'node:events'
import {createServer, isIP} from 'node:net'
import {HOST_NAME} from '../agent/allowed-hosts'
import {namedCredentials} from '../agent/certificate'
import {speaksTls, whyUnusable} from '../agent/listener-settings'
import {isAnswered, isEveryAddress, localAddressOf} from '../agent/port-in-use'
import {contextFor} from '../agent/service'
import {errorCode, messageOf, reasonOf} from '../common/errors'
import {keyOf} from '../config/fields'
import type {LoadedSettings, Settings} from '../config/settings'
import {type ConfiguredListener, lackOfWork, listenersOf} from './modules'

export interface Obstacle {
  readonly text: string
  /** `fault` lies in the settings or their files, and `port` in this moment. `idle` stops only the agent, not a check. */
  readonly kind: 'fault' | 'idle' | 'port'
  /** The listener that it concerns, and what of it. */
  readonly about?: {readonly subject: string; readonly area: 'certificates' | 'ports'}
  /** It stops only that listener. */
  readonly isBorne?: boolean
}

export interface StartOptions {
  /** Ports whose holder will be stopped first. */
  readonly ownPorts?: readonly number[]
  /** False where the agent is not to start now, so that a port may still be in use. */
  readonly starts?: boolean
  /** No name is resolved, and no connection is tried. */
  readonly sendsNothing?: boolean
  /** Is told of each obstacle that the agent would bear. */
  warn?(text: string): void
}

function tlsFault({section, settings}: ConfiguredListener): string | undefined {
  try {
    const credentials = namedCredentials(settings)
    contextFor(credentials, settings, section)
    // OpenSSL passes over such a file, and then trusts nobody.
    if (credentials.ca?.includes('CERTIFICATE-----') === false)
      return `The ca of [${section}] holds no PEM certificate: ${settings.authority}`
    return undefined
  } catch (error) {
    return messageOf(error).includes(`[${section}]`) ? messageOf(error) : `[${section}]: ${messageOf(error)}`
  }
}

async function bindError(bind: string, port: number): Promise<unknown> {
  const server = createServer((socket) => socket.destroy())
  try {
    await once(server.listen({port, host: bind || undefined}), 'listening')
    await once(server.close(), 'close')
    return undefined
  } catch (error) {
    return error
  }
}

function sharesPort({settings: a}: ConfiguredListener, {settings: b}: ConfiguredListener): boolean {
  const covers = (wide: string, other: string): boolean =>
    wide === other || (isEveryAddress(wide) && (wide !== '0.0.0.0' || isIP(other) !== 6))
  return a.port > 0 && a.port === b.port && (covers(a.bind, b.bind) || covers(b.bind, a.bind))
}

async function portObstacle(
  {module, name, section, settings: {bind, port}}: ConfiguredListener,
  {dialect}: Settings,
  {ownPorts = [], starts = true, sendsNothing}: StartOptions,
): Promise<Obstacle | undefined> {
  const isName = bind !== '' && !isIP(bind)
  if (isName && HOST_NAME.test(bind) && bind !== 'localhost' && sendsNothing) return undefined
  const addressError = isName && !HOST_NAME.test(bind) ? 'it is no address or name' : await bindError(bind, 0)
  if (addressError) {
    const text = `${keyOf(module.listener.group, 'bind', dialect)} of [${section}] is '${bind}', where this machine cannot listen`
    return {kind: 'fault', text: `${text}: ${reasonOf(addressError)}`}
  }
  if (port === 0 || !starts || ownPorts.includes(port)) return undefined
  const error = await bindError(bind, port)
  const mayBeShared = !error && !sendsNothing && process.platform !== 'linux'
  const isHeld = errorCode(error) === 'EADDRINUSE' || (mayBeShared && (await isAnswered(localAddressOf(bind), port)))
  const where = `The port of ${name}, ${port} on ${bind || 'all addresses'},`
  if (isHeld)
    return {kind: 'port', text: `${where} is in use: unless nscheck itself holds it, that program must stop first`}
  return error ? {kind: 'port', text: `${where} cannot be opened by this user: ${reasonOf(error)}`} : undefined
}

export async function startObstacles(settings: Settings, options: StartOptions = {}): Promise<Obstacle[]> {
  const lack = lackOfWork(settings)
  const idle = lack && (settings.passive.faults?.[0] ?? lack)
  const found: Obstacle[] = idle ? [{kind: 'idle', text: idle}] : []
  const listeners = listenersOf(settings)
  for (const [index, listener] of listeners.entries()) {
    const {name: subject, section, settings: own, isExpendable: isBorne} = listener
    const unusable = whyUnusable(subject, own)
    if (unusable) {
      found.push({kind: 'fault', text: unusable, about: {subject, area: 'ports'}, isBorne})
      continue
    }
    const tls = speaksTls(own) ? tlsFault(listener) : undefined
    if (tls) found.push({kind: 'fault', text: tls, about: {subject, area: 'certificates'}, isBorne})
    const rival = listeners.slice(0, index).find((other) => sharesPort(other, listener))
    const port: Obstacle | undefined = rival
      ? {kind: 'fault', text: `[${rival.section}] and [${section}] both have the port ${own.port}`}
      : await portObstacle(listener, settings, options)
    if (port) found.push({...port, about: {subject, area: 'ports'}, isBorne})
  }
  return found
}

/** Why the service would not start on these settings, a sentence for each cause. */
export async function startFaults({settings}: LoadedSettings, options: StartOptions = {}): Promise<string[]> {
  const obstacles = await startObstacles(settings, options)
  for (const {text, isBorne} of obstacles) if (isBorne) options.warn?.(text)
  return obstacles.filter(({isBorne}) => !isBorne).map(({text}) => text)
}
