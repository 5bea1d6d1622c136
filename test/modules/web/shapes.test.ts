import assert from 'node:assert/strict'
import {test} from 'node:test'
import fc from 'fast-check'
import {gives, holds, isMisleading} from '../../../src/modules/web/grants'
import {cpuPoints} from '../../../src/modules/web/readings'
import {parametersOf} from '../../../src/modules/web/request'
import {executeJson, legacyJson, nagiosJson} from '../../../src/modules/web/result-json'
import {prometheusText} from '../../../src/modules/web/routes/metrics'
import {foreignResult} from '../../../src/output/foreign-text'
import {checker, fakeHost} from '../../support/fake-host'

const argumentsOf = (query) => parametersOf(query).map((pair) => pair.join('='))

test('a query string becomes arguments in order, as each plugin encodes them', () => {
  for (const [query, args] of [
    ['time=5m&time=1m', ['time=5m', 'time=1m']],
    ['show-all&', ['show-all']],
    ['warn=load+%3E+80', ['warn=load > 80']],
    ['warn%3Dload%20%3e%2080', ['warn=load > 80']],
    ['filter=a=b', ['filter=a=b']],
    ['top-syntax=', ['top-syntax=']],
    ['warn=free<10%&crit=free<5%2', ['warn=free<10%', 'crit=free<5%2']],
    ['a&&b', ['a', 'b']],
    ['', []],
    ['a=%2B%26%2541!"b c"', ['a=+&%41!"b c"']],
    ['file=%C3%A5%E2%82%AC&raw=\xC3\xA5&bad=%FF', ['file=å€', 'raw=å', 'bad=\uFFFD']],
  ])
    assert.deepEqual(argumentsOf(query), args, query)
})

test('any arguments survive being encoded', () => {
  const words = fc.array(fc.string({unit: 'grapheme', minLength: 1}))
  fc.assert(
    fc.property(words, (args) => assert.deepEqual(argumentsOf(args.map(encodeURIComponent).join('&')), args)),
    {seed: 15},
  )
})

const SCRIPT = foreignResult(
  1,
  "slow|9=3ms;5;10;0 b=1.5 c=2;2.5 'it''s'=U d=4;10:;@1:2 __proto__=1 9=4 e=1e999 and junk\nsecond line",
)

test('/query has one line, and every entry is one that Icinga and Centreon can read', () => {
  assert.deepEqual(JSON.parse(legacyJson('x', SCRIPT)).payload, [
    {
      command: 'x',
      result: 'WARNING',
      lines: [
        {
          message: 'slow\nsecond line',
          perf: [
            {alias: '9', int_value: {value: 3, unit: 'ms', warning: 5, critical: 10, minimum: 0}},
            {alias: 'b', float_value: {value: 1.5, unit: ''}},
            {alias: 'c', float_value: {value: 2, unit: '', warning: 2.5}},
            {alias: "it's", float_value: {value: 'U', unit: ''}},
            {alias: 'd', int_value: {value: 4, unit: '', warning: '10:', critical: '@1:2'}},
            {alias: '__proto__', int_value: {value: 1, unit: ''}},
            {alias: '9', int_value: {value: 4, unit: ''}},
            {alias: 'e', float_value: {value: 'U', unit: ''}},
          ],
        },
      ],
    },
  ])
})

test('execute keeps the order of labels and the last of two, and perf is there when empty', () => {
  assert.equal(
    executeJson('x', foreignResult(2, 'm|b=1 9=2 __proto__=3 b=4%;5')),
    '{"command":"x","result":2,"lines":[{"message":"m","perf":{"b":{"value":4,"unit":"%","warning":5},"9":{"value":2,"unit":""},"__proto__":{"value":3,"unit":""}}}]}',
  )
  const empty = foreignResult(0, 'm')
  assert.deepEqual(
    [legacyJson, executeJson, nagiosJson].map((form) => /"perf":(..)/.exec(form('x', empty))[1]),
    ['[]', '{}', '""'],
  )
})

test('a built-in check has the label of its text, and no limit that was not set', async () => {
  const result = await checker(fakeHost({})).result('check_uptime "warn=uptime < 1h" crit=none "perf-syntax=a=b|c"')
  assert.equal(JSON.parse(nagiosJson('x', result)).lines[0].perf, "'a_b¦c'=268241s;3600;0")
  assert.deepEqual(JSON.parse(executeJson('x', result)).lines[0].perf, {
    'a_b¦c': {value: 268_241, unit: 's', warning: 3600},
  })
})

test('grants are compared part by part, and nothing after a star counts', () => {
  for (const [grant, privilege, expected] of [
    ['*', 'legacy', true],
    ['*.get', 'queries.execute', true],
    ['*.get', 'legacy', true],
    ['queries.*', 'queries.list', true],
    ['queries.*', 'info.get', false],
    ['queries', 'queries.list', false],
    ['queries.exec*', 'queries.execute', false],
    ['Queries.list', 'queries.list', false],
    ['info.get', 'info.get.version', false],
    ['info.get.version', 'info.get', false],
    ['', 'legacy', false],
  ])
    assert.equal(gives(grant, privilege), expected, `${grant} for ${privilege}`)
  assert.deepEqual(['*', 'a.*', '*.*', '*.get', 'a.*.b'].map(isMisleading), [false, false, false, true, true])
  const role = {grants: ['info.get.version', 'metrics.get']}
  const privileges = ['info.get', 'public', 'metrics.list', 'openmetrics.list', 'logs.list']
  assert.deepEqual(
    privileges.map((one) => holds(role, one, false)),
    [false, false, true, true, false],
  )
  assert.deepEqual(
    privileges.map((one) => holds(role, one, true)),
    [true, true, true, true, false],
  )
})

test('names for Prometheus are valid and stay apart, and texts are left out', () => {
  const figures = [
    ['system.mem', 'physical.%', 3],
    ['system.cpu', 'core 0.idle', 1.5],
    ['system.cpu', 'core_0.idle', 2],
    ['a', 'b', 'text'],
    ['a', 'c', NaN],
  ]
  assert.deepEqual(prometheusText(figures).match(/^\w.*/gm), [
    'system_mem_physical_percent 3',
    'system_cpu_core_0_idle 1.5',
    'system_cpu_core_0_idle_2 2',
  ])
})

test('the plot has the load between readings of the last hour, and none across a reset', () => {
  const reading = (uptime, user, system, idle) => ({uptime, time: uptime * 1000, counters: {0: [user, system, idle]}})
  const readings = [
    reading(0, 0, 0, 0),
    reading(2000, 10, 10, 10),
    reading(3000, 40, 30, 60),
    reading(4000, 0, 0, 0),
    reading(4999, 5, 0, 90),
    reading(5000, 10, 0, 90),
  ]
  assert.deepEqual(cpuPoints(readings), [
    {time: 3_000_000, total: 50, kernel: 20},
    {time: 5_000_000, total: 10, kernel: 0},
  ])
  assert.deepEqual([cpuPoints([]), cpuPoints(readings.slice(0, 1))], [[], []])
})
