import assert from 'node:assert/strict'
import {readFileSync} from 'node:fs'
import {test} from 'node:test'
import {selfSigned} from '../support/certificates'
import {nscheck, startServe} from '../support/programs'
import {settingsFile} from '../support/settings'
import {basic, webClient} from '../support/web'

const BASE =
  '; ours\r\n[/modules]\r\nNRPEServer = enabled\r\nCheckHelpers = enabled\r\n\r\n[/settings/default]\r\nbind to = 127.0.0.1\r\nallowed hosts = 127.0.0.1\r\n'

/** Runs commands on a file, and gives what each printed and the lines that it took out and put in. */
function on(text, others?) {
  const file = settingsFile(text, others)
  const lines = () => readFileSync(file, 'utf8').split(/\r?\n/).filter(Boolean)
  async function run(line, ...more) {
    const before = lines()
    const {code, stdout} = await nscheck([...line.split(' '), ...more, '--settings', file])
    const changes = [
      ...before.filter((one) => !lines().includes(one)).map((one) => `-${one}`),
      ...lines().filter((one) => !before.includes(one)),
    ]
    return {said: `${code} ${stdout.trimEnd()}`, changes}
  }
  return {file, run}
}

test('web install and add-user give logins that work, and a second run changes nothing', async (t) => {
  const {file, run} = on(BASE)
  const {said, changes} = await run('web install -h 127.0.0.1,192.0.2.1 --port 0')
  const [, password] =
    /^0 Enabling WEB access from 127\.0\.0\.1,192\.0\.2\.1\nThese hosts now hold for NRPE too.*\nPoint your browser to https:\/\/127\.0\.0\.1:0\nLogin using this password (\w{32})\n/.exec(
      said,
    )
  assert.deepEqual(changes, [
    '-allowed hosts = 127.0.0.1',
    'WEBServer = enabled',
    'allowed hosts = 127.0.0.1,192.0.2.1',
    `password = ${password}`,
    '[/settings/WEB/server]',
    'port = 0',
  ])
  assert.deepEqual((await run('web install --https --port 0')).changes, [])
  assert.deepEqual(await run('web -- password --display'), {said: `0 Current password: ${password}`, changes: []})

  assert.deepEqual((await run('web add-role --role watcher --grant info.get --grant login.get')).changes, [
    '[/settings/WEB/server/roles]',
    'watcher = info.get,login.get',
  ])
  const added = await run('web add-user --user ops --password', 'pä ss;#')
  assert.match(added.said, /^0 User ops authenticated by pä ss;# as client\n/)
  assert.match(
    added.changes.join('\n'),
    /^\[\/settings\/WEB\/server\/users\/ops\]\npassword = pbkdf2-sha256\$100000\$\w{32}\$\w{64}\nrole = client$/,
  )
  assert.deepEqual((await run('web add-user --user ops --role watcher')).changes, ['-role = client', 'role = watcher'])
  assert.doesNotMatch(readFileSync(file, 'utf8'), /(?<!\r)\n/)

  const {logged} = await startServe(t, ['--config', file])
  const ask = webClient(Number((await logged(/Web is listening on \S+:(\d+)/))[1]))
  assert.deepEqual(
    [(await ask('/query/check_ok', {password})).code, (await ask('/api/v1/info', basic('ops', 'pä ss;#'))).code],
    [200, 200],
  )
})

test('the password that the web login uses is changed, and no other', async () => {
  const shared = `${BASE}password = of-nt\r\n[/modules]\r\nNSClientServer = 1\r\n`
  for (const line of ['web password --set new', 'web password --only-web -s new'])
    assert.deepEqual((await on(shared).run(line)).changes, ['[/settings/WEB/server]', 'password = new'])
  assert.deepEqual((await on(shared).run('web install --password new')).changes, [
    'WEBServer = enabled',
    '[/settings/WEB/server]',
    'password = new',
  ])
  const stored = on(`${shared}[/settings/WEB/server/users/admin]\r\npassword = pbkdf2-sha256$1$00$00\r\n`)
  assert.match((await stored.run('web password -d')).said, /^0 The password is stored as a hash/)
  assert.match(
    (await stored.run('web password --set new')).changes.join('\n'),
    /^-password = pbkdf2.*\npassword = pbkdf2-sha256\$100000\S+$/,
  )
  assert.equal((await on(BASE).run('web password --display')).said, '0 No password set you will not be able to login')
})

test("web install keeps TLS, writes where the listener's own line would win, and leaves the usual modules on", async () => {
  const {changes} = await on(
    '[/settings/WEB/server]\ncertificate =\nallowed hosts = ::1\npassword = p\nbind to = 127.0.0.1\n',
  ).run('web install --allowed-hosts 192.0.2.1')
  assert.deepEqual(changes.slice(0, 5), [
    '-certificate =',
    '-allowed hosts = ::1',
    'certificate =${certificate-path}/certificate.pem',
    'allowed hosts = 192.0.2.1',
    '[/modules]',
  ])
  assert.ok(['NRPEServer', 'CheckDisk', 'WEBServer'].every((name) => changes.includes(`${name} = enabled`)))
  assert.deepEqual(
    (await on('[modules]\nCheckDisk.dll\n[WEB]\nbind_to_address=127.0.0.1\n').run('web install --password p')).changes,
    ['WEBServer.dll', 'password=p'],
  )
})

test('nrpe install changes what it is told to', async () => {
  const {run} = on(`${BASE}[/settings/NRPE/server]\r\npayload length = 8192\r\n`, {
    'ca.pem': (await selfSigned('ca')).cert,
  })
  assert.deepEqual(await run('nrpe install'), {
    said: '0 Enabling NRPE via SSL from: 127.0.0.1 on port 5666\nThe service takes this up with: nscheck service reload',
    changes: [],
  })
  assert.deepEqual((await run('nrpe install --insecure --arguments --port 5667')).changes, [
    'port = 5667',
    'insecure = true',
    'allow arguments = true',
  ])
  assert.deepEqual((await run('nrpe -- install --arguments=all -l 4096')).changes, [
    '-payload length = 8192',
    'payload length = 4096',
    'allow nasty characters = true',
  ])
  assert.deepEqual((await run('nrpe install --insecure=false --verify peer-cert --ca ca.pem')).changes, [
    '-insecure = true',
    'insecure = false',
    'verify mode = peer-cert',
    'ca = ca.pem',
  ])
  const anonymous = on(`${BASE}allowed ciphers = ADH\r\n`)
  await anonymous.run('nrpe install --insecure=false')
  assert.equal(
    JSON.parse((await nscheck(['config', 'show', '--json', '--config', anonymous.file])).stdout).nrpe.insecure,
    false,
  )
})

test('a bad call changes nothing, and names its cause', async () => {
  const {run} = on(`${BASE}[/settings/WEB/server/users/Ops]\r\nrole = full\r\n`)
  const calls = [
    [['web'], /web needs one of: install, password, add-user, add-role/],
    [['web install --port 99999'], /Nothing was changed: port must be/],
    [['web install --certificate gone.pem'], /Nothing was changed: .*there is no certificate/],
    [['web install --pasword x'], /no option --pasword \(did you mean '--password'\?\)/],
    [['web install --password', 'a\n[/modules]'], /control character/],
    [['web install --password', ''], /not empty/],
    [['web install --allowed-hosts', ' '], /would admit every host/],
    [['web install --password two words'], /a word too many/],
    [['web password'], /needs --display or --set/],
    [['web add-user --user a --role clent'], /no role clent \(did you mean 'client'\?\)/],
    [['web add-user --user a:b'], /with no : or/],
    [['web add-user --user a]b'], /cannot be the name of a section/],
    [['web add-user --user ops'], /a user Ops already/],
    [['nrpe install --verify peer-cert'], /Nothing was changed: .*Could not read .*ca\.pem/],
    [['nrpe install --arguments=some'], /must be false, safe or all/],
    [['nrpe install --insecure=perhaps'], /must be true or false/],
  ]
  for (const [words, cause] of calls) {
    const {said, changes} = await run(...words)
    assert.deepEqual([said[0], cause.test(said), changes], ['3', true, []], said)
  }
})

test('the words keep the meanings that they had', async (t) => {
  const file = settingsFile('[External Alias]\nweb=CheckWARNING mine\ninstall=CheckCRITICAL theirs\n')
  assert.equal((await nscheck(['web', '--config', file])).stdout, 'mine\n')
  const {port} = await startServe(t, ['--config', file, '--allow-arguments'])
  for (const words of [
    ['-c', 'install'],
    ['install', '-c', 'install'],
  ])
    assert.equal((await nscheck(['nrpe', ...words, '-p', `${port}`])).stdout, 'theirs\n')
  for (const words of ['web', 'web install', 'nrpe install', 'nrpe'])
    assert.match((await nscheck([...words.split(' '), '--help'])).stdout, new RegExp(`\\$ nscheck ${words} `))
})
