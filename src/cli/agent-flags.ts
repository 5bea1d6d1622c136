// The flags that say where another agent is, and how to speak to it.
import {unescape} from 'node:querystring'
import {Flags, type Interfaces} from '@oclif/core'
import {isLoopback} from '../agent/port-in-use'
import {CheckError} from '../common/errors'
import type {NrpeTarget} from '../modules/nrpe/call'
import {ADMIN} from '../modules/web/accounts'
import type {WebTarget} from '../modules/web/client'
import {HTTP_PORT, HTTPS_PORT} from '../modules/web/settings'

const OF_HOST = {dependsOn: ['host']}

export const AGENT_FLAGS = {
  host: Flags.string({
    char: 'H',
    helpValue: 'HOST[:PORT]',
    summary: 'Ask this agent over NRPE; or, as https://HOST[:PORT], through its REST API.',
  }),
  port: Flags.integer({
    ...OF_HOST,
    char: 'p',
    min: 1,
    max: 65_535,
    helpValue: 'PORT',
    summary: 'Its port; by default 5666, or 8443 for https://.',
  }),
  'no-ssl': Flags.boolean({...OF_HOST, char: 'n', summary: 'Speak to it without TLS.'}),
  insecure: Flags.boolean({
    ...OF_HOST,
    summary: 'Also speak TLS 1.0, for an old agent. With https://, check no certificate.',
  }),
  'buffer-length': Flags.integer({
    ...OF_HOST,
    min: 16,
    max: 65_536,
    helpValue: 'BYTES',
    summary: 'Speak packet version 2 with this payload length.',
  }),
  ca: Flags.string({...OF_HOST, helpValue: 'FILE', summary: 'The authority that must have signed its certificate.'}),
  certificate: Flags.string({...OF_HOST, helpValue: 'FILE', summary: 'A client certificate to show.'}),
  key: Flags.string({dependsOn: ['certificate'], helpValue: 'FILE', summary: 'Its key, if that is in another file.'}),
  user: Flags.string({...OF_HOST, helpValue: 'NAME', summary: 'For the REST API; by default admin.'}),
  password: Flags.string({...OF_HOST, helpValue: 'TEXT', summary: 'For the REST API; by default NSCHECK_PASSWORD.'}),
}

/** `host`, `host:port` or `[address]:port`. */
export function splitHost(text: string): {host: string; port?: number} {
  const [, bracketed, plain, port] = /^(?:\[(.+)\]|([^:]+))(?::(\d+))?$/.exec(text) ?? []
  return {host: bracketed ?? plain ?? text, port: port === undefined ? undefined : Number(port)}
}

type AgentFlags = Interfaces.InferredFlags<typeof AGENT_FLAGS>

/** Nothing unless `--host` is a URL. No error quotes that, as it may hold a password. */
export function flaggedWebAgent(flags: AgentFlags): WebTarget | undefined {
  const {host: text = ''} = flags
  if (!text.includes('://')) return undefined
  const url = URL.canParse(text) ? new URL(text) : undefined
  if (!url || !/^https?:$/.test(url.protocol) || url.pathname !== '/' || url.search || url.hash)
    throw new CheckError('--host must be HOST[:PORT] for NRPE, or https://HOST[:PORT] with no path')
  const foreign = (['no-ssl', 'buffer-length'] as const).find((name) => flags[name])
  if (foreign) throw new CheckError(`--${foreign} is for NRPE, and --host is a URL`)
  const [host, tls] = [url.hostname.replace(/^\[|\]$/g, ''), url.protocol === 'https:']
  // URL drops a port that is the usual one of its scheme.
  const [, port = tls ? HTTPS_PORT : HTTP_PORT] = /:(\d+)\/?$/.exec(text) ?? []
  const password = flags.password ?? (unescape(url.password) || process.env['NSCHECK_PASSWORD'] || undefined)
  const user = flags.user ?? (unescape(url.username) || ADMIN)
  return {
    ...{host, tls, port: flags.port ?? Number(port), insecure: flags.insecure || isLoopback(host)},
    ...{authority: flags.ca, certificate: flags.certificate, certificateKey: flags.key},
    login: password === undefined ? undefined : {user, password},
  }
}

/** What the flags leave open is undefined. */
export function flaggedAgent(flags: AgentFlags): Partial<NrpeTarget> {
  if (flags.user !== undefined || flags.password !== undefined)
    throw new CheckError('NRPE has no login: for the REST API, write --host https://HOST')
  const {host, port} = splitHost(flags.host ?? '')
  const payloadLength = flags['buffer-length']
  return {
    host,
    port: flags.port ?? port,
    tls: flags['no-ssl'] ? false : undefined,
    insecure: flags.insecure || undefined,
    version: payloadLength === undefined ? undefined : 2,
    payloadLength,
    authority: flags.ca,
    certificate: flags.certificate,
    certificateKey: flags.key,
  }
}
