import {putLast} from '../../common/bounded-map'
import {monotonicMs} from '../../common/deadline'
import type {User} from './accounts'
import {fingerprint, newSecret} from './passwords'

export const MOST_TOKENS = 4096
export const TOKEN_MS = 8 * 3_600_000

const keyOf = (token: string): string => fingerprint(token).toString('base64')

/** The tokens that logins have made. */
export class Tokens {
  /** Oldest first. */
  private readonly issued = new Map<string, {readonly user: User; readonly end: number}>()

  constructor(private readonly clock = monotonicMs) {}

  issue(user: User): string {
    const token = newSecret()
    putLast(this.issued, keyOf(token), {user, end: this.clock() + TOKEN_MS}, MOST_TOKENS)
    return token
  }

  /** Its user as `users` has them now. A token outlasts a reload, but not a change of the password. */
  bearer(token: string, users: readonly User[]): User | undefined {
    const {user, end = 0} = this.issued.get(keyOf(token)) ?? {}
    return this.clock() < end
      ? users.find(({name, password}) => name === user!.name && password === user!.password)
      : undefined
  }

  end(token: string): void {
    this.issued.delete(keyOf(token))
  }
}
