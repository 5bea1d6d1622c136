// The settings that every listener has. The defaults are those that hold with no file.
import {field, type Group, SHARED, type Values} from '../config/fields'
import {boolean, hostList, integer, named, namedList, noneIfNegative, text, timeLimit, word} from '../config/values'

const SHARED_IF_MODERN = {sharedIn: ['modern']} as const
const PEM = {isPath: true, ...SHARED_IF_MODERN}

const tlsVersions = (['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'] as const).flatMap((version, minor) =>
  [version.toLowerCase(), `tlsv1.${minor}`, `tls1.${minor}`, `1.${minor}`].flatMap((name) => [
    [name, version] as const,
    [`${name}+`, version] as const,
  ]),
)

/** These ask for no lowest version. */
const anyTlsVersion = ['any', 'sslv3', 'sslv3+', 'ssl3', 'ssl3+'].map((name) => [name, 'TLSv1'] as const)

export const LISTENER_FIELDS = {
  port: field(integer(0, 65_535), 0, 'port', 'port', '0 takes any free port'),
  /** Empty for all addresses. */
  bind: field(
    word,
    '127.0.0.1',
    'bind_to_address',
    'bind to',
    'The address to listen on; 127.0.0.1 with no settings file',
    {...SHARED_IF_MODERN, usually: 'all addresses'},
  ),
  /** An empty list admits everyone. */
  allowedHosts: field(
    hostList,
    ['127.0.0.1', '::1'],
    'allowed_hosts',
    'allowed hosts',
    'The addresses, networks and names that [may connect](../serve.md#who-may-connect)',
    {...SHARED, keepsEmpty: true, usually: '`127.0.0.1`'},
  ),
  cacheAllowedHosts: field(
    boolean,
    true,
    'cache_allowed_hosts',
    'cache allowed hosts',
    'Off resolves names for each connection',
    SHARED,
  ),
  socketTimeoutSeconds: field(
    timeLimit,
    30,
    'socket_timeout',
    'timeout',
    'Seconds for a whole request to arrive',
    SHARED_IF_MODERN,
  ),
  commandTimeoutSeconds: field(
    timeLimit,
    60,
    'command_timeout',
    'command timeout',
    'Seconds for a check. A script with a longer limit of its own keeps it',
  ),
  backlog: field(
    noneIfNegative(integer(0, 65_535)),
    0,
    'socket_back_log',
    'socket queue size',
    'Connections that may wait to be accepted. 0 leaves it to the system',
    SHARED_IF_MODERN,
  ),
  performanceData: field(
    boolean,
    true,
    'performance_data',
    'performance data',
    'Off leaves perfdata out of the answers',
  ),
  encoding: field(
    word,
    '',
    'encoding',
    'encoding',
    "Of requests and replies. By default, a request that is not UTF-8 is read by the system's code page (Windows-1252 off Windows). With a [release](../releases.md) named, Windows replies in its code page",
    {...SHARED, usually: 'UTF-8'},
  ),
  tls: field(boolean, false, 'use_ssl', 'use ssl', 'Speaks [TLS](../serve.md#tls)'),
  insecure: field(
    boolean,
    false,
    'insecure',
    'insecure',
    'Adds TLS 1.0 and anonymous Diffie-Hellman (2048 bits), which NRPE 2.x clients need',
  ),
  leastTlsVersion: field(
    named(Object.fromEntries([...tlsVersions, ...anyTlsVersion]), 'a version such as tlsv1.2+'),
    'TLSv1.2',
    '',
    'tls version|tls min version',
    '`tlsv1.3` raises the lowest version. Only `insecure` lowers it, whatever the release',
    {...SHARED_IF_MODERN, usually: '`tlsv1.2+`'},
  ),
  /** Empty for the one that is generated. */
  certificate: field(text, '', 'certificate', 'certificate', 'A PEM file, which may hold the key too', {
    ...PEM,
    usually: '[self-signed](../serve.md#tls)',
  }),
  certificateKey: field(text, '', 'certificate_key', 'certificate key', 'A PEM file', PEM),
  authority: field(text, '', 'ca', 'ca', 'Who signs client certificates', {
    ...PEM,
    usually: '`ca.pem`; in nsclient.ini `security/ca.pem`',
  }),
  clientCertificate: field(
    namedList<'checked' | 'ignored' | 'required'>({
      none: ['ignored'],
      peer: ['checked'],
      certificate: ['checked'],
      'client-certificate': ['required'],
      'fail-if-no-peer-cert': ['required'],
      'fail-if-no-cert': ['required'],
      'peer-cert': ['required'],
      'client-once': ['ignored'],
      workarounds: ['ignored'],
      single: ['ignored'],
    }),
    ['ignored'],
    'verify_mode',
    'verify mode',
    '`peer-cert` demands a client certificate; `peer` checks one if it is shown',
    {...SHARED_IF_MODERN, usually: '`none`'},
  ),
  ciphers: field(
    text,
    '',
    '',
    'allowed ciphers',
    'For TLS 1.2; ignored with `insecure`. A list of only anonymous ones, such as `ADH`, means `insecure`, with a warning',
    {...SHARED_IF_MODERN, usually: "Node's"},
  ),
}

/** Those of a listener with this usual port. */
export const listenerFields = (port: number): typeof LISTENER_FIELDS => ({
  ...LISTENER_FIELDS,
  port: {...LISTENER_FIELDS.port, fallback: port},
})

export type ListenerGroup = Group<typeof LISTENER_FIELDS>

export interface ListenerSettings extends Values<typeof LISTENER_FIELDS> {
  /** Whatever `tls` says, each client is answered as it begins: with TLS or without. */
  readonly speaksBoth?: boolean
  /** Why it cannot start, for one that is expendable. */
  readonly faults?: readonly string[]
}

export const checksClients = ({clientCertificate}: ListenerSettings): boolean =>
  clientCertificate.some((mode) => mode !== 'ignored')

export const whyUnusable = (title: string, {faults}: ListenerSettings): string | undefined =>
  faults && `The ${title} listener cannot start: ${faults.join('; ')}`

export const speaksTls = ({tls, speaksBoth}: ListenerSettings): boolean => tls || speaksBoth === true
