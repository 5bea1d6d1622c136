import assert from 'node:assert/strict'
import {once} from 'node:events'
import {writeFileSync} from 'node:fs'
import {createServer} from 'node:http'
import {join} from 'node:path'
import {test} from 'node:test'
import {flaggedWebAgent} from '../../../src/cli/agent-flags'
import {webAsker} from '../../../src/modules/web/client'
import {selfSigned} from '../../support/certificates'
import {askNrpe} from '../../support/nrpe-client'
import {oldAgent} from '../../support/old-agent'
import {eventually, nscheck, scratch, startServe} from '../../support/programs'
import {settingsFile} from '../../support/settings'
import {freePort} from '../../support/sockets'
import {PASSWORD, startWeb, webClient, webSettings} from '../../support/web'

function suiteOf(...checks) {
  const file = join(scratch(), 'suite.json')
  writeFileSync(file, JSON.stringify({checks: checks.map((check) => ({check}))}))
  return file
}

/** A server on loopback that answers each request with `[code, body, headers]`. */
async function stub(t, answer) {
  const asked = []
  const server = createServer((request, response) => {
    asked.push(request)
    const [code, body, headers] = answer(request.url) ?? []
    if (code) response.writeHead(code, headers).end(typeof body === 'string' ? body : JSON.stringify(body))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  t.after(() => (server.close(), server.closeAllConnections()))
  return {asked, target: {host: '127.0.0.1', port: server.address().port, tls: false}}
}

test('a URL names the agent, and only loopback goes without a checked certificate', () => {
  const read = (host, flags = {}) => flaggedWebAgent({host, ...flags})
  assert.deepEqual(
    ['https://192.0.2.1', 'https://a.example:443/', 'http://[::1]', 'HTTPS://localhost:1'].map((url) =>
      ['host', 'port', 'tls', 'insecure'].map((name) => read(url)[name]).join(' '),
    ),
    ['192.0.2.1 8443 true false', 'a.example 443 true false', '::1 8080 false true', 'localhost 1 true true'],
  )
  assert.deepEqual(
    [read('https://u:p%40@a.example').login, read('a.example:5666')],
    [{user: 'u', password: 'p@'}, undefined],
  )
  for (const url of ['ftp://u:secret@a', 'https://u:secret@a/api', 'https://u:secret@'])
    assert.throws(
      () => read(url),
      /^Error: --host must be HOST\[:PORT\] for NRPE, or https:\/\/HOST\[:PORT\] with no path$/,
    )
  assert.throws(() => read('https://a', {'no-ssl': true}), /--no-ssl is for NRPE/)
})

test('run asks through the REST API, with arguments that NRPE could not carry', async (t) => {
  const {url} = await startWeb(t)
  const suite = suiteOf(
    ['check_warning', 'message=a != b & 100% +å'],
    'check_memory type=physical "warn=used != 0" crit=none',
    'check_nothing',
  )
  const {code, stdout} = await nscheck(['run', suite, '--host', url, '--json'], {env: {NSCHECK_PASSWORD: PASSWORD}})
  const [first, second, third] = JSON.parse(stdout).checks
  assert.deepEqual(
    [code, first.message, second.status, second.metrics[0].label, third.status],
    [3, 'a != b & 100% +å', 'WARNING', 'physical', 'UNKNOWN'],
  )
  assert.match((await nscheck(['run', suite, '--host', '127.0.0.1:1', '--password', 'x'])).stdout, /^NRPE has no login/)
})

test('a wrong password fails a whole suite without getting the address blocked', async (t) => {
  const {url, query} = await startWeb(t)
  const {code, stdout} = await nscheck([
    'run',
    suiteOf(...Array(30).fill('check_ok')),
    '--host',
    url,
    '--password',
    'wrong',
    '--json',
  ])
  assert.deepEqual(
    [code, [...new Set(JSON.parse(stdout).checks.map(({message}) => message))]],
    [3, [`${url} answered 403 You're not allowed: the user name or the password is wrong`]],
  )
  assert.match(await query('check_ok'), /^OK/)
})

test('no password goes to an agent whose certificate is not trusted', async (t) => {
  const state = scratch()
  const {port, log} = await startWeb(t, '', {env: {NSCHECK_STATE_DIR: state}})
  const other = join(state, 'other.pem')
  writeFileSync(other, (await selfSigned('other')).cert)
  const ask = (more, password) =>
    webAsker({host: '127.0.0.1', port, tls: true, login: {user: 'admin', password}, ...more})(
      {command: 'check_ok', args: []},
      30,
    )
  for (const more of [{}, {authority: other, insecure: true}])
    await assert.rejects(ask(more, 'wrong'), /certificate is not trusted .*--ca, or add --insecure/)
  assert.equal((await ask({authority: join(state, 'certificate.pem')}, PASSWORD)).status, 0)
  assert.doesNotMatch(log(), /password for admin is wrong/)
})

test('whatever is no result is a fault with its cause, and no redirect is followed', async (t) => {
  const answers = {
    moved: [[302, '', {location: '/api/v1/queries/html/commands/execute_nagios'}], /answered 302$/],
    html: [[200, '<p>OK\n|</p>'], /no JSON: <p>OK ¦<\/p>$/],
    empty: [[200, {}], /holds no result/],
    odd: [[200, {result: 'FINE', lines: []}], /holds no result/],
    huge: [[200, 'x'.repeat(5_000_000)], /is over 4194304 bytes/],
    busy: [[503, 'Server is overloaded'], /answered 503 Server is overloaded$/],
    silent: [undefined, /did not answer within 0\.3s/],
  }
  const {asked, target} = await stub(t, (url) => answers[url.split('/')[4]][0])
  for (const [command, [answer, cause]] of Object.entries(answers))
    await assert.rejects(webAsker(target)({command, args: []}, answer ? 30 : 0.3), cause)
  assert.equal(asked.filter(({url}) => url.includes('html')).length, 1)
  await assert.rejects(webAsker({...target, tls: true})({command: 'html', args: []}, 30), /speaks no TLS/)
  await assert.rejects(
    webAsker({...target, port: await freePort()})({command: 'a', args: []}, 30),
    /connection was refused/,
  )
})

test('compare asks an old agent through its REST API, with the password of its settings', async (t) => {
  const line = (result, message, perf = '') => [200, {result, lines: [{message, perf}]}]
  const {asked, target} = await stub(t, (url) => {
    if (url === '/api/v1/info') return [200, {name: 'NSClient++', version: '0.5.2.39 2018-02-04'}]
    if (url.includes('check_warning')) return line('CRITICAL', 'b')
    return url.includes('check_critical')
      ? line('UNKNOWN', 'Permission denied: WEBServer:admin is not allowed to run check_critical')
      : line('OK', 'a!')
  })
  const suite = suiteOf('check_ok message=a!', 'check_warning message=b', 'check_critical')
  const {code, stdout} = await nscheck([
    'compare',
    suite,
    '--host',
    `http://127.0.0.1:${target.port}`,
    '--config',
    settingsFile(webSettings()),
    '--json',
  ])
  const {agent, checks} = JSON.parse(stdout)
  assert.deepEqual(
    [code, agent.version, checks.map(({verdict}) => verdict)],
    [1, '0.5.2.39', ['same', 'differs', 'skipped']],
  )
  assert.deepEqual(
    new Set(asked.map(({headers}) => atob(headers.authorization.slice(6)))),
    new Set([`admin:${PASSWORD}`]),
  )
})

test('compare finds no difference from itself over HTTPS, and says what a missing login needs', async (t) => {
  const {url} = await startWeb(t)
  const suite = suiteOf('check_uptime', 'check_memory type=physical')
  const same = await nscheck(['compare', suite, '--host', url, '--password', PASSWORD])
  assert.deepEqual([same.code, same.stdout.includes(`at ${url} (REST API)`)], [0, true], same.stdout)
  assert.match(
    (await nscheck(['compare', suite, '--host', url])).stdout,
    /^Nothing was compared: .*no credentials.* --password or NSCHECK_PASSWORD\.$/m,
  )
})

test('with --web, a shadow shows its differences', async (t) => {
  const old = await oldAgent(t, {check_warning: [2, 'No message']})
  const {port, logged} = await startServe(t, [
    '--shadow',
    `127.0.0.1:${old.port}`,
    '--no-shadow-ssl',
    '--web-port',
    '0',
  ])
  const [, webPort, password] = await logged(/Status page: \S+:(\d+)\/[^]*Password: +(\w+)\n/)
  assert.match(await askNrpe(port, 'check_warning', {framing: {version: 2, bufferLength: 1024}}), /^2 /)
  const row = await eventually(
    async () => (await webClient(Number(webPort))('/api/v2/page/agent', {password})).json.shadow.items[0].differing[0],
    'the tally',
  )
  assert.deepEqual(
    [row.request, row.differences[0].old, row.differences[0].ours],
    ['check_warning', 'CRITICAL', 'WARNING'],
  )
})
