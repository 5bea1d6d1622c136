// Finds out how the old agent speaks, and asks it.
import type {CommandLine} from '../../checks/framework/check'
import {Deadline} from '../../common/deadline'
import type {TextCodec} from '../../common/decode'
import {CheckError, messageOf} from '../../common/errors'
import {isAtLeast} from '../../config/release'
import type {NrpeTarget} from '../../modules/nrpe/call'
import {type Answer, exchange} from '../../modules/nrpe/client'
import {NotAnswered, placeOfAgent} from '../../modules/nrpe/connect'
import {HOLDS_BANG, holdsBang} from '../../modules/nrpe/guards'
import type {Framing} from '../../modules/nrpe/packet'
import {type OldAnswer, readOldAnswer, REFUSALS} from './judge'
import {type Identity, identityOf} from './old-agent'
import {NO_ANSWER} from './report'

const GREETING_SECONDS = 5
/** The default, and that of Centreon's build. */
const USUAL_LENGTHS = [1024, 8192]

export interface OldAgent {
  readonly place: string
  /** How it is spoken to. */
  readonly manner: string
  readonly timeoutSeconds: number
  readonly identity: Identity
  /** Why the protocol cannot carry a call, if so. */
  obstacle?(line: CommandLine): string | undefined
  /** Its answer, or the reason why there is none. */
  ask(line: CommandLine, seconds: number): Promise<OldAnswer | string>
}

/** The connection was made, so another sort of packet may do better. */
class NotUnderstood extends CheckError {}

const lateBy = (target: NrpeTarget, seconds: number): Deadline =>
  new Deadline(seconds, `${placeOfAgent(target)} did not answer within ${seconds}s`)

async function greet(target: NrpeTarget, framing: Framing): Promise<Answer> {
  let isConnected = false
  const deadline = lateBy(target, Math.min(GREETING_SECONDS, target.timeoutSeconds))
  return exchange(target, framing, Buffer.from('_NRPE_CHECK'), deadline, () => (isConnected = true)).catch(
    (error: unknown) => Promise.reject(isConnected ? new NotUnderstood(messageOf(error)) : error),
  )
}

function remedies({tls}: NrpeTarget, error: unknown, lengths: readonly number[]): string[] {
  const fault = messageOf(error)
  const certificate = 'If it demands a client certificate, add --certificate FILE.'
  if (/refused|getaddrinfo/.test(fault))
    return ['Start the old agent, or name its address and port as --host HOST:PORT.']
  if (/alert.*(?:certificate|unknown ca)/.test(fault)) return [certificate]
  // These say it all.
  if (/certificate|--insecure|Diffie|^Could not read/.test(fault)) return []
  const tried = `The payload length was taken to be ${lengths.join(', then ')}: name another with --buffer-length.`
  return [
    'The old agent must have the address of this machine among its allowed hosts (127.0.0.1, if it runs here).',
    ...(tls
      ? ['If it has TLS off, add --no-ssl.', certificate]
      : ['It was asked without TLS, as --no-ssl or the settings file says.']),
    ...(error instanceof NotUnderstood ? [tried] : []),
  ]
}

/** Version 2 comes first: every agent knows it, and one that knows no other waits in silence for a packet of its size. */
async function negotiate(target: NrpeTarget): Promise<Answer> {
  const isFixed = target.version === 2
  const lengths = new Set([target.payloadLength, ...(isFixed ? [] : USUAL_LENGTHS)])
  let fault: unknown
  for (const bufferLength of lengths) {
    try {
      const answer = await greet(target, {version: 2, bufferLength})
      const {framing} = answer
      // A complaint about the size comes in the right size.
      return framing.version === 2 && framing.bufferLength !== bufferLength ? await greet(target, framing) : answer
    } catch (error) {
      fault ??= error
      if (!(error instanceof NotUnderstood)) break
    }
  }
  const cause = messageOf(fault).replace(/(?<![.?])$/, '.')
  throw new CheckError(['Nothing was compared:', cause, ...remedies(target, fault, [...lengths])].join(' '))
}

/** It rejects, and says what to do, if no way of speaking gets an answer. */
export async function connectOldAgent(target: NrpeTarget, codec: TextCodec): Promise<OldAgent> {
  const greeting = await negotiate(target)
  const identity = identityOf(await codec.decode(greeting.text))
  // Version 4 has room for whole answers.
  const mayKnowLater =
    target.version !== 2 &&
    (identity.release
      ? isAtLeast(identity.release, '0.6.0.1')
      : greeting.framing.version === 2 && greeting.framing.bufferLength === 1024)
  const later = mayKnowLater ? await greet(target, {version: 4}).catch(() => undefined) : undefined
  const {framing} = later?.framing.version === 4 ? later : greeting

  const ask: OldAgent['ask'] = ({command, args}, seconds) =>
    exchange(target, framing, codec.encode([command, ...args].join('!')), lateBy(target, seconds)).then(
      (packet) => readOldAnswer(packet, codec),
      (error: unknown) => (error instanceof NotAnswered ? REFUSALS.closed : `${NO_ANSWER} (${messageOf(error)})`),
    )
  const packets =
    framing.version === 2 ? `packets of ${framing.bufferLength} bytes` : `packet version ${framing.version}`
  return {
    ...{identity, ask, place: placeOfAgent(target), timeoutSeconds: target.timeoutSeconds},
    manner: `${target.tls ? 'TLS' : 'no TLS'}, ${packets}`,
    obstacle: (line) => (holdsBang(line) ? HOLDS_BANG : undefined),
  }
}
