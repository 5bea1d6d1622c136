import assert from 'node:assert/strict'
import {test} from 'node:test'
import {hashPassword} from '../../src/modules/web/passwords'
import {PLUGINS} from '../support/check-nrpe'
import {eventually, required, runProgram} from '../support/programs'
import {node} from '../support/settings'
import {PASSWORD, startWeb} from '../support/web'

const settings = async () => `port = 0s
[/settings/WEB/server/users/centreon]\npassword = ${await hashPassword('of-centreon')}\nrole = limited
[/settings/WEB/server/roles]\nlimited = *.get
[/settings/system/windows/counters]\nTime (up) = \\System\\System Up Time
[/settings/external scripts]\nallow arguments = true
[/settings/external scripts/scripts]\nsays = ${node('says.js')} $ARG1$\nodd = ${node('odd.js')}
[/settings/external scripts/scripts/whole]\ncommand = ${node('says.js')} 1\nignore perfdata = true
`
const others = {
  'says.js': `console.log("said|'a b'=3%;80;90;0;100 c=1.125s;2;3"); process.exitCode = Number(process.argv[2])`,
  'odd.js': String.raw`console.log('first|u=U r=5;10:;@1:2\nsecond')`,
}
const WORDS = ['OK', 'WARNING', 'CRITICAL', 'UNKNOWN']
const MEMORY = ['type=physical', 'warn=used > 0%', 'crit=used > 100%', 'perf-config=*(unit:B)']

async function plugin(name, args) {
  const {code, stdout, stderr} = await runProgram(required(`${PLUGINS}/${name}`), args)
  return `${code} ${(stdout + stderr).trimEnd()}`
}

test("Icinga's check_nscp_api gets statuses and perfdata", async (t) => {
  const {port} = await startWeb(t, await settings(), {others})
  const ask = (query, args = [], password = PASSWORD) =>
    plugin('check_nscp_api', [
      '-H',
      '127.0.0.1',
      '-P',
      `${port}`,
      '--password',
      password,
      '-q',
      query,
      ...(args.length > 0 ? ['-a', ...args] : []),
    ])
  for (const status of [0, 1, 2, 3])
    assert.equal(await ask('says', [`${status}`]), `${status} says said | 'a b'=3%;80;90;0;100 'c'=1.125000s;2;3`)
  assert.match(
    await ask('check_memory', MEMORY),
    /^1 check_memory WARNING: physical = .* \| 'physical'=\d+B;0;(\d+);0;\1 'physical %'=\d+%;0;100;0;100$/,
  )
  assert.match(
    await ask('CheckCPU', ['warn=101', 'crit=102', 'time=1m', 'time=5s']),
    /^0 checkcpu OK CPU Load ok\.[^|]* \| '1m'=\d+%;101;102 '5s'=\d+%;101;102$/,
  )
  assert.match(await ask('odd'), /^0 odd first\nsecond \| 'u'=U;; 'r'=5;10:;@1:2$/)
  assert.match(await ask('check_ok', ['message=å > "b"']), /^0 check_ok å > "b" \|$/)
  assert.match(await ask('zzzzzz'), /^3 zzzzzz Unknown command\(s\): zzzzzz/)
  assert.match(await ask('check_ok', [], 'wrong'), /^3 .*the user name or the password is wrong/)
})

const REST = ['--plugin=apps::nsclient::restapi::plugin', '--mode=query', '--proto=https']
const NRPE = ['--plugin=apps::protocols::nrpe::plugin', '--mode=query', '--custommode=nsclient', '--proto=https']
const BASIC = ['--username=centreon', '--password=of-centreon']
const MODES = {
  'restapi with the password header': [...REST, `--legacy-password=${PASSWORD}`],
  'restapi with Basic': [...REST, '--credentials', '--basic', ...BASIC],
  'nrpe with the password header': [...NRPE, `--legacy-password=${PASSWORD}`],
  'nrpe with --new-api': [...NRPE, '--new-api', ...BASIC],
}

for (const [name, mode] of Object.entries(MODES)) {
  test(`Centreon's ${name} gets statuses and perfdata`, async (t) => {
    const {port} = await startWeb(t, await settings(), {others})
    const ask = (command, args = [], ...more) =>
      plugin('centreon_plugins.pl', [
        ...mode,
        '--hostname=127.0.0.1',
        `--port=${port}`,
        '--insecure',
        `--command=${command}`,
        ...args.map((arg) => `--arg=${arg}`),
        ...more,
      ])
    // With --new-api its entries come in any order.
    const parts = (said) => [said.split(' | ')[0], ...(said.match(/'[^']*'=\S+/g) ?? []).sort()]
    for (const status of WORDS.keys())
      assert.deepEqual(parts(await ask('says', [status])), [
        `${status} said`,
        "'a b'=3%;80;90;0;100",
        "'c'=1.125s;2.000;3.000;;",
      ])
    assert.match(
      parts(await ask('check_memory', MEMORY)).join(' '),
      /^1 WARNING: physical = .* 'physical %'=\d+%;0;100;0;100 'physical'=\d+B;0;(\d+);0;\1$/,
    )
    assert.equal(await ask('check_warning', ['message=no perfdata']), '1 no perfdata')
    assert.equal(await ask('whole'), "1 said|'a b'=3%;80;90;0;100 c=1.125s;2;3")
    assert.match(await ask('check_ok', [], '--password=wrong', '--legacy-password=wrong'), /^3 UNKNOWN: 403 Forbidden/)
  })
}

test('promtool accepts openmetrics', async (t) => {
  const {ask} = await startWeb(t, await settings(), {others})
  const input = await eventually(async () => {
    const {body} = await ask('/api/v2/openmetrics')
    return body.includes('system_cpu_core_0_total') && body
  }, 'two readings of the CPU')
  assert.match(input, /^system_metrics_procs_threads \d+$/m)
  const {code, stdout, stderr} = await runProgram(required('/usr/bin/promtool'), ['check', 'metrics'], {input})
  assert.deepEqual([code, stdout + stderr], [0, ''])
})

test("the page's line for Nagios gets the same answer from check_nrpe", async (t) => {
  const {ask} = await startWeb(t, '', {args: ['--allow-arguments', '--allow-nasty-characters']})
  for (const [command, typed] of [
    ['check_critical', `"message=it's \${a}; b"`],
    ['check_uptime', '-w 1 -c 2 warn=none crit=none top-syntax=${status} perf-syntax=none'],
  ]) {
    const {message, nrpe} = (await ask(`/api/v2/page/commands/${command}/try?arguments=${encodeURIComponent(typed)}`))
      .json
    const line = nrpe.line.replace('$HOSTADDRESS$', '127.0.0.1').replaceAll('$$', '$').replaceAll('\\;', ';')
    assert.deepEqual(
      await runProgram('/bin/sh', ['-c', `${PLUGINS}/${line}`]),
      {code: 2, stdout: `${message}\n`, stderr: ''},
      line,
    )
  }
})
