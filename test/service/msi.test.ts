import assert from 'node:assert/strict'
import {readdirSync, readFileSync, writeFileSync} from 'node:fs'
import {join} from 'node:path'
import {test} from 'node:test'
import {PROPERTIES} from '../../scripts/package/msi-tables.mjs'
import {loadSettings} from '../../src/assembly/load-settings'
import {MODULES_WITHOUT_A_LIST} from '../../src/assembly/modules'
import {defaultSettings} from '../../src/service/default-settings'
import {HEEDED, readProperties} from '../../src/service/msi-properties'
import {installFromMsi} from '../../src/service/prepare-msi'
import {serviceSettingsFile} from '../../src/service/settings-file'
import {scratch} from '../support/programs'
import {scratchLayout} from './support'

async function settingsIn(file) {
  const {settings} = await loadSettings(file)
  return {...settings, ...settings.ofModules}
}

/** A Windows whose netsh has no rule to delete, and answers `add` with these lines if it fails. */
function machine({refusal, account = 'LocalSystem'} = {}) {
  const layout = scratchLayout()
  const folder = layout.settingsFolder
  const [told, netsh, closed] = [[], [], []]
  const manager = {
    layout,
    // With no settings to tell its ports, the installation then tries none of this machine's.
    status: async () => ({state: 'running'}),
    protect: (file) => closed.push(file),
    requireRights() {},
    async prepare() {},
    async register() {},
  }
  const programs = {
    async *stream(program, args) {
      assert.match(program, /^\w:\\.*\\System32\\netsh\.exe$/)
      netsh.push(args.slice(2).join(' '))
      const fault = args[2] === 'delete' ? ['', 'No rules match the specified criteria.\r'] : refusal
      yield fault ?? ['Ok.\r']
      return {exitCode: fault ? 1 : 0, stderr: ''}
    },
  }
  async function install(properties) {
    told.length = 0
    const request = readProperties(properties, serviceSettingsFile(folder) !== undefined)
    await installFromMsi(request, {manager, programs, account: () => account, tell: (line) => told.push(line)})
    return settingsIn(serviceSettingsFile(folder))
  }
  const warnings = () => told.filter((line) => line.startsWith('Warning: ')).map((line) => line.slice(9))
  return {folder, file: join(folder, 'nsclient.ini'), install, told, warnings, netsh, closed}
}

function fileWith(text) {
  const file = join(scratch(), 'site.ini')
  writeFileSync(file, text)
  return file
}

/** The new file's settings without an installation, which would try the address that they listen on. */
const settingsFor = (properties) => settingsIn(fileWith(defaultSettings(readProperties(properties, false).choice)))

test('the MSI hands over every property that is heeded', () => {
  assert.deepEqual(
    HEEDED.filter((name) => !PROPERTIES.includes(name)),
    [],
  )
})

test('with every property empty, the file is the usual one and the firewall is left alone', async () => {
  const {install, file, warnings, netsh} = machine()
  const {modules, nrpe} = await install(Object.fromEntries(PROPERTIES.map((name) => [name, ''])))
  assert.deepEqual([modules, nrpe.bind, warnings(), netsh], [MODULES_WITHOUT_A_LIST, '127.0.0.1', [], []])
  assert.doesNotMatch(readFileSync(file, 'utf8'), /modules|password/)
})

test('a switch changes its own modules alone', async () => {
  for (const [properties, added, removed] of [
    [{CONF_CHECKS: '1', CONF_NRPE: '1', CONF_WMI: '1', CONF_NSCA: '0'}, [], []],
    [{CONF_WEB: '1'}, ['WEBServer'], []],
    [{CONF_NSCLIENT: '1', CONF_NRPE: '0'}, ['NSClientServer'], ['NRPEServer']],
    [{CONF_NSCA: '1', CONF_SCHEDULER: 'true', CONF_WMI: '0'}, ['NSCAClient', 'Scheduler'], ['CheckWMI']],
    [{CONF_CHECKS: '0'}, [], ['CheckSystem', 'CheckDisk', 'CheckEventLog', 'CheckHelpers', 'CheckExternalScripts']],
    [{CONF_SET: '/modules;PrometheusServer;enabled'}, ['PrometheusServer'], []],
  ]) {
    const expected = [...MODULES_WITHOUT_A_LIST.filter((module) => !removed.includes(module)), ...added]
    assert.deepEqual((await machine().install(properties)).modules, expected.sort())
  }
})

test('a password is read back to the letter, and never told', async () => {
  for (const password of [
    '"quoted"',
    `'a"b'`,
    'two  words',
    '%PATH%;#x',
    'end\\',
    '$& ${scripts} [x]=y',
    'pässwörd監',
  ]) {
    const {install, told} = machine()
    assert.equal((await install({NSCLIENT_PWD: password, CONF_NSCLIENT: '1'})).nsclient.password, password)
    assert.ok(!told.join('\n').includes(password))
  }
})

test('check_nt gets a random password where none is given', async () => {
  const made = async () => (await machine().install({CONF_NSCLIENT: '1'})).nsclient.password
  const [one, other] = [await made(), await made()]
  assert.match(one, /^[\w-]{16}$/)
  assert.notEqual(one, other)
})

test('NRPEMODE is never weaker than was asked, and a refusal leaves no file for the next attempt', async () => {
  const {install, folder} = machine()
  for (const NRPEMODE of ['SAFE', 'SECURE']) {
    await assert.rejects(install({NRPEMODE}), /NRPEMODE demands client certificates: name their authority's file/)
    assert.deepEqual(readdirSync(folder), [])
  }
  assert.equal((await install({NRPEMODE: 'legacy'})).nrpe.insecure, true)
  const authority = fileWith((await import('node:tls')).rootCertificates[0])
  const {nrpe} = await machine().install({NRPEMODE: 'SECURE', CONF_SET: `/settings/NRPE/server;ca;${authority}`})
  assert.deepEqual([nrpe.insecure, nrpe.clientCertificate], [false, ['required']])
})

test('CONF_SET wins over the usual values, and its slips are pointed out', async () => {
  const {install, warnings} = machine()
  const {nrpe, commands} = await settingsFor({
    CONF_SET:
      '/settings/NRPE/server;allow arguments;true;/settings/default;allowed hosts;192.0.2.10;' +
      '/settings/external scripts/alias;mine;check_ok "message=a b";',
  })
  assert.deepEqual([nrpe.allowArguments, nrpe.allowedHosts, nrpe.bind], [true, ['192.0.2.10'], ''])
  assert.equal(commands.find(({name}) => name === 'mine').line, 'check_ok "message=a b"')
  await install({CONF_SET: '/settings/NRPE/server;prot;1'})
  assert.match(warnings().join('\n'), /prot is not a key .*did you mean 'port'/)
})

test('an include wins over the usual values, but not over a property', async () => {
  const site = fileWith(
    '[/modules]\nNSClientServer = 1\n[/settings/default]\nallowed hosts = 192.0.2.10\npassword = theirs\n' +
      '[/settings/NRPE/server]\nport = 5667\nallow arguments = true\n',
  )
  const {nrpe, nsclient, modules} = await settingsFor({CONF_INCLUDES: `site;${site}`})
  assert.deepEqual([nrpe.port, nrpe.allowArguments, nrpe.allowedHosts, nrpe.bind], [5667, true, ['192.0.2.10'], ''])
  assert.deepEqual([nsclient.password, modules], ['theirs', [...MODULES_WITHOUT_A_LIST, 'NSClientServer'].sort()])
  const named = await settingsFor({CONF_INCLUDES: `site;${site}`, ALLOWED_HOSTS: '192.0.2.11'})
  assert.deepEqual(named.nrpe.allowedHosts, ['192.0.2.11'])
})

test('bad input is refused with its cause, but without a password, and leaves no file', async () => {
  for (const [properties, cause] of [
    [{NSCLIENT_PWD: 's3cret\r\nallow arguments = true'}, /^NSCLIENT_PWD: .*control character/],
    [{NSCLIENT_PWD: 's3cret '}, /^NSCLIENT_PWD: .*at either end/],
    [{CONF_SET: '/settings/default;password;s3cret;s3cret'}, /^CONF_SET must be \/section;key;value/],
    [{CONF_SET: '/settings/default;password;a;s3cret;b;c'}, /No part can hold a ;/],
    [{CONF_SET: '/a]\n[/modules;k;v'}, /^CONF_SET: .*control character/],
    [{CONF_SET: '/settings/default;a=b;c'}, /cannot be a key/],
    [{CONF_SET: '/settings/default;allowed hosts;'}, /empty, which would admit everyone/],
    [{CONF_SET: '/settings/NRPE/server;port;many'}, /port must be a whole number/],
    [{CONF_INCLUDES: 'site.ini'}, /^CONF_INCLUDES must be label;file/],
    [{CONF_NRPE: '0'}, /nothing to serve/],
    [{CONF_NRPE: 'maybe'}, /^CONF_NRPE must be 1 or 0, not 'maybe'/],
    [{FIREWALL: 'open'}, /^FIREWALL must be 1 or 0/],
    [{NRPEMODE: 'LEGASY'}, /LEGACY, SAFE or SECURE, not 'LEGASY'/],
    [{CONFIGURATION_TYPE: 'https://me:s3cret@example.com/a.ini'}, /^CONFIGURATION_TYPE: nscheck fetches no settings/],
    [{IMPORT_CONFIG: 'http://example.com/a.ini'}, /^IMPORT_CONFIG: nscheck fetches no settings/],
    [{NO_SERVICE: '1'}, /unpack the zip/],
  ]) {
    const {install, folder} = machine()
    await assert.rejects(install(properties), ({message}) => {
      assert.match(message, cause)
      return !message.includes('s3cret')
    })
    assert.deepEqual(readdirSync(folder), [])
  }
})

test('what is not heeded is named, unless it asks for what happens anyway', () => {
  const named = (properties) => readProperties(properties, true).warnings.map((line) => line.split(' ')[0])
  const ignored = {ADD_DEFAULTS: '1', MONITORING_TOOL: 'OP5', CONFIGURATION_TYPE: 'http://example.com/', OP5_USER: 'x'}
  assert.deepEqual(named(ignored), Object.keys(ignored))
  const usual = {ADD_DEFAULTS: '0', MONITORING_TOOL: 'none', CONFIGURATION_TYPE: 'ini://${shared-path}/nsclient.ini'}
  assert.deepEqual(named({...usual, ALLOW_CONFIGURATION: '1', FOUND_FEATURES: 'ALL '}), [])
})

test('settings that exist stay, and the properties that came too late are named', async () => {
  const {install, file, warnings} = machine()
  await install({NSCLIENT_PWD: 'first'})
  const before = readFileSync(file, 'utf8')
  await install({NSCLIENT_PWD: 'first'})
  assert.deepEqual(warnings(), [])
  await install({NSCLIENT_PWD: 'second', NRPEMODE: 'SAFE'})
  assert.deepEqual(warnings(), [`not applied, as the settings ${file} exist already: NSCLIENT_PWD, NRPEMODE`])
  assert.equal(readFileSync(file, 'utf8'), before)
})

test('FIREWALL opens the ports of the settings in force, and a failure is told', async () => {
  const IMPORT_CONFIG = fileWith(
    '[modules]\nNRPEListener.dll\nNSClientListener.dll\n[NRPE]\nport=5667\nbind_to_address=127.0.0.1\n[NSClient]\nbind_to_address=127.0.0.1\n',
  )
  const {install, netsh, told} = machine()
  await install({FIREWALL: '1', IMPORT_CONFIG})
  assert.deepEqual(netsh, [
    'delete rule name=nscheck-listeners',
    'add rule name=nscheck-listeners dir=in action=allow protocol=TCP localport=5667,12489',
  ])
  assert.equal(told.at(-1), 'The firewall is open for TCP 5667,12489')
  const off = machine({refusal: ['\r', 'The service has not been started.\r', '\r']})
  await off.install({FIREWALL: '1'})
  assert.deepEqual(off.warnings(), ['The firewall was not opened for TCP 5666: The service has not been started.'])
})

test('an upgrade leaves another account its right to the settings, and says so if the account is lost', async () => {
  for (const [account, lost] of [
    ['EXAMPLE\\monitor', []],
    ['LocalSystem', ['the service ran as EXAMPLE\\monitor, and now runs as LocalSystem: set its account again']],
  ]) {
    const {install, file, closed, warnings} = machine({account})
    await install({ANSWER_AS: '0.5'})
    closed.length = 0
    const {checks} = await install({FOUND_ACCOUNT: 'EXAMPLE\\monitor'})
    assert.deepEqual([closed, warnings(), checks.release.name], [[], lost, '0.5'])
    await install({FOUND_ACCOUNT: 'LocalSystem'})
    assert.ok(closed.includes(file))
  }
})
