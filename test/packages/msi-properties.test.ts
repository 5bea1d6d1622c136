import assert from 'node:assert/strict'
import {execFileSync} from 'node:child_process'
import {existsSync, readdirSync, readFileSync} from 'node:fs'
import {join} from 'node:path'
import {test} from 'node:test'
import {checkNrpe} from '../support/check-nrpe'
import {ROOT} from '../support/programs'
import {freePort} from '../support/sockets'
import {LATER_VERSION, PACKAGES} from './built'
import {changedMsi, msiexecOf, withProperty} from './msi-files'
import {bootWindows} from './wine-machine'

const HOME = 'C:\\R&D tools\\agent'
const SETTINGS = 'C:\\ProgramData\\nscheck\\nsclient.ini'
const LOG = 'C:\\ProgramData\\nscheck\\state\\service.log'
const SERVICE = 'HKLM\\System\\CurrentControlSet\\Services\\nscheck'
const PASSWORD = '"s3cret" %PATH%;[Quote] "--help\\'
const RULE = 'rule name=nscheck-listeners'

test('Windows Installer is told to keep the passwords out of its log', () => {
  const table = (name) => execFileSync('msiinfo', ['export', join(ROOT, PACKAGES.msi), name], {encoding: 'utf8'})
  const hidden = /^MsiHiddenProperties\t(\S+)/m.exec(table('Property'))[1].split(';')
  for (const name of ['NSCLIENT_PWD', 'CONF_SET', 'Prepare']) assert.ok(hidden.includes(name), name)
  const [, type] = /^Prepare\t(\d+)/m.exec(table('CustomAction'))
  assert.equal(type & 0x2000, 0x2000)
})

test("the MSI with NSClient++'s properties", async (t) => {
  const {cmd, onC, read, write, restart} = await bootWindows(t)
  const msiexec = msiexecOf(cmd)
  execFileSync('x86_64-w64-mingw32-gcc', ['-o', onC('C:\\windows\\system32\\netsh.exe'), join(__dirname, 'netsh.c')])
  const netshCalls = () => read('C:\\netsh-calls.txt').replaceAll('advfirewall firewall ', '').trim().split('\n')
  const [port, ntPort] = [await freePort(), await freePort()]
  const opening = [`delete ${RULE}`, `add ${RULE} dir=in action=allow protocol=TCP localport=${port},${ntPort}`]
  const msiLog = () => readFileSync(onC('C:\\msi.log'), 'latin1').replaceAll('\0', '')

  await t.test('a folder that holds NSClient++ is refused', async () => {
    write('C:\\Old\\nscp.exe', 'theirs')
    assert.notEqual(await msiexec('/i', PACKAGES.msi, '/l*v C:\\msi.log INSTALLLOCATION=C:\\Old'), 0)
    assert.match(msiLog(), /C:\\Old\\ holds NSClient\+\+/)
    assert.deepEqual([readdirSync(onC('C:\\Old')), read('C:\\Old\\nscp.exe')], [['nscp.exe'], 'theirs'])
  })

  await t.test('they make the new file, choose the folder and open the firewall', async () => {
    const file = changedMsi(
      PACKAGES.msi,
      withProperty('NSCLIENT_PWD', PASSWORD),
      // Windows sets this when an upgrade removes the old version, and Wine does not.
      withProperty('UPGRADINGPRODUCTCODE', 'later'),
      // Like the first release, this one deletes its service whenever its component goes.
      "UPDATE InstallExecuteSequence SET Condition = 'VersionNT' WHERE Action = 'DeleteServices'",
    )
    const sets = `/settings/NRPE/server;port;${port};/settings/NSClient/server;port;${ntPort}`
    const properties =
      `/l*v C:\\msi.log INSTALLLOCATION="${HOME}" FIREWALL=1 NRPEMODE=LEGACY CONF_CAN_CHANGE=1 CONF_NSCLIENT=1 ` +
      `ADD_DEFAULTS=1 CONF_SET="${sets}" ADDLOCAL=MainProgram,Plugins REMOVE=PythonScript`
    assert.equal(await msiexec('/i', file, properties), 0, read(LOG))
    assert.match(await checkNrpe(port, ['-t', '60', '-c', 'check_ok']), /^0 /)
    assert.ok(read(SETTINGS).includes(`\r\npassword = ${PASSWORD}\r\n`), read(SETTINGS))
    assert.match(read(LOG), new RegExp(`also accepts TLS 1.0[^]*check_nt is listening on 127.0.0.1:${ntPort}`))
    assert.match(await cmd(`"${HOME}\\nscp.exe" check_warning message=here`), /^1 here$/)
    assert.deepEqual(netshCalls(), opening, read(LOG))
    for (const log of [read(LOG), msiLog()]) {
      assert.match(log, /Warning: ADD_DEFAULTS is ignored/)
      assert.match(log, /Warning: ADDLOCAL and REMOVE are ignored/)
      assert.doesNotMatch(log, /s3cret/)
    }
  })

  await t.test("an upgrade keeps the service's account, the folder and the rule", async () => {
    // Wine has no sc config, and its service manager reads the registry only at boot.
    await cmd(`reg add ${SERVICE} /v ObjectName /d EXAMPLE\\monitor /f`)
    // Only a service that was never deleted keeps its password, and this.
    await cmd(`reg add ${SERVICE} /v Witness /d kept`)
    await restart()
    const before = read(SETTINGS)
    assert.equal(await msiexec('/i', PACKAGES.laterMsi, 'NSCLIENT_PWD=other'), 0, read(LOG))
    assert.match(await checkNrpe(port, ['-t', '60', '-c', 'check_version']), new RegExp(`^0 .*${LATER_VERSION}`))
    const entry = await cmd(`reg query ${SERVICE}`)
    assert.match(entry, /ObjectName\s+REG_SZ\s+EXAMPLE\\monitor$/m)
    assert.match(entry, /Witness/)
    assert.ok(entry.includes(`"${HOME}\\runtime\\node.exe"`), entry)
    assert.ok(!existsSync(onC('C:\\Program Files\\nscheck')))
    assert.deepEqual([read(SETTINGS), netshCalls()], [before, opening])
    assert.match(read(LOG), /Warning: not applied, as the settings .* exist already: NSCLIENT_PWD/)
  })

  await t.test('removal takes the rule, the service and the folder', async () => {
    assert.equal(await msiexec('/x', PACKAGES.laterMsi), 0)
    assert.deepEqual(netshCalls(), [...opening, `delete ${RULE}`])
    assert.match(await cmd(`reg query ${SERVICE}`), /^1 /)
    assert.deepEqual(existsSync(onC(HOME)) ? readdirSync(onC(HOME), {recursive: true}) : [], [])
  })
})
