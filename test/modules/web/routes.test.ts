import assert from 'node:assert/strict'
import {appendFileSync, existsSync, readFileSync, writeFileSync} from 'node:fs'
import {totalmem} from 'node:os'
import {dirname, join} from 'node:path'
import {test} from 'node:test'
import {versionAndDate} from '../../../src/common/package'
import {askNrpe} from '../../support/nrpe-client'
import {eventually, scratch} from '../../support/programs'
import {node} from '../../support/settings'
import {freePort} from '../../support/sockets'
import {ADMIN, startWeb} from '../../support/web'

const SCRIPTS = `[/settings/external scripts]
allow arguments = true
[/settings/external scripts/scripts]
echo = ${node('echo.js')} $ARG1$ hidden-in-the-line
waits = ${node('waits.js')}
[/settings/external scripts/scripts/raw]
command = ${node('echo.js')}
ignore perfdata = true
[/settings/external scripts/alias]
say it = check_warning "message=$ARG1$"
`
const others = {
  'echo.js': 'console.log(`got ${process.argv[2]}|a=1.5s;2;3`); process.exitCode = 2',
  'waits.js': `const fs = require('fs'); fs.writeFileSync('began', ''); setInterval(() => fs.existsSync('go') && process.exit(), 20)`,
}

test('the three routes run a check, and its status changes no HTTP status but in plain text', async (t) => {
  const {ask, query} = await startWeb(t, SCRIPTS, {others})
  const execute = (name, verb, search = '', headers = {}) =>
    ask(`/api/v2/queries/${name}/commands/${verb}/${search}`, {...ADMIN, ...headers})
  assert.equal(
    (await ask('/query/ECHO?b')).said,
    '200 {"payload":[{"command":"echo","result":"CRITICAL","lines":[{"message":"got b","perf":[{"alias":"a","float_value":{"value":1.5,"unit":"s","warning":2,"critical":3}}]}]}]}',
  )
  assert.equal(
    (await execute('echo', 'execute', '?b')).said,
    '200 {"command":"echo","result":2,"lines":[{"message":"got b","perf":{"a":{"value":1.5,"unit":"s","warning":2,"critical":3}}}]}',
  )
  assert.equal(
    (await execute('echo', 'execute_nagios', '?b')).said,
    '200 {"command":"echo","result":"CRITICAL","lines":[{"message":"got b","perf":"a=1.5s;2;3"}]}',
  )
  assert.equal((await execute('echo', 'run')).said, '404 unknown command: run')
  assert.deepEqual(
    await Promise.all(
      [['check_ok', '?message=a'], ['check_warning', '?message=a'], ['echo', '?b'], ['zzzzzz']].map(
        async ([name, search]) => (await execute(name, 'execute', search, {accept: 'text/plain'})).said,
      ),
    ),
    ['200 a\n', '202 a\n', '500 got b|a=1.5s;2;3\n', '503 Unknown command(s): zzzzzz\n'],
  )
  assert.equal(await query('raw?'), 'CRITICAL got undefined|a=1.5s;2;3')
  assert.equal(await query('say%20it?a+%3E+b!'), 'WARNING a > b!')
  assert.match(await query('echo?a%3Eb'), /^UNKNOWN Request contained illegal metachars/)
  assert.match(await query('check_memory?wran=used%3E1'), /^UNKNOWN .*did you mean 'warn'/)
})

test("the web server's own guards hold, and those of NRPE do not", async (t) => {
  const {query} = await startWeb(t, 'allow nasty characters = false')
  assert.equal(await query('check_ok?message=a'), 'OK a')
  assert.match(
    await query('check_ok?message=a%3E'),
    /^UNKNOWN .* Set allow nasty characters = true in \[\/settings\/WEB\/server\]\.$/,
  )
})

test('a slow check holds up no other, and X-Nsc-Web-Timeout extends its time', async (t) => {
  const {query, file} = await startWeb(t, `command timeout = 0.2\n${SCRIPTS}`, {others})
  const slow = 'check_always_ok?waits'
  const extended = query(slow, {...ADMIN, 'X-Nsc-Web-Timeout': '100.00'})
  await eventually(() => existsSync(join(dirname(file), 'began')), 'the script')
  assert.match(await query(slow), /Timed out after 0\.2s \(command timeout sets the limit\)/)
  writeFileSync(join(dirname(file), 'go'), '')
  assert.match(await extended, /^OK No output/)
})

test('a bookmark moves for a query that was delivered, and for no try and no caller who left', async (t) => {
  const {ask, query, file, logged} = await startWeb(t, SCRIPTS, {others})
  const log = join(dirname(file), 'app.log')
  writeFileSync(log, '')
  const args = [
    `file=${log}`,
    'bookmark=b',
    'crit=count>0',
    'top-syntax=${list}',
    'detail-syntax=${line}',
    'empty-state=ok',
  ]
  const line = `check_logfile?${args.map(encodeURIComponent).join('&')}`
  assert.match(await query(line), /^OK/)
  appendFileSync(log, 'broken\n')

  const tried = await ask(
    `/api/v2/page/commands/check_logfile/try?arguments=${encodeURIComponent(args.map((arg) => `"${arg}"`).join(' '))}`,
  )
  assert.deepEqual([tried.json.status, tried.json.message], ['CRITICAL', 'broken'])
  const leaving = new AbortController()
  const both = ['waits', `check_logfile ${args.join(' ').replaceAll('\\', '/')}`].map(
    (one) => `command=${encodeURIComponent(one)}`,
  )
  const left = assert.rejects(ask(`/query/check_multi?${both.join('&')}`, ADMIN, {signal: leaving.signal}))
  await eventually(() => existsSync(join(dirname(file), 'began')), 'the script')
  leaving.abort()
  await left
  writeFileSync(join(dirname(file), 'go'), '')
  await logged(/A caller left before its answer/)

  assert.equal(await query(line), 'CRITICAL broken')
  assert.match(await query(line), /^OK/)
})

test('nothing changes settings, stores scripts, loads modules or runs console lines', async (t) => {
  const {ask, query, file} = await startWeb(
    t,
    '[/modules]\nRemoteConfiguration = enabled\n[/settings/external scripts/alias]\nsave = writeConf',
  )
  const before = readFileSync(file, 'utf8')
  for (const call of [
    ...[
      'PUT /api/v1/settings/modules',
      'DELETE /api/v2/settings/modules',
      'GET /api/v2/settings/',
      'POST /api/v2/settings/command',
    ],
    ...[
      'PUT /api/v1/scripts/ext/scripts/a.bat',
      'GET /api/v1/scripts',
      'GET /api/v1/modules/CheckWMI/commands/load',
      'PUT /api/v2/modules/CheckWMI',
    ],
    ...[
      'POST /api/v1/logs',
      'DELETE /api/v2/logs',
      'GET /log/reset',
      'GET /console/exec?command=x',
      'POST /core/reload',
      'POST /query.pb',
    ],
    ...[
      'POST /settings/query.json',
      'GET /registry/control/module/load?name=a',
      'GET /exec/CheckExternalScripts/add',
      'GET /query/SETvariable?a&b&c',
    ],
    'GET /api/v2/page/commands/writeConf/try',
  ]) {
    const [method, path] = call.split(' ')
    assert.match((await ask(path, ADMIN, {method})).said, /^403 403 You're not allowed: nscheck /, call)
  }
  assert.equal((await ask('/api/v1/modules/CheckWMI', {...ADMIN, 'X-HTTP-Method-Override': 'put'})).code, 403)
  for (const line of ['save', 'check_multi?command=setVariable+a+b+c&command=writeConf', 'check_timeout?command=save'])
    assert.match(await query(line), /^UNKNOWN .*is not run: nscheck neither shows nor changes settings/)
  assert.equal(readFileSync(file, 'utf8'), before)
})

test('the agent describes itself, its commands and its modules, with links that work', async (t) => {
  const {ask, url} = await startWeb(t, SCRIPTS, {others})
  const get = async (link) => (await ask(link.replace(url, ''))).json
  assert.deepEqual(await get('/api'), {
    current_api: `${url}/api/v2`,
    legacy_api: `${url}/api/v1`,
    beta_api: `${url}/api/v2`,
  })
  const links = await get('/api/v1/')
  const info = await get(links.info_url)
  assert.deepEqual(
    [info.name, info.version, await get(info.version_url)],
    ['NSClient++', versionAndDate(), {version: versionAndDate()}],
  )
  assert.equal(
    (await ask('/api/v1/info', {...ADMIN, host: 'a"<b>'}, {servername: ''})).json.version_url,
    info.version_url,
  )

  const [queries, aliases] = [await get(links.queries_url), await get(links.aliases_url)]
  assert.deepEqual(queries.find(({name}) => name === 'checkmem').plugin, 'CheckSystem')
  assert.ok(
    queries.some(({name}) => name === 'echo') && !queries.some(({name}) => ['say it', 'check_wmi'].includes(name)),
  )
  assert.doesNotMatch(JSON.stringify(queries), /hidden-in-the-line/)
  const alias = await get(aliases.find(({name}) => name === 'say it').query_url)
  assert.deepEqual(
    [(await get(`${alias.execute_url}?x`)).result, (await get(`${alias.execute_nagios_url}?x`)).result],
    [1, 'WARNING'],
  )

  const [loaded, all] = [await get(links.modules_url), await get('/api/v2/modules?all=true')]
  assert.deepEqual(
    [loaded.length, loaded.every((one) => one.loaded), all.find(({id}) => id === 'CheckWMI').enabled],
    [7, true, false],
  )
  assert.equal((await get(all.find(({id}) => id === 'NRPEClient').module_url)).description, '[NRPE Client Handlers]')
  assert.deepEqual((await ask('/core/isalive', {})).json, {status: 'ok'})
  for (const [path, said, method] of [
    ['/api/v1/queries/nothing', '404 Query not found: nothing'],
    ['/api/v1/modules/Nothing', '404 Module not found: Nothing'],
    ['/api/v1/modules/..%2Fa', '400 Invalid module name'],
    ['/api/v1/info/x', '404 invalid handler for "GET:/x" in /api/v1/info'],
    ['/api/v2/login', '404 invalid handler for "POST:" in /api/v2/login', 'POST'],
    ['/../package.json', '404 Document not found'],
    ['/api/v3/info', '404 Document not found'],
  ])
    assert.equal((await ask(path, ADMIN, {method})).said, said)
  for (const path of ['/', '/index.html']) {
    const {code, headers} = await ask(path, {})
    assert.deepEqual([code, headers['content-type']], [200, 'text/html; charset=utf-8'])
    assert.match(headers['content-security-policy'], /^default-src 'none'; script-src 'self'; (?!.*unsafe)/)
  }
})

test('the log comes in pages, by level, and since an index', async (t) => {
  const {ask, url} = await startWeb(t)
  for (const scheme of ['Basic', 'Digest', 'Bearer']) await ask('/api', {authorization: `${scheme} x`})
  const first = await ask('/api/v1/logs?level=warning,error&per_page=2')
  assert.match(
    JSON.stringify(first.json[0]),
    /^{"file":"nscheck","line":0,"level":"warning","date":"\d{4}-[A-Z][a-z]{2}-\d\d \d\d:\d\d:\d\d","message":"Web client .*USER:PASSWORD/,
  )
  assert.deepEqual(
    ['count', 'page', 'limit'].map((name) => first.headers[`x-pagination-${name}`]),
    ['3', '1', '2'],
  )
  const second = await ask(/<(.*?)>; rel="next"/.exec(first.headers.link)[1].replace(url, ''))
  assert.deepEqual([second.json.length, /next/.test(second.headers.link)], [1, false])
  for (const search of ['per_page=1', 'per_page=501', 'page=0', 'page=x'])
    assert.equal((await ask(`/api/v1/logs?${search}`)).said, '400 Invalid request')

  const {data, pos} = (await ask('/log/messages?pos=0')).json.log
  assert.deepEqual([data[0].type, data.length], ['info', pos])
  const since = await ask(`/api/v2/logs/since?since=${pos - 1}`)
  assert.deepEqual([since.json.length, since.headers['x-log-index']], [1, `${pos}`])
  assert.deepEqual(
    [(await ask('/api/v2/logs/status')).json, (await ask('/log/status')).json],
    [{errors: 0, last_error: ''}, {status: {count: 0, error: ''}}],
  )
})

test('metrics come flat, nested and for Prometheus, and one that cannot be read is left out', async (t) => {
  const counters = '[/settings/system/windows/counters]\nbroken = \\No\\Such\nup = \\System\\System Up Time'
  const {ask, query, logged} = await startWeb(t, counters)
  await query('check_ok')
  const flat = await eventually(async () => {
    const {json} = await ask('/api/v2/metrics')
    return 'system.cpu.total.idle' in json && json
  }, 'two readings of the CPU')
  assert.ok(Math.abs(flat['system.cpu.total.idle'] + flat['system.cpu.total.total'] - 100) < 0.1)
  assert.equal(flat['system.mem.physical.used'] + flat['system.mem.physical.avail'], totalmem())
  assert.ok(
    flat['system.mem.commited.%'] >= 0 && flat['system.metrics.procs.procs'] > 0 && flat['system.metrics.up'] > 0,
  )
  assert.deepEqual([flat['workers.jobs'], flat['scheduler.jobs'], flat['system.metrics.broken']], [1, 0, undefined])
  await logged(/some metrics are left out: .*No/)
  assert.equal((await ask('/metrics')).json.system.mem['physical.total'], totalmem())
  const {body, headers} = await ask('/api/v2/openmetrics')
  assert.deepEqual(
    [headers['content-type'], /^system_mem_physical_total (\d+)$/m.exec(body)[1]],
    ['text/plain; version=0.0.4', `${totalmem()}`],
  )
})

test('the page gets the latest answer of each call, worst first, with no password in it', async (t) => {
  const passive = `[/modules]\nScheduler = 1\nNSCAClient = 1\n[/settings/NSCA/client/targets/default]\naddress = 127.0.0.1:${await freePort()}
[/settings/scheduler/schedules/default]\ninterval = 1s\n[/settings/scheduler/schedules]\nbeat = check_ok message=beat\n`
  const {ask, query, nrpePort} = await startWeb(t, SCRIPTS + passive, {others})
  for (const line of [
    'check_ok?message=password%3Dhunter2',
    'say%20it?a+b',
    'SAY%20IT?a+b',
    'check_always_ok?echo&x',
    'zzzzzz?secret',
  ])
    await query(line)
  await askNrpe(nrpePort, 'echo')
  await ask('/api/v2/page/commands/check_critical/try')
  const {queues} = await eventually(async () => {
    const {json} = await ask('/api/v2/page/agent')
    return json.queues[0]?.fault && json
  }, 'a failed delivery')
  assert.deepEqual([queues[0].title, queues[0].host, queues[0].waiting > 0], ['NSCA', '127.0.0.1', true])
  const {json: answers} = await ask('/api/v2/page/answers')
  assert.deepEqual(
    answers.map(({status, command, args, caller}) => [status, command, args, caller]),
    [
      ['CRITICAL', 'echo', '', 'NRPEServer'],
      ['UNKNOWN', 'zzzzzz', undefined, 'WEBServer:admin'],
      ['WARNING', 'say it', '"a b"', 'WEBServer:admin'],
      ['OK', 'check_always_ok', undefined, 'WEBServer:admin'],
      ['OK', 'check_ok', 'message=beat', 'Scheduler'],
      ['OK', 'check_ok', 'message=password=********', 'WEBServer:admin'],
    ],
  )
  assert.deepEqual([answers[2].runs, answers[5].message], [2, 'password=********'])
})

test("a try explains itself, quotes no definition, and gives check_nrpe's line with what would stop it", async (t) => {
  const {ask, nrpePort} = await startWeb(t, SCRIPTS, {others})
  const tried = (command, typed) => ask(`/api/v2/page/commands/${command}/try?arguments=${encodeURIComponent(typed)}`)
  const {status, explanation, nrpe} = (
    await tried('check_memory', 'type=physical "warn=used > 0" "top-syntax=${status};"')
  ).json
  assert.deepEqual([status, explanation.items[0].status], ['WARNING', 'WARNING'])
  assert.equal(
    nrpe.line,
    `check_nrpe -H $HOSTADDRESS$ -p ${nrpePort} -c check_memory -a type=physical 'warn=used > 0' 'top-syntax=$\${status}\\;'`,
  )
  assert.match(
    nrpe.obstacles.join(),
    /^NRPE would refuse it: .*allow arguments = true in \[\/settings\/NRPE\/server\].*allow nasty characters = true/,
  )
  assert.deepEqual(Object.keys((await tried('check_memory', '"warn=used != 0"')).json.nrpe), ['obstacles'])
  assert.equal((await tried('check_ok', '"a')).said, '400 The arguments cannot be read: a " quote is never closed')
  assert.doesNotMatch(
    (await tried('echo', 'a')).body + (await ask('/api/v2/page/commands/echo')).body,
    /hidden-in-the-line|agent\.ini/,
  )
})

test('a drive has a trend once the state folder holds an earlier reading', async (t) => {
  const state = scratch()
  const env = {NSCHECK_STATE_DIR: state}
  const drives = async () => (await (await startWeb(t, '', {env})).ask('/api/v2/page/machine')).json.drives.items
  const [before] = await drives()
  assert.equal(before.bytesPerDay, undefined)
  const file = join(state, 'history', `${encodeURIComponent(`page drive ${before.name}`)}.json`)
  const [{time, uptime}] = JSON.parse(readFileSync(file, 'utf8')).readings
  writeFileSync(
    file,
    JSON.stringify({version: 1, readings: [{time: time - 43_200_000, uptime: uptime - 43_200, counters: {used: [0]}}]}),
  )
  const [after] = await drives()
  assert.ok(Math.abs(after.bytesPerDay / after.used - 2) < 0.01 && after.secondsUntilFull >= 0, JSON.stringify(after))
})
