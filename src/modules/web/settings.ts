import {basename} from 'node:path/win32'
import {LISTENER_FIELDS, type ListenerSettings} from '../../agent/listener-settings'
import {type OwnSettings, valuesOf} from '../../agent/module'
import {listenerDefaults} from '../../agent/read-listener'
import {defaultsOf, type Field, field, group, settingKey, SHARED, switchAdvice, type Values} from '../../config/fields'
import {GUARDS} from '../../config/groups'
import {isFile} from '../../config/paths'
import {ownOrSharedPassword} from '../../config/read-password'
import type {SettingsReader} from '../../config/reader'
import {hasTrait} from '../../config/release-traits'
import type {Settings} from '../../config/settings'
import {boolean, commaList, delay, integer, mending, moduleSwitch, text} from '../../config/values'
import {ADMIN, BUILT_IN_ROLES, readRoles, readUsers, type Role, type User, withAdmin} from './accounts'

export const [HTTPS_PORT, HTTP_PORT] = [8443, 8080]

const {port, tls, certificate, certificateKey, clientCertificate, ciphers, encoding, commandTimeoutSeconds} =
  LISTENER_FIELDS

/** A final `s` once asked for TLS. */
const webPort = mending(port.schema, (written) => written.replace(/(?<=\d)s$/i, ''))

/** In the shared section these were written for NRPE, and NSClient++'s web server never saw them. */
const unshared = <Value>(shared: Field<Value>): Field<Value> => ({...shared, sharedIn: []})

export const WEB = group(
  'WEB',
  '/settings/WEB/server',
  {
    ...LISTENER_FIELDS,
    port: {...port, schema: webPort, fallback: HTTPS_PORT, doc: `${port.doc}. A final \`s\` means nothing`},
    // No release had this key, so none's narrow reading of a switch may turn TLS off.
    tls: {...tls, schema: moduleSwitch, fallback: true},
    certificate: {...unshared(certificate), doc: `${certificate.doc}. It [decides on TLS](../web.md#tls)`},
    certificateKey: unshared(certificateKey),
    clientCertificate: unshared(clientCertificate),
    ciphers: {...unshared(ciphers), doc: 'For TLS 1.2'},
    encoding: {...unshared(encoding), doc: 'Has no effect here'},
    commandTimeoutSeconds: {
      ...commandTimeoutSeconds,
      doc: `${commandTimeoutSeconds.doc}. The header \`X-Nsc-Web-Timeout\` raises it, up to 300`,
    },
    allowArguments: {...GUARDS.allowArguments, fallback: true},
    allowNastyCharacters: {...GUARDS.allowNastyCharacters, fallback: true},
    password: field(text, '', 'password', 'password', 'Of `admin`. An empty one never logs in', {
      ...SHARED,
      isSecret: true,
    }),
    allowsPlainHttp: field(
      boolean,
      false,
      'allow_insecure',
      'allow insecure',
      'Speaks plain HTTP where the certificate is missing',
    ),
    hasNoAdmin: field(boolean, false, '', 'disable admin user', 'There is no `admin`, and the `password` header fails'),
    allowsAnonymous: field(
      boolean,
      false,
      '',
      'allow anonymous access',
      'A request without credentials has the role `anonymous`',
    ),
    mostFailures: field(
      integer(0, 1_000_000),
      10,
      '',
      'auth rate limit max failures',
      'So many failed logins in a row block an address. 0 blocks none',
    ),
    blockSeconds: field(delay, 60, '', 'auth rate limit block seconds', 'For how long'),
    legacyAgents: field(
      commaList,
      ['Icinga/check_nscp_api'],
      '',
      'legacy query auth user agents',
      'Parts of the `User-Agent` of clients that may put credentials in the URL; `*` for all',
      {usually: '`Icinga/check_nscp_api`; as a release before 0.6, `*`'},
    ),
  },
  {more: [settingKey('obfuscated_password', '', 'The password, [obfuscated](../settings.md#passwords)')]},
)

export interface WebSettings extends ListenerSettings, Values<typeof WEB.fields> {
  readonly users: readonly User[]
  readonly roles: readonly Role[]
  /** `serve --web` asked for it. */
  readonly isFlagged?: boolean
}

/** Whether no request can be let in. */
export const isWebShut = ({users, allowsAnonymous}: WebSettings): boolean =>
  !allowsAnonymous && users.every(({password}) => password === '')

/** Why the settings give it no certificate, if so. One named certificate.pem is made where it is missing. */
async function lackOfCertificate(
  reader: SettingsReader,
  {certificate: path}: ListenerSettings,
): Promise<string | undefined> {
  if (reader.entry(WEB[reader.dialect], 'certificate')?.value === '') return 'its certificate is empty'
  const isThere = path === '' || basename(path).toLowerCase() === 'certificate.pem' || (await isFile(path))
  return isThere ? undefined : `there is no certificate ${path}`
}

async function withTransport(reader: SettingsReader, settings: WebSettings): Promise<WebSettings> {
  const lack = settings.tls ? await lackOfCertificate(reader, settings) : undefined
  if (!lack) return settings
  if (settings.allowsPlainHttp)
    return {...settings, tls: false, port: settings.port === HTTPS_PORT ? HTTP_PORT : settings.port}
  const plain = switchAdvice(WEB, 'allowsPlainHttp', true, reader.dialect)
  return {...settings, faults: [`${lack}: remove that line to get a self-signed one, or for plain HTTP set ${plain}`]}
}

async function readValues(reader: SettingsReader): Promise<WebSettings> {
  const {dialect, release} = reader
  const values = reader.group(WEB, {
    ...(await listenerDefaults(reader)),
    ...(hasTrait(release, 'firstWebServer') && {legacyAgents: ['*']}),
  })
  const password = dialect === 'modern' ? values.password : await ownOrSharedPassword(reader, WEB.classic)
  const hasNoAgents = dialect === 'modern' && reader.entry(WEB.modern, WEB.fields.legacyAgents.modern[0]!)?.value === ''
  return withTransport(reader, {
    ...values,
    password,
    legacyAgents: hasNoAgents ? [] : values.legacyAgents,
    users: withAdmin(readUsers(reader), password).filter(({name}) => name !== ADMIN || !values.hasNoAdmin),
    roles: readRoles(reader),
  })
}

async function readWeb(reader: SettingsReader): Promise<WebSettings> {
  const {value, faults} = await reader.apart(() => readValues(reader))
  return faults.length === 0 ? value : {...value, faults: [...faults, ...(value.faults ?? [])]}
}

export const WEB_SETTINGS: OwnSettings<WebSettings> = {
  member: 'web',
  defaults: {...defaultsOf(WEB), users: withAdmin([], ''), roles: BUILT_IN_ROLES},
  read: readWeb,
}

export const webOf = (settings: Pick<Settings, 'ofModules'>): WebSettings => valuesOf(WEB_SETTINGS, settings)
