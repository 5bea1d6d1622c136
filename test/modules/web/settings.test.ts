import assert from 'node:assert/strict'
import {readFileSync, writeFileSync} from 'node:fs'
import {test} from 'node:test'
import {loadUnder} from '../../../src/assembly/overrides'
import {selfSigned} from '../../support/certificates'
import {askNrpe} from '../../support/nrpe-client'
import {nscheck, startServe} from '../../support/programs'
import {inspected, settingsFile} from '../../support/settings'
import {listenOnLoopback} from '../../support/sockets'
import {ADMIN, basic, PASSWORD, startWeb, webClient, webSettings} from '../../support/web'

const ON = '[/modules]\nWEBServer = enabled\n[/settings/WEB/server]\n'

test('the certificate alone decides on TLS, and plain HTTP must be allowed', async () => {
  for (const [lines, expected] of [
    ['', 'https 8443'],
    ['port = 8443s', 'https 8443'],
    ['port = 9443S\ncertificate = there.pem', 'https 9443'],
    ['certificate = ${certificate-path}\\certificate.pem', 'https 8443'],
    ['certificate = gone.pem\nallow insecure = true', 'http 8080'],
    ['port = 8443s\ncertificate =\nallow insecure = true', 'http 8080'],
    ['port = 9000s\ncertificate =\nallow insecure = true', 'http 9000'],
    ['allow insecure = true', 'https 8443'],
    ['use ssl = false\ncertificate = gone.pem', 'http 8443'],
  ]) {
    const {web, errors, warnings} = await inspected(ON + lines, undefined, {'there.pem': ''})
    assert.deepEqual(
      [`${web.tls ? 'https' : 'http'} ${web.port}`, web.faults, errors, warnings],
      [expected, undefined, [], []],
      lines,
    )
  }
  for (const line of ['use ssl = yes', 'use ssl =']) assert.equal((await inspected(ON + line, '0.5')).web.tls, true)
  for (const line of ['certificate =', 'certificate = gone.pem'])
    assert.match(
      (await inspected(ON + line)).web.faults.join(),
      /set allow insecure = true in \[\/settings\/WEB\/server\]$/,
    )
})

test("hosts and password are shared, and NRPE's demands on TLS are not", async () => {
  const shared =
    '[/settings/default]\npassword = p\nallowed hosts = 192.0.2.1\nverify mode = peer-cert\nallowed ciphers = ADH\ncertificate = dh.pem\nuse ssl = false\n'
  const {web} = await inspected(`${shared}${ON}threads = 4\n[/settings/WEB/server/log]\ndebug = true`)
  assert.deepEqual(
    [web.users, web.allowedHosts, web.clientCertificate, web.ciphers, web.certificate, web.tls],
    [[{name: 'admin', password: 'p', role: 'full'}], ['192.0.2.1'], ['ignored'], '', '', true],
  )
  assert.equal((await inspected('[modules]\nWEBServer.dll\n[Settings]\npassword=p\n')).web.users[0].password, 'p')
})

test('a section for admin wins, users inherit, and a role of the file replaces or as 0.5 adds', async () => {
  const users = '[/settings/WEB/server/users'
  const text = `${ON}password = p\nlegacy query auth user agents =\n${users}/admin]\npassword = own\n${users}/a]\nparent = base\npassword = "q"\n${users}/base]\nis template = true\nrole = client\npassword = t\n${users}]\nb = full\n[/settings/WEB/server/roles]\nlegacy = info.get`
  const [plain, old] = [await inspected(text), await inspected(text, '0.5')]
  assert.deepEqual(
    plain.web.users.map((user) => Object.values(user).join(' ')),
    ['admin own full', 'b  ', 'a "q" client'],
  )
  const legacy = ({web}) => web.roles.find(({name}) => name === 'legacy').grants
  assert.deepEqual(
    [legacy(plain), legacy(old), old.web.legacyAgents],
    [['info.get'], ['legacy', 'login.get', 'info.get'], []],
  )
})

test('config check, config show and doctor know the users, and print no password', async () => {
  const user = (name, lines) => `[/settings/WEB/server/users/${name}]\npassword = ${lines}\n`
  const text = `[/modules]\nWEBServer = 1\nNSClientServer = 1\n[/settings/default]\npassword = ${PASSWORD}\nbind to = 127.0.0.1\n[/settings/NSClient/server]\nport = 0\n[/settings/WEB/server]\nport = 0
${user('a', 'pbkdf2-sha256$x\nrole = limited')}${user('b', 'of-b\nrole = nobody')}[/settings/WEB/server/roles]\nlimited = *.get\n`
  const run = async (...words) => (await nscheck([...words, '--config', settingsFile(text)])).stdout
  const [check, show, doctor] = await Promise.all([
    run('config', 'check'),
    run('config', 'show'),
    run('doctor', '--json'),
  ])
  for (const warning of [
    /password of a is a damaged hash/,
    /grant \*\.get of the role limited gives all that \* does/,
    /role nobody of .* is not in/,
    /0 errors, 3 warnings/,
  ])
    assert.match(check, warning)
  assert.match(doctor, /admin has check_nt's password, which travels in clear/)
  assert.doesNotMatch(check + show + doctor, new RegExp(`${PASSWORD}|of-b|pbkdf2`))
})

test('a file that opened before the web server was there still serves NRPE, whatever stops that server', async (t) => {
  const {port: held} = await listenOnLoopback(t, (socket) => socket.destroy())
  for (const [line, cause, code] of [
    ['certificate =', /its certificate is empty/, 3],
    ['port = 8080,8443s', /port must be/, 3],
    ['certificate = junk.pem', /cannot be used/, 3],
    [`port = ${held}`, /in use/, 0],
  ]) {
    const file = settingsFile(
      webSettings(`${line}\n[/settings/default]\nbind to = 127.0.0.1\n[/settings/NRPE/server]\nport = 0`),
      {'junk.pem': 'junk'},
    )
    const {port, logged} = await startServe(t, ['--config', file])
    assert.match((await logged(/error: .*; the agent goes on without this listener/))[0], cause)
    assert.match(await askNrpe(port, 'check_ok'), /^0 /)
    const check = await nscheck(['config', 'check', '--config', file])
    assert.deepEqual(
      [check.code, cause.test(check.stdout), (await nscheck(['check_ok', '--config', file])).code],
      [code, true, 0],
    )
  }
  const alone = await nscheck(['serve', '--config', settingsFile(`${ON}certificate =`)])
  assert.deepEqual(
    [alone.code, /^The Web listener cannot start: its certificate is empty/.test(alone.stdout)],
    [3, true],
  )
})

test('a reload with a fault leaves a web server that works', {skip: process.platform === 'win32'}, async (t) => {
  const {query, file, child, logged} = await startWeb(t)
  writeFileSync(file, `${readFileSync(file, 'utf8')}certificate = gone.pem\n`)
  child.kill('SIGHUP')
  await logged(/not reloaded.*no certificate/)
  assert.match(await query('check_ok'), /^OK/)
})

test('doctor knows a web server that holds its port', async (t) => {
  const {port} = await startWeb(t)
  const file = settingsFile(`${ON}port = ${port}\nbind to = 127.0.0.1`)
  assert.match(
    (await nscheck(['doctor', '--json', '--config', file])).stdout,
    /in use by an agent that answers: \/core\/isalive/,
  )
})

test('verify mode in its own section demands a client certificate', async (t) => {
  const client = await selfSigned('client')
  const {ask} = await startWeb(t, 'verify mode = peer-cert\nca = ca.pem', {others: {'ca.pem': client.cert}})
  await assert.rejects(ask('/'))
  assert.equal((await ask('/query/check_ok', ADMIN, {cert: client.cert, key: client.key})).code, 200)
})

test('serve --web needs no settings, and makes a password that is printed and never logged', async (t) => {
  const invited = async (args) => {
    const {logged} = await startServe(t, ['--web-port', '0', ...args])
    const [, port, password] = await logged(
      /^Status page: https:\/\/127\.0\.0\.1:(\d+)\/\n(?:User: +admin\nPassword: +(\w{32})|Log in as a user of the settings file\.)\n/m,
    )
    return {ask: webClient(Number(port)), password}
  }
  const [first, second, ofFile] = await Promise.all([[], [], ['--config', settingsFile(webSettings())]].map(invited))
  assert.notEqual(first.password, second.password)
  const {code, body} = await first.ask('/api/v2/logs', basic('admin', first.password))
  assert.deepEqual([code, body.includes(first.password)], [200, false])
  assert.deepEqual([ofFile.password, (await ofFile.ask('/api')).code], [undefined, 200])
})

test('--web opens loopback alone for a file that has the module off, and its failure is fatal', async (t) => {
  const off = settingsFile(
    `[/modules]\nNRPEServer = 1\n[/settings/default]\npassword = ${PASSWORD}\n[/settings/NRPE/server]\nport = 0\nbind to = 127.0.0.1\n`,
  )
  const {web} = (await loadUnder(off, {web: {password: 'made'}})).settings.ofModules
  assert.deepEqual([web.bind, web.users], ['127.0.0.1', [{name: 'admin', password: 'made', role: 'full'}]])
  const {port} = await listenOnLoopback(t, (socket) => socket.destroy())
  const {code, stdout} = await nscheck(['serve', '--config', off, '--web-port', `${port}`])
  assert.deepEqual([code, /^Could not listen for Web .*already in use/.test(stdout)], [3, true])
})
