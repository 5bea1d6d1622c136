import type {Socket} from 'node:net'
import {TLSSocket} from 'node:tls'
import {checksClients} from '../../agent/listener-settings'
import {asUser, replyWith, type Surroundings} from '../../agent/remote-call'
import type {Reply} from '../../agent/reply'
import type {Serve} from '../../agent/service'
import {textCodec} from '../../common/decode'
import {versionAndDate} from '../../common/package'
import {keyOf, switchAdvice} from '../../config/fields'
import {OK, plainResult, type Result} from '../../output/result'
import {commandOf, type Received, serveNrpe} from './connection'
import {runGuarded} from './guards'
import {NRPE, type NrpeSettings} from './settings'

/** Gives the reply to a query, or nothing where it has answered on the socket itself. */
export type Answering = (socket: Socket, query: string, received: Received) => Promise<Reply<Result> | undefined>

/** A certificate names its bearer only where the listener has checked it. */
export function userOf(socket: Socket, settings: NrpeSettings): string | undefined {
  if (settings.identitySource !== 'cn' || !checksClients(settings) || !(socket instanceof TLSSocket)) return undefined
  const name: unknown = socket.getPeerCertificate()?.subject?.CN
  return typeof name === 'string' ? name : undefined
}

/** `instead` takes the place of this agent's own answers. */
export async function openNrpe(
  settings: NrpeSettings,
  surroundings: Surroundings,
  instead?: Answering,
): Promise<Serve> {
  const {dialect} = surroundings.settings
  const codec = await textCodec(settings.encoding)
  const names = {payloadLength: keyOf(NRPE, 'payloadLength', dialect), tlsOn: switchAdvice(NRPE, 'tls', true, dialect)}

  async function answer(socket: Socket, query: string, complain: (problem: string) => void): Promise<Result> {
    const line = commandOf(query)
    if (!line) return plainResult(OK, `I (${versionAndDate()}) seem to be doing fine...`)
    return runGuarded(line, settings, asUser(surroundings, userOf(socket, settings)), complain)
  }

  return (socket, complain) =>
    serveNrpe(socket, {
      ...settings,
      codec,
      names,
      complain,
      answer: (query, received) =>
        instead
          ? instead(socket, query, received)
          : answer(socket, query, complain).then((result) => replyWith(result, [result], surroundings)),
    })
}
