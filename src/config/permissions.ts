// `[/settings/permissions]`: who may run which command.
import {defaultsOf, field, group, type Values} from './fields'
import type {SettingsReader} from './reader'
import {boolean, splitList} from './values'

export const PERMISSIONS = group('', '/settings/permissions', {
  isEnabled: field(
    boolean,
    false,
    '',
    'enabled',
    'Callers may run only what the [policies](../security.md#permissions) allow',
  ),
  logsDenials: field(boolean, true, '', 'log denials', 'Logs each call that is refused'),
  logsAllows: field(boolean, false, '', 'log allows', 'Logs each call that is let through'),
})

export const POLICIES_SECTION = `${PERMISSIONS.modern}/policies`

export interface Policy {
  /** `Module` or `Module:user`, with wildcards. */
  readonly subject: string
  /** Each is `Module.command` or `command`, with wildcards. */
  readonly commands: readonly string[]
}

export interface Permissions extends Values<typeof PERMISSIONS.fields> {
  readonly policies: readonly Policy[]
}

export const NO_PERMISSIONS: Permissions = {...defaultsOf(PERMISSIONS), policies: []}

export function readPermissions(reader: SettingsReader): Permissions {
  if (reader.dialect === 'classic') return NO_PERMISSIONS
  // No caller can reach what it would switch off.
  reader.accept(PERMISSIONS.modern, ['allow exec'])
  const policies = reader.pairs(POLICIES_SECTION).map(({key, value}) => ({
    subject: key.replace(/\s*:\s*/, ':'),
    commands: splitList(value),
  }))
  const switches = reader.group(PERMISSIONS)
  if (switches.isEnabled && policies.length === 0)
    reader.warn(
      reader.entry(PERMISSIONS.modern, 'enabled')!,
      `[${POLICIES_SECTION}] is empty, so no caller may run anything`,
    )
  return {...switches, policies}
}
