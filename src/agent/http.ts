// Node's HTTP server behind the shared listener.
import {
  createServer,
  type IncomingMessage,
  type OutgoingHttpHeaders,
  type ServerResponse,
  STATUS_CODES,
} from 'node:http'
import type {Socket} from 'node:net'
import {errorCode, messageOf} from '../common/errors'
import type {ListenerSettings} from './listener-settings'
import type {Reply} from './reply'
import type {Refusal, Serve} from './service'

/** The request line and the headers together. */
export const MOST_HEAD_BYTES = 65_536

export interface HttpAnswer {
  readonly code: number
  readonly type: string
  readonly body: Buffer | string
  readonly headers?: OutgoingHttpHeaders
}

export interface HttpPeer {
  complain(this: void, problem: string): void
  readonly refusal?: Refusal
}

export type Respond = (request: IncomingMessage, peer: HttpPeer) => Promise<Reply<HttpAnswer>>

export const textAnswer = (code: number, body: string): HttpAnswer => ({code, body, type: 'text/plain; charset=utf-8'})

function write(response: ServerResponse, {content: {code, type, body, headers}, settle}: Reply<HttpAnswer>): void {
  // Node's HTTP server ends the connection as soon as the peer closes its side.
  if (!response.socket?.writable) return settle?.(false)
  if (settle) response.once('close', () => settle(response.writableFinished && response.req.method !== 'HEAD'))
  // A connection that stayed open would go on under settings that a reload has replaced.
  const framing = {'Content-Type': type, 'Content-Length': Buffer.byteLength(body), Connection: 'close'}
  response.writeHead(code, {...headers, ...framing}).end(body)
}

/** The whole reply to what the parser gave up on. */
function unreadable(parserCode: string): string {
  const [code, body] =
    parserCode === 'HPE_HEADER_OVERFLOW'
      ? [431, `The URL and the headers may have at most ${MOST_HEAD_BYTES} bytes`]
      : [400, `That is no HTTP request (${parserCode})`]
  const head = `HTTP/1.1 ${code} ${STATUS_CODES[code]}\r\nContent-Type: text/plain\r\nContent-Length: ${body.length}`
  return `${head}\r\nConnection: close\r\n\r\n${body}`
}

/** Answers one request on each connection. `respond` must end by a deadline of its own. */
export function serveHttp({socketTimeoutSeconds}: ListenerSettings, respond: Respond): Serve {
  /** Those that have not asked yet. */
  const waiting = new WeakMap<Socket, HttpPeer & {readonly timer: NodeJS.Timeout}>()

  // It never listens itself, and so keeps no time limits of its own.
  function limit(socket: Socket): NodeJS.Timeout {
    const timer = setTimeout(() => socket.destroy(), socketTimeoutSeconds * 1000)
    socket.once('close', () => clearTimeout(timer))
    return timer
  }

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const {socket} = request
    const peer = waiting.get(socket)
    if (!peer) return
    waiting.delete(socket)
    clearTimeout(peer.timer)
    const reply = await respond(request, peer).catch((error: unknown) => {
      peer.complain(`its request failed: ${messageOf(error)}`)
      return {content: textAnswer(500, `${messageOf(error)}\n`)}
    })
    if (!socket.destroyed) limit(socket)
    write(response, reply)
  }

  const server = createServer({maxHeaderSize: MOST_HEAD_BYTES}, (request, response) => {
    answer(request, response).catch(() => request.socket.destroy())
  })
  // Node's own way destroys the socket at once, and through TLS the answer is then lost.
  server.on('clientError', (error, socket: Socket) => {
    const code = errorCode(error) ?? ''
    if (!code.startsWith('HPE_') || !socket.writable) return void (socket.writableEnded || socket.destroy())
    if (waiting.delete(socket)) socket.end(unreadable(code))
  })
  return (socket, complain, refusal) => {
    waiting.set(socket, {complain, refusal, timer: limit(socket)})
    server.emit('connection', socket)
  }
}
