import assert from 'node:assert/strict'
import {execFileSync} from 'node:child_process'
import {readdirSync, readFileSync} from 'node:fs'
import {join} from 'node:path'
import {test} from 'node:test'
import {dependencies, oclif} from '../../package.json'
import {compile} from '../../scripts/package/compile.mjs'
import {ROOT, runProgram, scratch} from '../support/programs'
import {PACKAGES} from './built'

function unpacked(program, ...args) {
  const folder = scratch()
  execFileSync(program, args, {cwd: folder})
  return join(folder, 'nscheck')
}

const linux = unpacked('tar', '-xzf', join(ROOT, PACKAGES.tarball))
const windows = unpacked('unzip', '-q', join(ROOT, PACKAGES.zip))

test('each has the native code of its own platform alone', () => {
  assert.deepEqual(readdirSync(join(linux, 'app/node_modules/@koromix')), ['koffi-linux-x64'])
  assert.deepEqual(readdirSync(join(windows, 'app/node_modules/@koromix')), ['koffi-win32-x64'])
})

test('nscp.exe comes out the same at another time and place', () => {
  const again = join(scratch(), 'nscp.exe')
  compile('nscp.c', again)
  assert.deepEqual(readFileSync(again), readFileSync(join(windows, 'nscp.exe')))
})

test('the notices cover Node and every production package, bundled or not', () => {
  const installed = execFileSync('npm', ['ls', '--omit=dev', '--all', '--parseable'], {cwd: ROOT, encoding: 'utf8'})
  const names = installed.split('\n').flatMap((line) => /.*node_modules\/(?!@koromix)(.+)/.exec(line)?.[1] ?? [])
  assert.ok(['zod', 'execa', 'cross-spawn'].every((name) => names.includes(name)))
  for (const folder of [linux, windows]) {
    const sections = readFileSync(join(folder, 'THIRD-PARTY-NOTICES.txt'), 'utf8').split(/^={80}\n/m)
    for (const name of ['Node.js', 'Lua', ...names])
      assert.match(sections.find((text) => text.startsWith(`${name} `)) ?? '', /permi(ssion|tted)|licen[sc]e/i, name)
  }
})

test('all of dist/ and every package that it needs loads from the pruned copy', async () => {
  const app = join(linux, 'app')
  const shipped = (name) => readdirSync(join(app, 'node_modules', name, '..')).includes(name.split('/').at(-1))
  const isEntry = /^(?:worker|lua-thread|page\/page)\.js$/
  const files = readdirSync(join(app, 'dist'), {recursive: true}).filter(
    (file) => file.endsWith('.js') && !isEntry.test(file),
  )
  const input = `
    for (const file of ${JSON.stringify(files)}) await import('./dist/' + file)
    for (const name of ${JSON.stringify([...Object.keys(dependencies).filter(shipped), ...(oclif.plugins ?? []), 'koffi'])}) await import(name)
    console.log('loaded')`
  const {stdout, stderr} = await runProgram(join(linux, 'runtime', 'node'), ['--input-type=module'], {cwd: app, input})
  assert.equal(stdout, 'loaded\n', stderr)
})

test('both packages have the status page', () => {
  for (const folder of [linux, windows])
    assert.deepEqual(readdirSync(join(folder, 'app', 'dist', 'page')).sort(), [
      'icon.svg',
      'index.html',
      'page.css',
      'page.js',
    ])
})

test('the launcher works from any folder, and passes on arguments and exit codes', async () => {
  const env = {PATH: '/nowhere', NSCHECK_STATE_DIR: scratch()}
  const check = await runProgram(join(linux, 'nscheck'), ['check_warning', 'message=two  words'], {env, cwd: '/'})
  assert.deepEqual(check, {code: 1, stdout: 'two  words\n', stderr: ''})
  const help = await runProgram('./nscheck', ['--help'], {env, cwd: linux})
  assert.deepEqual([help.code, help.stderr], [0, ''])
  assert.match(help.stdout, /\bservice\b/)
})
