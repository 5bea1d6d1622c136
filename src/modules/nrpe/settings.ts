import {checksClients, LISTENER_FIELDS, listenerFields, type ListenerSettings} from '../../agent/listener-settings'
import {type OwnSettings, valuesOf} from '../../agent/module'
import {listenerDefaults, withOldTls} from '../../agent/read-listener'
import {withWireEncoding} from '../../agent/wire-encoding'
import {defaultsOf, field, group, settingKey, SHARED_SECTION, type Values} from '../../config/fields'
import {GUARDS} from '../../config/groups'
import type {SettingsReader} from '../../config/reader'
import {hasTrait} from '../../config/release-traits'
import type {Settings} from '../../config/settings'
import {boolean, integer, oneOf} from '../../config/values'

export const NRPE = group(
  'NRPE',
  '/settings/NRPE/server',
  {
    ...listenerFields(5666),
    tls: {...LISTENER_FIELDS.tls, fallback: true},
    insecure: {...LISTENER_FIELDS.insecure, usually: 'on as a release before 0.4.3, or in NSC.ini with none named'},
    ...GUARDS,
    identitySource: field(
      oneOf('none', 'cn'),
      'none',
      '',
      'client identity source',
      "`cn` makes the common name of a client's certificate its user in the [permissions](../security.md#permissions)",
    ),
    payloadLength: field(
      integer(16, 65_536),
      1024,
      'string_length',
      'payload length',
      'The buffer of a version 2 packet. A client with another length is answered in its own, with a line in the log',
    ),
    extendedResponse: field(
      boolean,
      false,
      'extended_response',
      'extended response',
      "Lets a version 2 answer span packets. Only NSClient++'s client and `nscheck nrpe` read that",
      {usually: 'off; as 0.4.3 or later on, unless `insecure`'},
    ),
  },
  {
    more: [
      settingKey(
        'script_dir',
        '',
        "A folder or a wildcard. Each file there is a handler, and gets the caller's arguments",
      ),
    ],
  },
)

export type NrpeSettings = ListenerSettings & Values<typeof NRPE.fields>

/** NRPE took `use ssl` from the shared section only up to 0.4.1. With no release named, clients of both kinds may exist. */
function withSharedTls(reader: SettingsReader, settings: NrpeSettings): NrpeSettings {
  const {release, dialect} = reader
  const shared = dialect === 'modern' ? reader.entry(SHARED_SECTION.modern, 'use ssl') : undefined
  if (!shared?.value || reader.entry(NRPE.modern, 'use ssl')?.value || reader.isOn(shared) !== false) return settings
  if (hasTrait(release, 'nrpeSharesUseSsl')) return {...settings, tls: false}
  if (!release && !checksClients(settings)) return {...settings, tls: false, speaksBoth: true}
  reader.warn(shared, `use ssl counted here only up to 0.4.1; to switch TLS off, set it in [${NRPE.modern}]`)
  return settings
}

async function readNrpe(reader: SettingsReader): Promise<NrpeSettings> {
  const {dialect, release} = reader
  const insecure = release ? hasTrait(release, 'nrpeIsAnonymous') : dialect === 'classic'
  const defaults = {...(await listenerDefaults(reader)), insecure}
  const settings = await withOldTls(reader, NRPE[dialect], withSharedTls(reader, reader.group(NRPE, defaults)))
  const extendsByDefault = hasTrait(release, 'nrpeExtendsResponses') && !settings.insecure
  const {extendedResponse} = reader.group(NRPE, {extendedResponse: extendsByDefault})
  return withWireEncoding({...settings, extendedResponse}, release)
}

export const NRPE_SETTINGS: OwnSettings<NrpeSettings> = {member: 'nrpe', defaults: defaultsOf(NRPE), read: readNrpe}

export const nrpeOf = (settings: Pick<Settings, 'ofModules'>): NrpeSettings => valuesOf(NRPE_SETTINGS, settings)
