import assert from 'node:assert/strict'
import {writeFileSync} from 'node:fs'
import {join} from 'node:path'
import {test} from 'node:test'
import {checkNrpe} from '../support/check-nrpe'
import {eventually, scratch} from '../support/programs'
import {webClient} from '../support/web'
import {startServeOnWindows, windowsPath} from '../support/wine'
import {eventLogs, read} from './support'

const ask = (port, command, ...args) =>
  checkNrpe(port, ['-t', '90', '-c', command, ...(args.length > 0 ? ['-a', ...args] : [])])

test('serve in node.exe answers the Linux check_nrpe over TLS', async (t) => {
  const {port} = await startServeOnWindows(t, ['--allow-arguments'])
  assert.match(await checkNrpe(port, ['-2']), /^0 I \(.*\) seem to be doing fine/)
  assert.doesNotMatch(await checkNrpe(port, ['-n']), /^0 /)
  assert.match(await ask(port, 'CheckCPU', 'warn=101', 'time=5s'), /^0 OK CPU Load ok\.\|'5s'=\d+%;101;0;/)
  assert.match(await ask(port, 'CheckDriveSize', 'Drive=C', 'MaxCrit=1'), /^2 CRITICAL: C:: Total: /)
  assert.equal(await ask(port, 'CheckServiceState', 'Spooler'), '2 CRITICAL: Spooler: stopped (critical)')
  for (let round = 0; round < 2; round++)
    assert.match(
      await ask(port, 'check_wmi', 'query=select Caption from Win32_OperatingSystem'),
      /^0 Microsoft Windows 10/,
    )
})

test('serve --web in node.exe answers queries, and gives the page its figures', async (t) => {
  const {logged} = await startServeOnWindows(t, ['--web-port', '0'])
  const [, port, password] = await logged(/Status page: \S+:(\d+)\/[^]*Password: +(\w{32})/)
  const get = (path) => webClient(Number(port))(path, {password})
  const [line] = (await get('/query/check_drivesize?drive=C%3A%5C&crit=used>1B')).json.payload[0].lines
  assert.deepEqual([line.message.split(' ')[0], line.perf[0].alias], ['CRITICAL', 'C:\\ used'])
  // A first worker may take longer under Wine than a reading is waited for.
  const {memory, drives} = await eventually(
    async () => {
      const {json} = await get('/api/v2/page/machine')
      return !/Timed out/.test(json.memory.fault) && json.drives.items.length > 0 && json
    },
    'the figures',
    90,
  )
  assert.deepEqual(
    [memory.items.slice(0, 2).map(({type}) => type), drives.items[0].name],
    [['physical', 'committed'], 'C:\\'],
  )
  // Wine lists no page files.
  assert.match(memory.fault, /page files/)
  assert.equal((await get('/page.js')).code, 200)
})

test('a native call that hangs or aborts makes its check UNKNOWN, and serve goes on answering', async (t) => {
  const settings = join(scratch(), 'NSC.ini')
  writeFileSync(settings, '[NRPE]\nallow_arguments=1\ncommand_timeout=25\n')
  const logs = eventLogs([{record: 1, timeMs: Date.now(), message: 'Bad block'}])
  const {port, child} = await startServeOnWindows(t, ['--config', windowsPath(settings)], logs.options)
  const works = async () => assert.match(await ask(port, 'check_eventlog', 'file=System'), /^2 .*Bad block/)
  const isAlive = async (pid) => (await read([['processes', 'list', 'deadline']]))[0].some((one) => one.pid === pid)

  await works()
  let isOver = false
  const hanging = ask(port, 'check_eventlog', 'file=Hanging').finally(() => (isOver = true))
  const [worker] = await eventually(() => logs.lines('hanging').length > 0 && logs.lines('hanging'), 'the call to hang')
  await works()
  assert.ok(!isOver, 'another check is answered while one hangs')
  assert.match(await hanging, /^3 Timed out after 25s/)
  await eventually(async () => !(await isAlive(Number(worker))), 'the worker to be killed')

  const died = /^3 The process that ran the check ended without an answer/
  assert.match(await ask(port, 'check_eventlog', 'file=Crashing'), died)
  await works()
  // Wine's own pdh.dll aborts in this one.
  assert.match(await ask(port, 'listCounterInstances', 'Processor'), /^3 /)
  await works()
  assert.equal(child.exitCode, null)
})
