import assert from 'node:assert/strict'
import {mkdirSync, writeFileSync} from 'node:fs'
import {join} from 'node:path'
import {test} from 'node:test'
import {createLog} from '../../../src/agent/log'
import {findTally} from '../../../src/suites/compare/shadowed'
import {MOST_REQUESTS, readTally, verdictOf} from '../../../src/state/shadow-tally'
import {TallyKeeper} from '../../../src/suites/compare/tally-keeper'
import {memoryStore} from '../../support/fake-host'
import {scratch} from '../../support/programs'

const sample = (reason) => ({verdict: 'same', reason, differences: [], leftOut: 0})

function keeperOn(store, release?) {
  const lines = []
  const keeper = new TallyKeeper(
    store,
    createLog((line) => lines.push(line)),
    {agent: 'old', release},
  )
  const entries = () => (keeper.flush(), readTally(store).entries)
  return {keeper, entries, lines}
}

test('counts outlast a restart, and keep the latest of the gravest answers', () => {
  const store = memoryStore()
  const first = keeperOn(store)
  for (const [sort, reason] of [
    ['differed', 'early'],
    ['differed', 'late'],
    ['same', 'fine'],
  ])
    first.keeper.add('a', sort, sample(reason))
  first.entries()
  const second = keeperOn(store)
  second.keeper.add('a', 'skipped', sample('busy'))
  const [entry] = second.entries()
  assert.deepEqual([entry.counts, entry.sample.reason], [{same: 1, strayed: 0, differed: 2, skipped: 1}, 'late'])
})

test('requests do not write the file, and one that failed to be written is written later', () => {
  const store = memoryStore()
  const {keeper, entries, lines} = keeperOn(store)
  const {write} = store
  store.write = () => assert.fail('the disk is full')
  for (let count = 0; count < 100; count++) keeper.add('a', 'same', sample())
  assert.deepEqual(lines, [])
  keeper.flush()
  assert.match(lines.join(), /could not be written .*the disk is full/)
  store.write = write
  assert.equal(entries()[0].counts.same, 100)
})

test('a full tally loses no count, and makes room for a difference', () => {
  const {keeper, entries} = keeperOn(memoryStore())
  for (let count = 0; count < MOST_REQUESTS + 50; count++) keeper.add(`same ${count}`, 'same', sample())
  entries()
  keeper.add('rare', 'differed', sample())
  assert.equal(verdictOf(entries().find(({request}) => request === 'rare')), 'differs')
  for (let count = 0; count < MOST_REQUESTS + 50; count++) keeper.add(`other ${count}`, 'differed', sample())
  const all = entries()
  const total = (sort) => all.reduce((sum, {counts}) => sum + counts[sort], 0)
  assert.deepEqual([all.length, total('same'), total('differed')], [MOST_REQUESTS + 1, 550, 551])
})

test('readings may stray in one run of twenty, and nothing else may differ even once', () => {
  const verdict = (counts) => verdictOf({counts: {same: 0, strayed: 0, differed: 0, skipped: 0, ...counts}})
  assert.deepEqual(
    [{same: 19, strayed: 1}, {same: 18, strayed: 1, skipped: 9}, {same: 9999, differed: 1}, {skipped: 5}].map(verdict),
    ['same', 'differs', 'differs', 'skipped'],
  )
})

test('it starts afresh when deleted, damaged or under another release, and a later format is left alone', () => {
  const store = memoryStore()
  const {keeper, entries, lines} = keeperOn(store, '0.3')
  const counted = () => (keeper.add('a', 'same', sample()), entries()[0].counts.same)
  assert.deepEqual([counted(), counted()], [1, 2])
  store.files.delete('shadow.json')
  assert.equal(counted(), 1)
  store.files.set('shadow.json', '{"version":1')
  assert.deepEqual([counted(), store.files.get('shadow.json.damaged')], [1, '{"version":1'])
  keeper.follow({agent: 'old', release: '0.5'})
  assert.deepEqual(entries(), [])
  assert.match(lines.join(), /damaged.*another release/)
  store.files.set('shadow.json', '{"version":2}')
  assert.throws(() => keeperOn(store), /written by a later release/)
  assert.equal(store.files.get('shadow.json'), '{"version":2}')
})

test('the latest tally of several accounts is found, and with none the error says where it looked', () => {
  const [own, service, unreadable, empty] = [scratch(), scratch(), scratch(), scratch()]
  for (const [folder, updated] of [
    [own, '2026-01-01T00:00:00.000Z'],
    [service, '2026-02-01T00:00:00.000Z'],
  ])
    writeFileSync(
      join(folder, 'shadow.json'),
      JSON.stringify({version: 1, agent: 'old', since: updated, updated, entries: []}),
    )
  mkdirSync(join(unreadable, 'shadow.json'))
  const {file, others} = findTally([own, service, unreadable, empty])
  assert.equal(file, join(service, 'shadow.json'))
  assert.deepEqual(others, [
    `An older tally is in ${join(own, 'shadow.json')}.`,
    `Could not read ${join(unreadable, 'shadow.json')}: it is a folder.`,
  ])
  assert.throws(
    () => findTally([empty, unreadable]),
    ({message}) => message.startsWith(`No tally could be read in ${empty} or ${unreadable}. Could not read`),
  )
})
