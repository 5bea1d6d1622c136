import assert from 'node:assert/strict'
import {test} from 'node:test'
import {configuredRuntime} from '../../../src/assembly/configured-runtime'
import {loadSettings} from '../../../src/assembly/load-settings'
import {splitCommandLine} from '../../../src/common/command-line'
import {withoutLua} from '../../../src/config/settings'
import {lineText, maskForLines} from '../../../src/suites/compare/record'
import {surveyor} from '../../../src/suites/compare/survey'
import {countedSettings} from '../../support/counted-settings'
import {commandsOf, settingsFile} from '../../support/settings'

async function surveying(file) {
  const loaded = await loadSettings(file)
  const survey = await surveyor(loaded, configuredRuntime(withoutLua(loaded)))
  return (line) => {
    const [command, ...args] = splitCommandLine(line, 'classic')
    return survey({command, args})
  }
}

async function expect(file, cases) {
  const survey = await surveying(file)
  for (const [line, expected] of Object.entries(cases)) {
    const {hazard, refusal, isOpaque} = await survey(line)
    assert.match(
      [hazard, refusal && 'refused', isOpaque && 'opaque'].filter(Boolean).join(', ') || 'safe',
      expected,
      line,
    )
  }
}

test('scripts and bookmarks are found at any depth, and nothing runs for it', async (t) => {
  const {file, runs} = countedSettings()
  await expect(file, {
    fine: /^safe$/,
    'any check_memory': /^safe$/,
    'check_logfile file=bookmark': /^safe$/,
    'CheckProcState bookmark': /^safe$/,
    BACKUP: /script$/,
    hidden: /script$/,
    'any backup': /script$/,
    'CheckMultiple command=CheckOK command=hidden': /script$/,
    'check_timeout command=any arguments=backup': /script$/,
    check_queue: /script$/,
    check_load: /script$/,
    LuaReload: /state of the agent$/,
    errors: /bookmark$/,
    'any errors': /bookmark$/,
    'check_eventlog --bookmark': /bookmark$/,
    'check_eventlog bookmark=false': /bookmark$/,
    'check_eventlog book=x': /bookmark/,
    'check_multi "command=check_eventlog bookmark"': /bookmark$/,
  })
  assert.equal(runs(), '')
  const answer = await commandsOf(t, file)
  await answer('hidden')
  assert.equal(runs(), 'lua\nscript\n')
})

test('proxies, handlers and remote configuration of an NSC.ini', () =>
  expect(
    settingsFile(`[modules]
NRPEListener.dll
NRPEClient.dll
RemoteConfiguration.dll
CheckHelpers.dll
[NRPE Client Handlers]
far=-H 127.0.0.1 -p 1 -c x
[NRPE Handlers]
program=/bin/true
injected=inject far
harmless=inject CheckOK
`),
    {
      far: /another agent$/,
      injected: /another agent$/,
      program: /script$/,
      'setVariable a b c': /settings/,
      harmless: /^safe$/,
    },
  ))

test('what nscheck refuses is safe to ask only where it cannot hide a script or a bookmark', async () => {
  const file = settingsFile(
    '[/modules]\nCheckSystem=1\nCheckHelpers=1\nCheckExternalScripts=1\n[/settings/external scripts/alias]\nloop=check_multi command=loop command=loop\n',
  )
  await expect(file, {
    'check_memory nonsense=1': /^refused$/,
    check_nothing: /^refused$/,
    'check_nothing command=backup': /opaque/,
    restart: /opaque/,
    'check_multi nonsense=1 command=backup': /opaque/,
    loop: /opaque/,
  })
  await expect(undefined, {check_nothing: /opaque/})
  await expect(countedSettings().file, {check_nothing: /opaque/})
})

test('a password is masked where the line, an alias or the settings give it away', async () => {
  const survey = await surveying(
    countedSettings('[/settings/external scripts/alias]\nremote = check_wmi target=far password=$ARG1$ query=x').file,
  )
  const shown = async (line) => {
    const {lines} = await survey(line)
    return lineText(lines[0], maskForLines(lines, ['configured']))
  }
  assert.equal(await shown('remote abc'), 'remote ********')
  assert.equal(
    await shown('check_wmi --password hunter2 "password=a b"'),
    'check_wmi --password ******** password=********',
  )
  assert.equal(await shown('check_ok "message=is configured"'), 'check_ok "message=is ********"')
})
