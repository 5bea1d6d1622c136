// The users and roles in the settings.
import {field, group} from '../../config/fields'
import {readObjects} from '../../config/objects'
import type {SettingsReader} from '../../config/reader'
import {hasTrait} from '../../config/release-traits'
import {splitList, text, word} from '../../config/values'

export const USERS_SECTION = '/settings/WEB/server/users'
export const ROLES_SECTION = '/settings/WEB/server/roles'
export const ADMIN = 'admin'

export const sectionOfUser = (name: string): string => `${USERS_SECTION}/${name}`

export const WEB_USER = group(
  '',
  '',
  {
    password: field(text, '', '', 'password', 'In clear, or [hashed](../web.md#users-and-roles)', {isSecret: true}),
    role: field(word, '', '', 'role', 'What the user [may do](../web.md#users-and-roles)', {
      usually: 'none; for admin `full`',
    }),
  },
  {objects: USERS_SECTION},
)

export interface User {
  readonly name: string
  /** Empty for one who cannot log in. */
  readonly password: string
  readonly role: string
}

export interface Role {
  readonly name: string
  readonly grants: readonly string[]
}

export const BUILT_IN_ROLES: readonly Role[] = Object.entries({
  full: '*',
  client:
    'public info.get info.get.version queries.list queries.get queries.execute aliases.list login.get modules.list',
  monitoring: 'public queries.execute aliases.list login.get metrics.get',
  legacy: 'legacy login.get',
}).map(([name, grants]) => ({name, grants: grants.split(' ')}))

export function readRoles(reader: SettingsReader): Role[] {
  const roles = new Map(BUILT_IN_ROLES.map(({name, grants}) => [name, grants]))
  const adds = hasTrait(reader.release, 'firstWebServer')
  for (const {key, value} of reader.dialect === 'modern' ? reader.pairs(ROLES_SECTION) : [])
    roles.set(key, [...new Set([...((adds && roles.get(key)) || []), ...splitList(value)])])
  return [...roles].map(([name, grants]) => ({name, grants}))
}

/** Nothing where there is no admin. */
export const passwordOfAdmin = (users: readonly User[]): string | undefined =>
  users.find(({name}) => name === ADMIN)?.password

/** What a section of its own leaves open for `admin` comes from the server's password and the role `full`. */
export function withAdmin(users: readonly User[], password: string): User[] {
  const own = users.find(({name}) => name === ADMIN)
  const admin = {name: ADMIN, password: own?.password || password, role: own?.role || 'full'}
  return [admin, ...users.filter((user) => user !== own)]
}

export function readUsers(reader: SettingsReader): User[] {
  const objects = reader.dialect === 'modern' ? readObjects(reader, USERS_SECTION, 'role') : []
  return objects.flatMap(({name, sections, isTemplate}) => {
    const values = reader.group(WEB_USER, {}, sections)
    return isTemplate ? [] : [{name, ...values}]
  })
}
