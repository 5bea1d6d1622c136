import assert from 'node:assert/strict'
import {createHook} from 'node:async_hooks'
import {pbkdf2Sync} from 'node:crypto'
import {test} from 'node:test'
import {Logins, MOST_ADDRESSES, MOST_WAITING} from '../../../src/modules/web/logins'
import {hashPassword} from '../../../src/modules/web/passwords'
import {MOST_TOKENS, TOKEN_MS, Tokens} from '../../../src/modules/web/tokens'

const RULES = {mostFailures: 3, blockSeconds: 60}
const NO_BLOCK = {...RULES, mostFailures: 0}
const hashOf = (password, iterations = 10) =>
  `pbkdf2-sha256$${iterations}$0A0b$${pbkdf2Sync(password, Buffer.from([10, 11]), Math.max(1, iterations), 20, 'sha256').toString('hex')}`

function door(stored, rules = RULES) {
  const clock = {now: 0}
  const logins = new Logins(() => clock.now)
  const attempt = (password, address = 'a') => logins.attempt(address, {password: stored}, Buffer.from(password), rules)
  return {clock, logins, attempt}
}

/** Counts the key derivations that Node starts, and the most that were under way at once. */
function derivations(t) {
  const [seen, open] = [{count: 0, most: 0}, new Set()]
  const hook = createHook({
    init: (id, type) =>
      type === 'PBKDF2REQUEST' && (seen.count++, (seen.most = Math.max(seen.most, open.add(id).size))),
    before: (id) => open.delete(id),
  }).enable()
  t.after(() => hook.disable())
  return seen
}

test('only the password logs in: not an empty one, a hash itself, or anything for a damaged hash', async () => {
  const made = await hashPassword('sé cret')
  assert.match(made, /^pbkdf2-sha256\$100000\$[\da-f]{32}\$[\da-f]{64}$/)
  for (const [stored, given, outcome] of [
    ['sé cret', 'sé cret', 'right'],
    ['secret', 'secre', 'wrong'],
    ['secret', 'Secret', 'wrong'],
    ['', '', 'wrong'],
    [made, 'sé cret', 'right'],
    [made, made, 'wrong'],
    [hashOf('x'), 'x', 'right'],
    [hashOf(''), '', 'wrong'],
    [hashOf('x', 0), 'x', 'wrong'],
    ['pbkdf2-sha256$1$00$', 'x', 'wrong'],
    ['pbkdf2-sha256$1000001$00$00', 'pbkdf2-sha256$1000001$00$00', 'wrong'],
  ])
    assert.equal(await door(stored).attempt(given), outcome, `${given} for ${stored}`)
  assert.equal(await new Logins().attempt('a', undefined, Buffer.from(''), RULES), 'wrong')
})

test('failures in a row block their address for a while, and a success clears them', async () => {
  const {clock, logins, attempt} = door('p')
  const outcomes = []
  for (const password of 'xxpxxxp') outcomes.push(await attempt(password))
  assert.deepEqual(outcomes, ['wrong', 'wrong', 'right', 'wrong', 'wrong', 'wrong', 'blocked'])
  assert.deepEqual([await attempt('p', 'b'), logins.blockedSeconds('a')], ['right', 60])
  clock.now = 60_000
  assert.equal(await attempt('p'), 'right')
})

test('a flood is hashed one at a time, and lets another address go first', async (t) => {
  const {attempt} = door(hashOf('p'))
  const seen = derivations(t)
  const flood = Array.from({length: 200}, (_, index) => attempt(`guess ${index}`))
  const [honest, outcomes] = await Promise.all([attempt('p', 'b'), Promise.all(flood)])
  const count = (outcome) => outcomes.filter((one) => one === outcome).length
  assert.deepEqual(
    [honest, count('wrong'), count('blocked'), count('busy')],
    ['right', 3, MOST_WAITING - 3, 200 - MOST_WAITING],
  )
  // One guess, then the other address; with the password known, the rest need no hashing.
  assert.deepEqual(seen, {count: 2, most: 1})
})

test('a password is hashed once, however many checks bring it, and then no guess is', async (t) => {
  const {attempt} = door(hashOf('p'), NO_BLOCK)
  const seen = derivations(t)
  assert.deepEqual(new Set(await Promise.all(Array.from({length: 50}, () => attempt('p')))), new Set(['right']))
  assert.deepEqual([await attempt('x'), await attempt('p'), seen.count], ['wrong', 'right', 1])
})

test('a password that only hashes alike does not take the place of the real one', async () => {
  const {attempt} = door(hashOf('p'))
  await attempt('p\0')
  assert.equal(await attempt('p'), 'right')
})

test('the addresses that are remembered are bounded', async () => {
  const {logins, attempt} = door('p', {...RULES, mostFailures: 1})
  for (let index = 0; index <= MOST_ADDRESSES; index++) await attempt('x', `${index}`)
  assert.deepEqual([logins.blockedSeconds('0'), logins.blockedSeconds('1')], [0, 60])
})

test('a token ends with time, with its password, on request, and when too many follow', () => {
  let now = 0
  const [tokens, user] = [new Tokens(() => now), {name: 'a', password: 'p', role: 'full'}]
  const [first, second, third] = [1, 2, 3].map(() => tokens.issue(user))
  assert.match(first, /^[a-z\d]{32}$/i)
  assert.equal(tokens.bearer(first, [{...user, role: 'client'}]).role, 'client')
  assert.deepEqual(
    [tokens.bearer(first, [{...user, password: 'q'}]), tokens.bearer(first, []), tokens.bearer('', [user])],
    [undefined, undefined, undefined],
  )
  for (let count = 3; count <= MOST_TOKENS; count++) tokens.issue(user)
  tokens.end(second)
  assert.deepEqual(
    [first, second, third].map((token) => tokens.bearer(token, [user])),
    [undefined, undefined, user],
  )
  now = TOKEN_MS
  assert.equal(tokens.bearer(third, [user]), undefined)
})
