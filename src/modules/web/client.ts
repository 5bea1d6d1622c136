// Asks another agent through its REST API.
import {X509Certificate} from 'node:crypto'
import {once} from 'node:events'
import {type IncomingMessage, request as httpRequest} from 'node:http'
import {request as httpsRequest, type RequestOptions} from 'node:https'
import {checkServerIdentity} from 'node:tls'
import * as z from 'zod/mini'
import {type ClientFiles, clientCredentials} from '../../agent/client-credentials'
import type {CommandLine} from '../../checks/framework/check'
import {Deadline} from '../../common/deadline'
import {decodeBytes} from '../../common/decode'
import {CheckError, errorCode, messageOf} from '../../common/errors'
import {limiter} from '../../common/limiter'
import {originOf} from '../../common/origin'
import {foreignResult} from '../../output/foreign-text'
import {type Result, type Status, STATUS_WORDS} from '../../output/result'
import {abridge, defuse} from '../../output/text'

export const MOST_ANSWER_BYTES = 4 * 1024 * 1024
/** Until the password has been taken, so few are asked at once that a wrong one does not get the address blocked. */
const MOST_UNPROVEN = 3

export interface WebTarget extends ClientFiles {
  readonly host: string
  readonly port: number
  readonly tls: boolean
  /** The agent's certificate is not checked. */
  readonly insecure?: boolean
  readonly login?: {readonly user: string; readonly password: string}
}

const NagiosAnswer = z.object({
  result: z.enum(STATUS_WORDS),
  lines: z.array(z.object({message: z.string(), perf: z.optional(z.string())})),
})

/** The agent is there, and turns this login away. */
class Refused extends CheckError {}

export const urlOfAgent = ({host, port, tls}: WebTarget): string => originOf(host, port, tls)

async function tlsOptions(target: WebTarget): Promise<RequestOptions> {
  const credentials = await clientCredentials(target)
  const pinned = credentials.ca?.includes('CERTIFICATE-----')
    ? new X509Certificate(credentials.ca as Buffer).raw
    : undefined
  return {
    ...credentials,
    rejectUnauthorized: target.authority !== undefined || !target.insecure,
    // An agent's own certificate names no address, and whoever holds a copy of it needs no name.
    checkServerIdentity: (host, shown) => (pinned?.equals(shown.raw) ? undefined : checkServerIdentity(host, shown)),
  }
}

function whyUnreached({tls}: WebTarget, error: unknown): string {
  const code = errorCode(error) ?? ''
  if (code === 'ECONNREFUSED') return 'the connection was refused'
  if (/wrong version number/.test(messageOf(error))) return 'it speaks no TLS (write http://)'
  if (/CERT|SIGNATURE/.test(code) && !code.includes('ALERT'))
    return `its certificate is not trusted (${messageOf(error)}); name it or its authority with --ca, or add --insecure`
  if (code === 'ECONNRESET' && !tls) return 'it closed the connection (does it want https://?)'
  return (error as {reason?: string}).reason ?? messageOf(error)
}

const connectionFault = (target: WebTarget, error: unknown): CheckError =>
  new CheckError(`Could not ask ${urlOfAgent(target)}: ${whyUnreached(target, error)}`)

async function bodyOf(response: IncomingMessage): Promise<string> {
  const pieces: Buffer[] = []
  let size = 0
  for await (const piece of response as AsyncIterable<Buffer>) {
    if ((size += piece.length) > MOST_ANSWER_BYTES) throw new Error(`its answer is over ${MOST_ANSWER_BYTES} bytes`)
    pieces.push(piece)
  }
  return decodeBytes(Buffer.concat(pieces))
}

/** No redirect is followed, as the password would go with it. */
async function getJson(target: WebTarget, path: string, seconds: number): Promise<unknown> {
  const {host, port, tls, login} = target
  const where = urlOfAgent(target)
  const options = {
    ...{host, port, path, agent: false, auth: login && `${login.user}:${login.password}`},
    headers: {Accept: 'application/json', 'X-Nsc-Web-Timeout': seconds},
  }
  const request = tls ? httpsRequest({...options, ...(await tlsOptions(target))}) : httpRequest(options)
  const exchange = async (): Promise<[number, string]> => {
    const [response] = (await once(request.on('error', () => undefined).end(), 'response')) as [IncomingMessage]
    return [response.statusCode!, await bodyOf(response)]
  }
  const [code, body] = await new Deadline(seconds, `${where} did not answer within ${seconds}s`)
    .race(exchange().catch((error: unknown) => Promise.reject(connectionFault(target, error))))
    .finally(() => request.destroy())
  const quoted = abridge(defuse(body.trim()), 300)
  if (code !== 200)
    throw new (code === 403 ? Refused : CheckError)(
      `${where} answered ${quoted.startsWith(`${code} `) ? '' : `${code} `}${quoted}`.trim(),
    )
  try {
    return JSON.parse(body)
  } catch {
    throw new CheckError(`${where} answered with no JSON: ${quoted}`)
  }
}

export const isAlive = (target: WebTarget): Promise<boolean> =>
  getJson(target, '/core/isalive', 2).then(
    (answer) => z.object({status: z.literal('ok')}).safeParse(answer).success,
    () => false,
  )

/** Nothing where the agent does not tell this user. */
export async function versionOfAgent(target: WebTarget, seconds: number): Promise<string | undefined> {
  const answer = await getJson(target, '/api/v1/info', seconds).catch((error: unknown) =>
    error instanceof Refused ? undefined : Promise.reject(error),
  )
  return z.object({version: z.string()}).safeParse(answer).data?.version
}

const encoded = (text: string): string => encodeURIComponent(Buffer.from(text).toString())

/** Of the three routes, this one has the perfdata as a monitoring server reads it. */
async function query(target: WebTarget, {command, args}: CommandLine, seconds: number): Promise<Result> {
  const search = args.map((arg) => encoded(arg).replace('%3D', '=')).join('&')
  const path = `/api/v1/queries/${encoded(command)}/commands/execute_nagios${search && `?${search}`}`
  const {data} = NagiosAnswer.safeParse(await getJson(target, path, seconds))
  if (!data) throw new CheckError(`${urlOfAgent(target)} answered with JSON that holds no result of a check`)
  const perfdata = data.lines.flatMap(({perf}) => perf || []).join(' ')
  const text = data.lines.map(({message}) => message).join('\n') || `No output available from command (${command}).`
  return foreignResult(
    STATUS_WORDS.indexOf(data.result) as Status,
    perfdata ? text.replace(/$/m, () => `|${perfdata}`) : text,
  )
}

/** What it gives rejects with the cause where there is no answer. */
export function webAsker(target: WebTarget): (line: CommandLine, seconds: number) => Promise<Result> {
  const inTurn = limiter(MOST_UNPROVEN)
  let refusal: Refused | undefined
  let isProven = false
  let prove: () => void
  const proven = new Promise<void>((resolve) => (prove = resolve)).then(() => (isProven = true))
  return async (line, seconds) => {
    const {answer} = await inTurn(async () => {
      if (refusal) throw refusal
      const asked = query(target, line, seconds)
      const judged = asked.then(prove, (error: unknown) => {
        if (!isProven && error instanceof Refused) refusal = error
      })
      await Promise.race([judged, proven])
      return {answer: asked}
    })
    return answer
  }
}
