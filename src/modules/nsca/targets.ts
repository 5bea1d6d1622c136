// The NSCA servers that results go to. One whose settings have a fault is left out, and so gets nothing.
import {addressOf, readOutlet} from '../../agent/read-outlet'
import type {Outlet} from '../../agent/sender'
import {withWireEncoding} from '../../agent/wire-encoding'
import type {Entry} from '../../config/document'
import type {SettingsObject} from '../../config/objects'
import {ownOrSharedPassword} from '../../config/read-password'
import type {SettingsReader} from '../../config/reader'
import {hasTrait} from '../../config/release-traits'
import {word} from '../../config/values'
import {lackingCipher, modernNscaMethod, nscaMethod, nscaMethodByKeyLength} from './methods'
import {NSCA_CLIENT, NSCA_TARGET, type NscaTarget} from './settings'

/** They count only with `use ssl`, which is a fault of its own. */
const NEEDLESS_IN_TARGETS = [
  ...['retries', 'retry', 'allowed ciphers', 'verify mode', 'tls version', 'ca', 'dh'],
  ...['certificate', 'certificate key', 'certificate format'],
]

const nearest = (reader: SettingsReader, sections: readonly string[], key: string): Entry | undefined =>
  sections.map((section) => reader.entry(section, key)).find(Boolean)

const {encryption: ENCRYPTION, ...PLAIN_FIELDS} = NSCA_TARGET.fields

function readEncryption(reader: SettingsReader, sections: readonly string[]): NscaTarget['encryption'] | undefined {
  const {dialect, release} = reader
  const isByKeyLength = hasTrait(release, 'nscaKeyLengthByName')
  const entry = nearest(reader, sections, ENCRYPTION[dialect][0]!)
  if (entry?.value === '' && dialect === 'modern') {
    reader.warn(entry, `${entry.key} is empty, so results are sent in the clear; write none if that is meant`)
    return 'none'
  }
  if (!entry?.value) return dialect === 'classic' && !isByKeyLength ? 'xor' : 'aes'
  const lacking = lackingCipher(word.parse(entry.value))
  const schema = isByKeyLength ? nscaMethodByKeyLength : dialect === 'modern' ? modernNscaMethod : nscaMethod
  const method = reader.parse(entry, schema, lacking && `: nscheck lacks the cipher ${lacking}`)
  if (method === 'aes128' || method === 'aes192') {
    const remedy = "only NSClient++ reads that; for the nsca daemon's method 14, write aes"
    reader.warn(entry, `${entry.key} ${entry.value} is AES with a key of ${method.slice(3)} bits, and ${remedy}`)
  }
  return method
}

function readTarget(
  reader: SettingsReader,
  sections: readonly string[],
  defaults: Partial<NscaTarget> = {},
): NscaTarget {
  const target = reader.group({...NSCA_TARGET, fields: PLAIN_FIELDS}, defaults, sections)
  return withWireEncoding({...target, encryption: readEncryption(reader, sections) ?? 'aes'}, reader.release)
}

export async function classicTarget(reader: SettingsReader): Promise<NscaTarget> {
  const section = NSCA_CLIENT.classic
  return {
    ...readTarget(reader, [section]),
    password: await ownOrSharedPassword(reader, section),
  }
}

function modernTarget(reader: SettingsReader, object: SettingsObject, encoding: string): NscaTarget {
  const {sections} = object
  const target = readTarget(reader, sections, {encoding, ...addressOf(reader, object)})
  reader.accept(sections[0]!, NEEDLESS_IN_TARGETS)
  const tls = sections.map((section) => reader.entry(section, 'use ssl')).find((entry) => entry?.value)
  if (tls && reader.isOn(tls)) reader.fail(tls, 'nscheck does not send NSCA over TLS')
  // An offset or a zone is a correction to this machine's clock.
  return {...target, echoesTime: target.timeOffsetSeconds === 0 && target.timezone === 'utc'}
}

export const modernOutlet = (reader: SettingsReader): Promise<Outlet<NscaTarget>> =>
  readOutlet(reader, NSCA_CLIENT, (object, {encoding}) => modernTarget(reader, object, encoding))
