import {createHmac, pbkdf2, randomBytes, randomInt, timingSafeEqual} from 'node:crypto'
import {promisify} from 'node:util'

const HASHED = 'pbkdf2-sha256$'
const ITERATIONS = 100_000
const MOST_ITERATIONS = 1_000_000
const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789'
const KEY = randomBytes(32)

const derive = promisify(pbkdf2)

/** 32 letters and digits, for a token or a password. */
export const newSecret = (): string => Array.from({length: 32}, () => ALPHABET[randomInt(ALPHABET.length)]).join('')

/** Stands for a secret in this process, and has the same length whatever the secret's. */
export const fingerprint = (secret: Buffer | string): Buffer => createHmac('sha256', KEY).update(secret).digest()

export const isHashed = (stored: string): boolean => stored.startsWith(HASHED)

export interface Hash {
  readonly iterations: number
  readonly salt: Buffer
  readonly hash: Buffer
}

/** Nothing for one that is damaged. */
export function parseHash(stored: string): Hash | undefined {
  const [, count, salt, hash] = /^(\d+)\$((?:[\da-f]{2})+)\$((?:[\da-f]{2})+)$/i.exec(stored.slice(HASHED.length)) ?? []
  const iterations = Number(count)
  if (!(iterations >= 1 && iterations <= MOST_ITERATIONS)) return undefined
  return {iterations, salt: Buffer.from(salt!, 'hex'), hash: Buffer.from(hash!, 'hex')}
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16)
  const hash = await derive(password, salt, ITERATIONS, 32, 'sha256')
  return `${HASHED}${ITERATIONS}$${salt.toString('hex')}$${hash.toString('hex')}`
}

export const fitsHash = async (given: Buffer, {iterations, salt, hash}: Hash): Promise<boolean> =>
  timingSafeEqual(await derive(given, salt, iterations, hash.length, 'sha256'), hash)
