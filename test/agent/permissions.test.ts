import assert from 'node:assert/strict'
import {once} from 'node:events'
import {connect} from 'node:net'
import {test} from 'node:test'
import {LatestAnswers, MOST_ANSWERS} from '../../src/agent/latest-answers'
import {isPermitted} from '../../src/agent/permissions'
import {selfSigned} from '../support/certificates'
import {askNrpe} from '../support/nrpe-client'
import {eventually, nscheck} from '../support/programs'
import {inspected} from '../support/settings'
import {basic, startWeb} from '../support/web'

const policies = (lines) => `[/settings/permissions]\nenabled = true\n[/settings/permissions/policies]\n${lines}\n`
const denied = (subject, command) => `Permission denied: ${subject} is not allowed to run ${command}`

async function askNt(port, request) {
  const socket = connect(port, '127.0.0.1')
  socket.write(request)
  return String(await once(socket, 'data').finally(() => socket.destroy())).trim()
}

test('a subject and a command are matched with wildcards, in any case', () => {
  const callers = [
    {module: 'WEBServer'},
    {module: 'WEBServer', user: 'ops'},
    {module: 'WEBServer', user: 'a:b'},
    {module: 'NRPEServer'},
  ]
  const cpu = {module: 'CheckSystem', name: 'check_cpu'}
  for (const [subject, expected] of Object.entries({
    '*': 'yyyy',
    webserver: 'yyy-',
    'WEBServer:': 'y---',
    'WEBServer:*': '-yy-',
    '*:O?s': '-y--',
    'WEBServer:a': '----',
    WEB: '----',
  }))
    assert.equal(
      callers.map((caller) => (isPermitted([{subject, commands: ['*']}], caller, cpu) ? 'y' : '-')).join(''),
      expected,
      subject,
    )
  for (const [pattern, expected] of Object.entries({
    'CheckSystem.*': true,
    CHECK_CPU: true,
    '*.check_*': true,
    'CheckDisk.check_cpu': false,
    CheckSystem: false,
    'CheckSystem*': false,
    check_c: false,
  }))
    assert.equal(isPermitted([{subject: '*', commands: [pattern]}], callers[0], cpu), expected, pattern)
})

test('the policies are read as NSClient++ writes them, under any release', async () => {
  const {permissions, errors, warnings} = await inspected(
    `${policies('WEBServer : ops = a.b , c')}[/settings/permissions]\nallow exec = false`,
    '0.12',
  )
  assert.deepEqual(
    [permissions.policies, errors, warnings],
    [[{subject: 'WEBServer:ops', commands: ['a.b', 'c']}], [], []],
  )
  assert.match((await inspected(policies(''))).warnings.join(), /is empty, so no caller may run anything/)
})

test('every listener and the scheduler are held to the policies, through wrappers too', async (t) => {
  const settings = `[/settings/WEB/server/users/ops]\npassword = pw\nrole = full
[/modules]\nNSClientServer = 1\nPrometheusServer = 1\nScheduler = 1
[/settings/NSClient/server]\nport = 0\npassword = nt-pw
[/settings/prometheus/server]\nport = 0\n[/settings/prometheus/checks]\na = check_warning\nb = check_critical
[/settings/scheduler/schedules/beat]\ninterval = 1s\nchannel = drop\ncommand = check_critical message=scheduled
[/settings/external scripts/alias]\nbound = check_critical\nunbound = check_memory
[/settings/check helpers/alias]\nhelper = check_critical
${policies(`NRPEServer = CheckHelpers.check_ok, check_multi, check_warning, bound, unbound, helper
CheckExternalScripts = check_critical\nWEBServer:admin = *\nWEBServer:ops = CheckSystem.*\nPrometheusServer = check_warning\nNSClientServer = CheckUpTime`)}`
  const {ask, query, nrpePort, logged, file} = await startWeb(t, settings, {args: ['--allow-arguments']})
  const nrpe = (line) => askNrpe(nrpePort, line)
  assert.deepEqual(
    await Promise.all(['check_ok', 'check_ok!message=a', 'bound'].map(async (line) => (await nrpe(line))[0])),
    ['0', '0', '2'],
  )
  for (const [line, command] of [
    ['CheckOK', 'CheckOK'],
    ['check_memory!junk', 'check_memory'],
    ['unbound', 'check_memory'],
    ['helper', 'check_critical'],
  ])
    assert.equal(await nrpe(line), `3 ${denied('NRPEServer', command)}`)
  assert.match(await nrpe('check_multi!command=check_ok!command=check_critical'), /^3 .*Permission denied/)
  await logged(/permissions: denied NRPEServer -> CheckSystem\.check_memory; no line of/)

  const ops = basic('ops', 'pw')
  assert.deepEqual(
    [await query('check_ok', ops), await query('check_ok?message=a')],
    [`UNKNOWN ${denied('WEBServer:ops', 'check_ok')}`, 'OK a'],
  )
  assert.equal((await ask('/api/v2/page/commands/check_ok/try', ops)).json.message, denied('WEBServer:ops', 'check_ok'))
  assert.deepEqual(
    new Set((await ask('/api/v2/page/answers', ops)).json.map(({command}) => command)),
    new Set(['check_memory']),
  )
  const scheduled = await eventually(
    async () => (await ask('/api/v2/page/answers')).json.find(({caller}) => caller === 'Scheduler'),
    'a run',
  )
  assert.equal(scheduled.message, denied('Scheduler', 'check_critical'))

  const portOf = async (name) => Number((await logged(new RegExp(`${name} is listening on \\S+:(\\d+)`)))[1])
  const metrics = await (await fetch(`http://127.0.0.1:${await portOf('Prometheus')}/metrics`)).text()
  assert.deepEqual(metrics.match(/^nscheck_status.*/gm), ['nscheck_status{check="a"} 1', 'nscheck_status{check="b"} 3'])
  const checkNt = async (code) => askNt(await portOf('check_nt'), `nt-pw&${code}`)
  assert.match(await checkNt(3), /^\d+$/)
  assert.match(await checkNt(7), /^ERROR: .*Permission denied: NSClientServer/)
  assert.equal((await nscheck(['check_critical', '--config', file])).code, 2)
})

test('a Lua script runs only what its caller or its module may', async (t) => {
  const script = `nscp.register('via', 'via')\nfunction via(command, args)\n  return nscp.execute(args[1])\nend`
  const settings = `[/modules]\nLUAScript = 1\n[/settings/lua/scripts]\na = a.lua\n${policies('WEBServer = LUAScript.via, check_warning\nLUAScript = check_critical')}`
  const {query} = await startWeb(t, settings, {others: {'a.lua': script}})
  const answers = await Promise.all(
    ['check_warning', 'check_critical', 'check_uptime'].map((name) => query(`via?${name}`)),
  )
  assert.deepEqual(answers, [
    'WARNING No message',
    'CRITICAL No message',
    `UNKNOWN ${denied('WEBServer:admin', 'check_uptime')}`,
  ])
})

test('a wrapper that hides statuses does not hide a denial', async (t) => {
  const {query} = await startWeb(t, policies('WEBServer = CheckHelpers.*'))
  assert.match(await query('check_negate?command=check_memory&critical=ok'), /^UNKNOWN Permission denied/)
})

test("a client's certificate names it where the settings say so, and only once it is checked", async (t) => {
  const [known, other] = await Promise.all([selfSigned('master'), selfSigned('other')])
  const start = (mode) =>
    startWeb(
      t,
      `[/settings/NRPE/server]\nclient identity source = cn\nverify mode = ${mode}\nca = ca.pem\n${policies('NRPEServer:master = *')}`,
      {others: {'ca.pem': `${known.cert}\n${other.cert}`}},
    )
  const [checking, trusting] = await Promise.all([start('peer'), start('none')])
  const ask = ({nrpePort}, {cert, key} = {}) => askNrpe(nrpePort, 'check_warning', {tls: {cert, key}})
  assert.match(await ask(checking, known), /^1 /)
  assert.deepEqual(
    [await ask(checking, other), await ask(checking), await ask(trusting, known)],
    ['NRPEServer:other', 'NRPEServer', 'NRPEServer'].map((subject) => `3 ${denied(subject, 'check_warning')}`),
  )
})

test('the latest answers are bounded, and long calls stay apart', () => {
  const answers = new LatestAnswers()
  const record = (arg, status = 0) =>
    answers.record({module: 'M'}, {command: 'c', args: [arg]}, {status, message: 'm'.repeat(9000)})
  for (let index = 0; index < MOST_ANSWERS; index++) record(`${index}`)
  record('0')
  record(`${'x'.repeat(3000)}a`, 2)
  record(`${'x'.repeat(3000)}b`)
  const all = answers.list()
  assert.deepEqual(
    [all.length, all[0].args, all.at(-3).runs, all.at(-2).status, all.at(-2).args],
    [MOST_ANSWERS, ['3'], 2, 2, undefined],
  )
  assert.ok(all[0].message.length <= 500)
})
