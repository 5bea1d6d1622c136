import assert from 'node:assert/strict'
import {once} from 'node:events'
import {readFileSync, writeFileSync} from 'node:fs'
import {connect} from 'node:net'
import {test} from 'node:test'
import {MOST_STRANGERS} from '../../../src/agent/listener'
import {hashPassword} from '../../../src/modules/web/passwords'
import {askNrpe, exchange} from '../../support/nrpe-client'
import {eventually} from '../../support/programs'
import {ADMIN, basic, PASSWORD, startWeb, webClient} from '../../support/web'

const ICINGA = {'user-agent': 'icinga/CHECK_nscp_api/2.13'}
const REFUSED = "403 403 You're not allowed: "
const user = (name, password, role) => `[/settings/WEB/server/users/${name}]\npassword = ${password}\nrole = ${role}\n`

test('every form of login works, and the first that is there decides', async (t) => {
  const {ask, query, logged, log} = await startWeb(
    t,
    user('Åsa', await hashPassword('pä:ss'), 'client') + user('b', 'bé', 'client'),
  )
  const {json: login, headers} = await ask('/api/v1/login', basic('Åsa', 'pä:ss'))
  assert.deepEqual([login.user, headers['set-cookie']], ['Åsa', undefined])
  const {key} = login
  for (const given of [
    ADMIN,
    {PASSWORD},
    basic('admin', PASSWORD),
    basic('b', 'bé'),
    {authorization: `bearer ${key}`},
    {TOKEN: key},
    {'X-Auth-Token': key},
    {...ADMIN, TOKEN: 'x'},
  ])
    assert.equal(await query('check_ok?message=in', given), 'OK in')
  for (const name of ['__TOKEN', 'TOKEN'])
    assert.equal(await query(`check_ok?${name}=${key}&message=in`, ICINGA), 'OK in')

  const refusals = [
    ['', {}, /no credentials/],
    [`?password=${PASSWORD}`, ICINGA, /no credentials/],
    ['', {cookie: `token=${key}; uid=admin`}, /no credentials/],
    [`?__TOKEN=${key}`, {}, /may not put a token in the URL/],
    ['', {...basic('admin', 'no'), ...ADMIN}, /the user name or the password is wrong$/],
    ['', basic('åsa', 'pä:ss'), /the user name or the password is wrong$/],
    ['', basic('Tr0ub4dor', 'admin'), /the user name or the password is wrong$/],
    ['', {password: '', TOKEN: key}, /password is wrong/],
    ['', {authorization: 'Digest x', ...ADMIN}, /must be Basic or Bearer/],
    ['', {authorization: 'Basic !'}, /USER:PASSWORD/],
    ['', {TOKEN: key.toLowerCase()}, /token is not known/],
    ['', {password: 'x'.repeat(8193)}, /at most 8192 bytes/],
  ]
  await Promise.all(
    refusals.map(async ([search, given, reason]) => {
      const {said, headers} = await ask(`/query/check_ok${search}`, given)
      assert.ok(said.startsWith(REFUSED) && !headers['www-authenticate'], said)
      assert.match(said, reason)
    }),
  )
  await logged(/Web client 127\.0\.0\.1: refused, as the password for admin is wrong/)
  await logged(/the user åsa is spelt Åsa/)
  await logged(/there is no user of that name/)
  assert.doesNotMatch(log(), new RegExp(`${PASSWORD}|${key}|Tr0ub4dor`))

  assert.equal((await ask('/api/v2/login', {TOKEN: key})).json.key, key)
  assert.deepEqual((await ask('/api/v2/login', {TOKEN: key}, {method: 'DELETE'})).json, {status: 'ok'})
  assert.match(await query('check_ok', {TOKEN: key}), /token is not known/)
})

test('/auth/token is for the listed clients, and as 0.5 for all', async (t) => {
  const {ask, query} = await startWeb(t)
  assert.deepEqual(
    (await Promise.all(['token', 'logout'].map((verb) => ask(`/auth/${verb}?password=${PASSWORD}`, {})))).map(
      ({code, json}) => [code, json.status],
    ),
    [
      [410, 'error'],
      [410, 'error'],
    ],
  )
  assert.equal((await ask('/auth/token?password=no', ICINGA)).code, 403)
  const {json, headers} = await ask(`/auth/token?password=${PASSWORD}`, ICINGA, {method: 'POST'})
  assert.deepEqual(json, {status: 'ok', 'auth token': headers.__token})
  assert.match(await query('check_ok', {TOKEN: headers.__token}), /^OK/)
  assert.deepEqual((await ask(`/auth/logout?token=${headers.__token}`, ICINGA)).json, {status: 'ok', 'auth token': ''})
  assert.match(await query('check_ok', {TOKEN: headers.__token}), /^403/)

  const old = await startWeb(t, '', {args: ['--as', '0.5']})
  assert.equal((await old.ask(`/auth/token?password=${PASSWORD}`, {})).code, 200)
})

test('a role decides on each route, and a refusal names the grant', async (t) => {
  const roles = {
    client: 'client',
    monitoring: 'monitoring',
    centreon: 'limited',
    spaced: 'spaced',
    legacy: 'legacy',
    lost: 'Client',
    none: '',
  }
  const users = Object.entries(roles).map(([name, role]) => user(name, 'pw', role))
  const {ask} = await startWeb(
    t,
    `${users.join('')}[/settings/WEB/server/roles]\nlimited = *.get\nspaced = info.get , logs.list\n`,
  )
  const paths = [
    '/query/check_ok',
    '/api/v1/queries/check_ok/commands/execute',
    '/api/v1/info',
    '/api/v2/logs',
    '/api/v2/openmetrics',
    '/log/status',
    '/api/v2/page/answers',
  ]
  const reach = async (name) =>
    (await Promise.all(paths.map((path) => ask(path, basic(name, 'pw')))))
      .map(({code}) => ({200: 'y', 403: '-'})[code])
      .join('')
  assert.deepEqual(await Promise.all(Object.keys(roles).map(reach)), [
    'yyy----',
    'yy--y--',
    'yyyyyyy',
    '--yy---',
    'y----y-',
    '-------',
    '-------',
  ])
  assert.deepEqual(
    await Promise.all(
      ['client', 'lost', 'none'].map(async (name) =>
        (await ask('/api/v1/logs', basic(name, 'pw'))).said.replace(REFUSED, ''),
      ),
    ),
    [
      'the role client of client lacks the grant logs.list',
      'the role Client of lost is not defined',
      'none has no role',
    ],
  )
})

test('anonymous access gives its role, but no token, and nothing to a page of another site', async (t) => {
  const {ask, query} = await startWeb(
    t,
    'allow anonymous access = true\ndisable admin user = true\n[/settings/WEB/server/roles]\nanonymous = queries.execute,login.get',
  )
  assert.match(await query('check_ok', {}), /^OK/)
  assert.match(await query('check_ok', {'sec-fetch-site': 'cross-site'}), /another site/)
  assert.match(await query('check_ok', ADMIN), /password is wrong/)
  assert.deepEqual([(await ask('/api/v1/info', {})).code, (await ask('/api/v1/login', {})).code], [403, 403])
})

test('a blocked address is told so, while NRPE answers it, and a reload keeps block and tokens', async (t) => {
  const {ask, query, logged, child, file, nrpePort} = await startWeb(
    t,
    `auth rate limit max failures = 3\n${user('b', 'first', 'client')}`,
  )
  const [ofAdmin, ofOther] = await Promise.all(
    [ADMIN, basic('b', 'first')].map(async (given) => ({TOKEN: (await ask('/api/v2/login', given)).json.key})),
  )
  // Windows has no signal for it.
  const reload = async (times) =>
    process.platform === 'win32' || (child.kill('SIGHUP'), logged(new RegExp(`(Reloaded[^]*){${times}}`)))
  writeFileSync(file, readFileSync(file, 'utf8').replace('first', 'second'))
  await reload(1)
  assert.match(await query('check_ok', ofAdmin), /^OK/)
  if (process.platform !== 'win32') assert.match(await query('check_ok', ofOther), /token is not known/)

  const flood = Promise.all(Array.from({length: 30}, (_, index) => query('check_ok', {password: `guess ${index}`})))
  assert.match(await askNrpe(nrpePort, 'check_ok'), /^0 /)
  assert.equal((await flood).filter((said) => said.endsWith('password is wrong')).length, 3)
  await reload(2)
  for (const given of [ADMIN, ofAdmin])
    assert.match(await query('check_ok', given), /127\.0\.0\.1 is blocked after 3 failed logins; try again in \d+s$/)
})

test('a host that is not allowed is told so on every path, and only a few at a time', async (t) => {
  const {ask, port, logged} = await startWeb(t, 'allowed hosts = 192.0.2.1')
  const silent = Array.from({length: MOST_STRANGERS}, () => connect(port, '127.0.0.1').on('error', () => undefined))
  t.after(() => silent.forEach((socket) => socket.destroy()))
  await Promise.all(silent.map((socket) => once(socket, 'connect')))
  await assert.rejects(ask('/'))
  silent.forEach((socket) => socket.destroy())
  await eventually(() => ask('/').catch(() => false), 'room for a stranger')

  for (const path of ['/', '/page.js', '/core/isalive', '/query/check_ok', '/nothing'])
    assert.equal((await ask(path)).said, `${REFUSED}the address 127.0.0.1 is not in allowed hosts`)
  await logged(/Web client 127\.0\.0\.1: refused, as it is not in allowed hosts/)
})

test('plain HTTP on the port of TLS gets the right URL and nothing else, and what is too long or too slow is refused', async (t) => {
  const [{ask, port}, impatient] = await Promise.all([startWeb(t), startWeb(t, 'timeout = 0.3')])
  assert.equal(
    (await webClient(port, false)('/query/check_ok')).said,
    `400 This port speaks HTTPS: use https://127.0.0.1:${port}/`,
  )
  assert.equal((await ask(`/query/check_ok?message=${'x'.repeat(32_000)}`)).code, 200)
  assert.equal(
    (await ask(`/query/check_ok?message=${'x'.repeat(33_000)}`)).said,
    '414 A URL may have at most 32768 bytes',
  )
  assert.equal((await ask('/', {long: 'x'.repeat(65_600)})).code, 431)
  assert.equal((await exchange(impatient.port, 'GET /query/check_ok HTTP/1.1\r\n', {tls: false})).bytes.length, 0)

  const request = `GET /query/check_ok HTTP/1.1\r\nHost: a\r\npassword: ${PASSWORD}\r\n\r\n`
  assert.equal((await exchange(port, request + request)).bytes.toString().match(/HTTP\/1\.1 200/g).length, 1)
  assert.equal((await ask('/api/v2/page/answers')).json.find(({args}) => args === '').runs, 1)
})
