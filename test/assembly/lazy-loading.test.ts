import assert from 'node:assert/strict'
import {readFileSync} from 'node:fs'
import {dirname, join} from 'node:path'
import {test} from 'node:test'
import {nscheck, startServe} from '../support/programs'
import {settingsFile} from '../support/settings'

const WATCHER = `process.on('exit', () => require('fs').writeFileSync(__dirname + '/loaded', Object.keys(require.cache).join('\\n')))`
const OPTIONAL = /lua|execa|croner|blowfish|node-forge|iconv-lite/i

/** A settings file with an alias, and the files that a process under `env` has loaded by its end. */
function watched() {
  const file = settingsFile('[External Alias]\nup=CheckUpTime\n[External Scripts]\nunused=x\n', {'watcher.js': WATCHER})
  const env = {NODE_OPTIONS: `--require ${JSON.stringify(join(dirname(file), 'watcher.js'))}`}
  const loaded = () =>
    readFileSync(join(dirname(file), 'loaded'), 'utf8')
      .replace(/^.*?[\\/](?:dist|node_modules)[\\/]/gm, '')
      .replace(/-[\w-]{8}\.js$|^.*watcher\.js$|^.*run\.js$/gm, '')
  return {file, env, loaded}
}

test('an alias from the terminal loads neither oclif nor what other commands need', async () => {
  const {file, env, loaded} = watched()
  assert.equal((await nscheck(['up', '--config', file], {env})).code, 0)
  assert.match(loaded(), /^configured-runtime$/m)
  assert.doesNotMatch(loaded(), /oclif|listener|transport|examiner|nrpe-client/)
  assert.doesNotMatch(loaded(), OPTIONAL)
})

test('an idle agent loads only what its settings use', {skip: process.platform === 'win32'}, async (t) => {
  const {file, env, loaded} = watched()
  const {child, exited} = await startServe(t, ['--no-ssl', '--config', file], {env})
  child.kill('SIGTERM')
  await exited
  assert.match(loaded(), /^nrpe-listener$/m)
  assert.doesNotMatch(
    loaded(),
    /^(?:check-nt|nsca|prometheus|remote-configuration|web)-|latest-answers|examiner|scheduler|shadow/m,
  )
  assert.doesNotMatch(loaded(), OPTIONAL)
})
