import type {Role} from './accounts'

/** A privilege that a route needs, and the others that give it too. */
const ALSO_GIVEN_BY: Readonly<Record<string, string>> = {
  'metrics.list': 'metrics.get',
  'openmetrics.list': 'metrics.get',
}

/** A `*` stands for its part and all the rest, whatever follows it: Centreon's role `*.get` runs checks by that. */
export function gives(grant: string, privilege: string, longerCounts = false): boolean {
  const [granted, needed] = [grant.split('.'), privilege.split('.')]
  for (const [index, part] of needed.entries()) {
    if (granted[index] === '*') return true
    if (granted[index] !== part) return false
  }
  return longerCounts || granted.length === needed.length
}

/** Whether a grant gives more than it seems to. */
export const isMisleading = (grant: string): boolean => /(?:^|\.)\*\.(?!\*$)/.test(grant)

/** `isFirstServer` is for 0.5, where any login is `public`, and a grant gives what it begins with. */
export function holds(role: Role | undefined, privilege: string, isFirstServer: boolean): boolean {
  if (isFirstServer && privilege === 'public') return true
  const sought = [privilege, ALSO_GIVEN_BY[privilege] ?? privilege]
  return role?.grants.some((grant) => sought.some((one) => gives(grant, one, isFirstServer))) ?? false
}
