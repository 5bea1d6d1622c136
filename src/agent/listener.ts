import {once} from 'node:events'
import {type AddressInfo, createServer, type Server, type Socket} from 'node:net'
import {TLSSocket} from 'node:tls'
import {CheckError, reasonOf} from '../common/errors'
import {originOf} from '../common/origin'
import {currentSystem} from '../common/system'
import {checksClients} from './listener-settings'
import type {Log} from './log'
import {isAnswered, localAddressOf} from './port-in-use'
import {transports} from './reply'
import type {Refusal, Service} from './service'
import {clientCertificateProblem, isDistrust, tlsProblem} from './tls'

export const MOST_CONNECTIONS = 4096
export const MOST_CONNECTIONS_PER_PEER = 2048
/** Connections of hosts that are not allowed, while they are told so. */
export const MOST_STRANGERS = 32
const STRANGER_MS = 5000

const TLS_HANDSHAKE = 0x16

function startTls(raw: Socket, service: Service, complain: (problem: string) => void, refusal?: Refusal): void {
  const {settings, names} = service
  const requestCert = checksClients(settings)
  const socket = new TLSSocket(raw, {isServer: true, secureContext: service.tls, requestCert})
  transports.set(socket, raw)
  const drop = (problem?: string): void => {
    if (problem) complain(problem)
    socket.destroy()
  }
  socket.on('error', (error) => drop(service.isForPeople && isDistrust(error) ? undefined : tlsProblem(error, names)))
  if (!requestCert) return service.serve(socket, complain, refusal)

  const timer = setTimeout(() => drop('it did not finish the TLS handshake'), settings.socketTimeoutSeconds * 1000)
  socket.on('close', () => clearTimeout(timer))
  socket.once('secure', () => {
    clearTimeout(timer)
    const problem = clientCertificateProblem(socket, settings.clientCertificate.includes('required'))
    if (problem) drop(`${problem}; ${names.clientCertificate} asks for one`)
    else service.serve(socket, complain, refusal)
  })
}

/** Waits for a client's first byte, and leaves it to be read again. */
function peek(raw: Socket, seconds: number, then: (firstByte: number) => void): void {
  const drop = (): void => void raw.destroy()
  const timer = setTimeout(drop, seconds * 1000)
  raw.once('end', drop).once('close', () => clearTimeout(timer))
  raw.resume().once('data', (piece: Buffer) => {
    clearTimeout(timer)
    raw.off('end', drop).pause().unshift(piece)
    then(piece[0]!)
  })
}

const urlOf = ({address, port}: AddressInfo, isTls: boolean): string =>
  `${originOf(localAddressOf(address), port, isTls)}/`

/** A TCP listener that lets only allowed hosts get as far as TLS, and a few others if people use it. */
export class Listener {
  private server?: Server
  private service?: Service
  /** By the peer's address. */
  private readonly open = new Map<string, Set<Socket>>()
  private strangers = 0

  constructor(
    private readonly log: Log,
    private readonly system = currentSystem(),
  ) {}

  /** Absent while it does not listen. */
  get port(): number | undefined {
    return (this.server?.address() as AddressInfo | null | undefined)?.port
  }

  get connections(): number {
    return [...this.open.values()].reduce((sum, {size}) => sum + size, 0)
  }

  /** Where to point a browser, while it listens. */
  get url(): string | undefined {
    const bound = this.server?.address() as AddressInfo | null | undefined
    return bound ? urlOf(bound, this.service!.tls !== undefined) : undefined
  }

  /** Whether it listens where `service` wants it to; or nowhere, for no service. */
  suits(service?: Service): boolean {
    const place = (one?: Service): string =>
      JSON.stringify(one && [one.settings.bind, one.settings.port, one.settings.backlog])
    return place(service) === place(this.server && this.service)
  }

  /** Stops taking connections. Those that are open go on. */
  unbind(): void {
    this.server?.close()
    this.server = undefined
  }

  /** New connections go to `service`. The port stays open throughout, unless it has to move. */
  async offer(service?: Service): Promise<void> {
    if (!this.suits(service)) this.unbind()
    this.service = service
    if (service && !this.server) this.server = await this.bind(service)
  }

  close(): void {
    this.unbind()
    for (const sockets of this.open.values()) for (const socket of sockets) socket.destroy()
  }

  private async bind({name, tls, isForPeople, settings: {bind, port, backlog, speaksBoth}}: Service): Promise<Server> {
    const {log} = this
    // Half-open, so that a client that shuts its sending side after the query still gets the answer.
    const server = createServer({allowHalfOpen: true, noDelay: true, pauseOnConnect: true}, (socket) => {
      this.accept(socket, this.service!).catch((error: unknown) => {
        log.warn(`${name}: a connection failed: ${reasonOf(error)}`)
        socket.destroy()
      })
    })
    server.maxConnections = MOST_CONNECTIONS
    server.on('drop', () => log.warn(`${name}: refused a connection, as ${MOST_CONNECTIONS} are open`))
    try {
      if (this.system !== 'linux' && port > 0 && (await isAnswered(localAddressOf(bind), port)))
        throw Object.assign(new Error(), {code: 'EADDRINUSE'})
      await once(server.listen({port, host: bind || undefined, backlog: backlog || undefined}), 'listening')
    } catch (error) {
      throw new CheckError(
        `Could not listen for ${name} on ${bind || 'all addresses'}, port ${port}: ${reasonOf(error)}`,
      )
    }
    server.on('error', (error) => log.warn(`${name}: ${reasonOf(error)}`))
    const bound = server.address() as AddressInfo
    const where = bound.family === 'IPv6' ? `[${bound.address}]` : bound.address
    const manner = speaksBoth ? 'with and without' : tls ? 'with' : 'without'
    const url = isForPeople ? `, at ${urlOf(bound, tls !== undefined)}` : ''
    log.info(`${name} is listening on ${where}:${bound.port} ${manner} TLS${url}`)
    return server
  }

  private async accept(raw: Socket, service: Service): Promise<void> {
    const address = raw.remoteAddress
    if (address === undefined) return void raw.destroy()
    const complain = (problem: string): void =>
      this.log.warn(`${service.name} client ${address.replace(/^::ffff:/, '')}: ${problem}`)
    const fellows = this.open.get(address) ?? new Set()
    this.open.set(address, fellows.add(raw))
    raw.on('error', () => raw.destroy())
    raw.on('close', () => fellows.delete(raw) && fellows.size === 0 && this.open.delete(address))
    let refusal: Refusal | undefined
    if (fellows.size > MOST_CONNECTIONS_PER_PEER) {
      complain(`refused, as it has ${MOST_CONNECTIONS_PER_PEER} connections open`)
      raw.destroy()
    } else if (!(await service.allowedHosts.admits(address))) {
      complain(`refused, as it is not in ${service.names.allowedHosts}`)
      refusal = 'address'
      if (!service.isForPeople || !this.bearsStranger(raw)) raw.destroy()
    }
    if (raw.destroyed) return
    const {speaksBoth, socketTimeoutSeconds} = service.settings
    const needsTls = service.tls !== undefined && !speaksBoth
    const begin = (isTls: boolean): void =>
      isTls
        ? startTls(raw, service, complain, refusal)
        : service.serve(raw.resume(), complain, refusal ?? (needsTls ? 'plain text' : undefined))
    if (speaksBoth || (needsTls && service.isForPeople))
      peek(raw, socketTimeoutSeconds, (firstByte) => begin(firstByte === TLS_HANDSHAKE))
    else begin(needsTls)
  }

  /** They are few and brief, so that they cannot use up the connections of those who are allowed. */
  private bearsStranger(raw: Socket): boolean {
    if (raw.destroyed || this.strangers >= MOST_STRANGERS) return false
    this.strangers++
    const timer = setTimeout(() => raw.destroy(), STRANGER_MS)
    raw.once('close', () => {
      this.strangers--
      clearTimeout(timer)
    })
    return true
  }
}
