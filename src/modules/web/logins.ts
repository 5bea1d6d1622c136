// Tries passwords, so that guessing is slow and costs the checks nothing.
import {timingSafeEqual} from 'node:crypto'
import {putLast} from '../../common/bounded-map'
import {monotonicMs} from '../../common/deadline'
import {limiter} from '../../common/limiter'
import type {User} from './accounts'
import {fingerprint, fitsHash, type Hash, isHashed, parseHash} from './passwords'
import type {WebSettings} from './settings'

export const MOST_ADDRESSES = 4096
/** Different passwords from one address that may wait to be hashed. */
export const MOST_WAITING = 128
const MOST_REMEMBERED = 1024

export type LoginRules = Pick<WebSettings, 'blockSeconds' | 'mostFailures'>
export type Outcome = 'blocked' | 'busy' | 'right' | 'wrong'

/** The tries of one address that wait or run. They take turns among themselves first, so others wait behind only one. */
interface Tries {
  readonly byPassword: Map<string, Promise<Outcome>>
  readonly inTurn: ReturnType<typeof limiter>
}

export class Logins {
  private readonly failures = new Map<string, {readonly count: number; readonly blockedUntil: number}>()
  /** By the stored hash, the fingerprint of the password that fits it. With that known, no other needs hashing. */
  private readonly proven = new Map<string, Buffer>()
  private readonly underWay = new Map<string, Tries>()
  /** Hashing takes one of the four threads on which checks read files. */
  private readonly inTurn = limiter(1)

  constructor(private readonly clock = monotonicMs) {}

  /** 0 for an address that is not blocked. */
  blockedSeconds(address: string): number {
    return Math.max(0, Math.ceil(((this.failures.get(address)?.blockedUntil ?? 0) - this.clock()) / 1000))
  }

  /** `user` is absent for a name that the settings lack. */
  async attempt(address: string, user: User | undefined, given: Buffer, rules: LoginRules): Promise<Outcome> {
    if (this.blockedSeconds(address) > 0) return 'blocked'
    const stored = user?.password ?? ''
    const print = fingerprint(given)
    const known = isHashed(stored) ? this.proven.get(stored) : fingerprint(stored)
    if (known) return this.judged(address, timingSafeEqual(print, known) && given.length > 0, rules)
    const hash = parseHash(stored)
    if (!hash || given.length === 0) return this.judged(address, false, rules)

    const tries: Tries = this.underWay.get(address) ?? {byPassword: new Map(), inTurn: limiter(1)}
    const {byPassword} = tries
    const key = `${print.toString('base64')} ${stored}`
    if (byPassword.has(key)) return byPassword.get(key)!
    if (byPassword.size >= MOST_WAITING) return 'busy'
    const outcome = tries
      .inTurn(() => this.inTurn(() => this.hashed(address, stored, hash, given, rules)))
      .finally(() => byPassword.delete(key) && byPassword.size === 0 && this.underWay.delete(address))
    byPassword.set(key, outcome)
    this.underWay.set(address, tries)
    return outcome
  }

  private async hashed(
    address: string,
    stored: string,
    hash: Hash,
    given: Buffer,
    rules: LoginRules,
  ): Promise<Outcome> {
    if (this.blockedSeconds(address) > 0) return 'blocked'
    const known = this.proven.get(stored)
    const isRight = known ? timingSafeEqual(fingerprint(given), known) : await fitsHash(given, hash)
    // HMAC pads a key with zero bytes, so such a variant fits too, and must not pass for the password itself.
    if (isRight && given.at(-1) !== 0) putLast(this.proven, stored, fingerprint(given), MOST_REMEMBERED)
    return this.judged(address, isRight, rules)
  }

  private judged(address: string, isRight: boolean, {mostFailures, blockSeconds}: LoginRules): Outcome {
    if (isRight) {
      this.failures.delete(address)
      return 'right'
    }
    const count = (this.failures.get(address)?.count ?? 0) + 1
    const blocks = mostFailures > 0 && count >= mostFailures
    const record = blocks ? {count: 0, blockedUntil: this.clock() + blockSeconds * 1000} : {count, blockedUntil: 0}
    putLast(this.failures, address, record, MOST_ADDRESSES)
    return 'wrong'
  }
}
