import {reveal} from './obfuscation'
import type {SettingsReader} from './reader'

export const masterKey = (reader: SettingsReader): string | undefined =>
  reader.entry('Settings', 'master_key')?.value || undefined

/** The first password that is set in NSC.ini, of those at the given sections and keys. */
export async function firstPassword(
  reader: SettingsReader,
  places: readonly (readonly [section: string, key: 'obfuscated_password' | 'password'])[],
): Promise<string> {
  const key = masterKey(reader)
  const entry = places.map(([section, name]) => reader.entry(section, name)).find((one) => one?.value)
  if (!entry) return ''
  if (entry.key.toLowerCase() === 'password') return entry.value!
  const password = await reveal(entry.value!, key)
  if (password === undefined) reader.fail(entry, `${entry.key} is not Base64; nscheck encrypt makes one`)
  return password ?? ''
}

/** Either form in the section wins over the shared ones. */
export const ownOrSharedPassword = (reader: SettingsReader, section: string): Promise<string> =>
  firstPassword(reader, [
    [section, 'obfuscated_password'],
    [section, 'password'],
    ['Settings', 'obfuscated_password'],
    ['Settings', 'password'],
  ])
