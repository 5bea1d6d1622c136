import assert from 'node:assert/strict'
import {test} from 'node:test'
import {inspected} from '../support/settings'

const DEFAULT = '[/settings/default]\n'
const NRPE = '[/settings/NRPE/server]\n'
const LISTENERS = '[/modules]\nNRPEServer = enabled\nNSClientServer = enabled\n'
const RELEASES = [undefined, '0.3', '0.4.1', '0.4.2', '0.5', '0.12']

const byRelease = (text, pick) => Promise.all(RELEASES.map(async (as) => pick(await inspected(text, as))))

test("NRPE's defaults follow the release, whatever the file's format", async () => {
  const kind = ({nrpe}) => [nrpe.insecure && 'anonymous', nrpe.extendedResponse && 'extended'].filter(Boolean).join()
  const named = ['anonymous', 'anonymous', 'anonymous', 'extended', 'extended']
  assert.deepEqual(await byRelease(LISTENERS, kind), ['', ...named])
  assert.deepEqual(await byRelease('[modules]\nNRPEListener.dll\n', kind), ['anonymous', ...named])
  assert.equal(kind(await inspected(`${NRPE}insecure = true\n`, '0.5')), 'anonymous')
  assert.equal(kind(await inspected(`${NRPE}insecure = true\nextended response = 1\n`, '0.5')), 'anonymous,extended')
  assert.equal(kind(await inspected(`${NRPE}insecure = false\n`, '0.4.1')), '')
})

test('use ssl in the shared section, and the default of check_nt', async () => {
  const spoken = ({tls, speaksBoth}) => (speaksBoth ? 'both' : tls ? 'tls' : 'plain')
  const shared = `${LISTENERS}${DEFAULT}use ssl = false\n`
  const nrpe = (text) => byRelease(text, ({nrpe}) => spoken(nrpe))
  assert.deepEqual(await nrpe(shared), ['both', 'plain', 'plain', 'tls', 'tls', 'tls'])
  assert.deepEqual(new Set(await nrpe(`${shared}${NRPE}use ssl = true\n`)), new Set(['tls']))
  assert.match((await inspected(shared, '0.5')).warnings.join(), /:5: use ssl counted here only up to 0\.4\.1/)
  const checkNt = (text) => byRelease(text, ({nsclient}) => spoken(nsclient))
  assert.deepEqual(await checkNt(LISTENERS), ['plain', 'plain', 'plain', 'plain', 'plain', 'both'])
  assert.equal((await checkNt(`${LISTENERS}[/settings/NSClient/server]\nuse ssl = 1\n`)).at(-1), 'tls')

  const guarded = `${shared}verify mode = peer-cert\n`
  assert.deepEqual([(await nrpe(guarded))[0], (await checkNt(guarded)).at(-1)], ['tls', 'tls'])
})

test('from 0.4 only true and 1 are on, but a module is also enabled', async () => {
  const text = `${LISTENERS}${NRPE}allow arguments = yes\nallow nasty characters = TRUE\n`
  assert.deepEqual(await byRelease(text, ({nrpe}) => nrpe.allowArguments), [true, true, false, false, false, false])
  const {nrpe, modules, warnings, errors} = await inspected(`${text}performance data = maybe\n`, '0.5')
  assert.deepEqual([nrpe.allowNastyCharacters, nrpe.performanceData, modules.length, errors], [true, false, 2, []])
  assert.equal(warnings[0], "agent.ini:5: allow arguments is off: 0.5 takes only true or 1 for on, not 'yes'")
})

test('from 0.4 an empty value hides the shared one', async () => {
  const text =
    `${LISTENERS}${DEFAULT}password = p\nbind to = ::1\nallowed hosts = a\n` +
    '[/settings/NSClient/server]\npassword =\nbind to =\nallowed hosts =\nperformance data =\nport =\n'
  const values = ({nsclient: one}) => [one.password, one.bind, one.allowedHosts, one.performanceData, one.port]
  assert.deepEqual(values(await inspected(text)), ['p', '::1', ['a'], true, 12_489])
  assert.deepEqual(values(await inspected(text, '0.5')), ['', '', [], false, 12_489])
})

test('a saved UNKNOWN is no value, except as a password or a status to report', async () => {
  const {nrpe, nsclient, checks, nsca, passive, warnings, errors} = await inspected(
    `${LISTENERS}Scheduler = 1\nNSCAClient = 1\n${DEFAULT}bind to = UNKNOWN\npassword = UNKNOWN\nencoding = UNKNOWN\n` +
      '[/settings/eventlog]\nsyntax = UNKNOWN\n' +
      '[/settings/NSCA/client/targets/default]\naddress = 127.0.0.1\nhost = UNKNOWN\nport = UNKNOWN\nencryption = UNKNOWN\n' +
      '[/settings/scheduler/schedules/a]\ncommand = check_cpu\ninterval = 1m\nreport = UNKNOWN\ntarget = UNKNOWN\n',
  )
  const {host, port, encryption} = nsca.targets.default
  assert.deepEqual([nrpe.bind, nsclient.password, host, port, encryption], ['', 'UNKNOWN', '127.0.0.1', 5667, 'aes'])
  assert.match(checks.eventLogSyntax, /^%severity%/)
  assert.deepEqual([passive.schedules[0].checks[0].report, errors, passive.faults], [[3], [], undefined])
  assert.equal(warnings.filter((warning) => warning.includes('is taken as not set')).length, 7)
})

test('values that NSClient++ takes do not stop the start', async () => {
  const {nrpe, log, errors} = await inspected(
    `${NRPE}tls version = sslv3+\nverify mode = certificate,client-certificate\nsocket queue size = -1\n[/settings/log/file]\nmax size = -1\n`,
  )
  assert.deepEqual([nrpe.clientCertificate, nrpe.backlog, log.mostBytes, errors], [['checked', 'required'], 0, 0, []])
})

test('real keys take effect, are accepted, or are named as lacking; slips stay slips', async () => {
  const {checks, warnings, errors} = await inspected(`[/modules]
CheckSystem = 1
graphs = GraphiteClient
systray.dll =
CheckNet = disabled
[/settings/system/windows]
timezone = utc
disable = handles
counter access = any
disabel = cpu
[/settings/check/system/windows]
default buffer length = 3h
[/settings/check/system/windows/service mapping]
DISABLED = ignored
[/settings/system/windows/pdh/counters]
q = \\System\\Threads
[/settings/targets]
db = db.example
[/settings/crash]
archive = true
[/settings/eventlog/real-time]
enabled = false
[/settings/eventlog/real-time/filters/a]
filter = id = 1
[/settings/graphite/client/targets/a]
role = full
[/settings/WEBB/server]
port = 1`)
  assert.deepEqual(
    [
      checks.timezone,
      checks.cpuBufferSeconds,
      checks.serviceRules.disabled,
      checks.namedCounters,
      checks.wmiTargets.db.host,
    ],
    ['utc', 10_800, 'ignored', {q: '\\System\\Threads'}, 'db.example'],
  )
  assert.deepEqual(errors, [])
  assert.deepEqual(
    warnings.map((warning) => warning.replace(/^agent\.ini:| \(did you mean \[.*/g, '')),
    [
      '3: GraphiteClient is a module of NSClient++ that nscheck lacks, so it is skipped',
      '4: SysTray is a module of NSClient++ that nscheck lacks, so it is skipped (nscheck tray shows the icon)',
      "10: disabel is not a key of [/settings/system/windows], and is ignored (did you mean 'disable'?)",
      '23: [/settings/eventlog/real-time/filters/a] is for real-time filters, which nscheck lacks, so it is ignored',
      '25: [/settings/graphite/client/targets/a] belongs to GraphiteClient, a module that nscheck lacks, so it is ignored',
      '27: nscheck has no section [/settings/WEBB/server], so it is ignored',
    ],
  )
})

test('a guard that nscheck lacks is a warning, and an error once a release is named', async () => {
  for (const text of ['[/settings/wmi]\nquery access = allowed\n', '[/settings/logfile]\nfile access = predefined\n']) {
    const [plain, named] = [await inspected(text), await inspected(text, '0.12')]
    assert.match(plain.warnings.join(), /^agent\.ini:2: .*nscheck lacks, so callers are not held to it$/)
    assert.match(named.errors.join(), /^agent\.ini:2: .*nscheck lacks; remove the line/)
  }
})
