import {spawnSync} from 'node:child_process'
import {readdirSync, readFileSync} from 'node:fs'
import {join} from 'node:path'

export const LAUNCHER = join(__dirname, '..', 'bin', 'run.js')

export interface Row {
  readonly work: string
  readonly ours: string
  readonly peer: string
  readonly result: string
  readonly target: string
  readonly met: boolean
}

export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]!

/** A command, and what its output must match, so that a quick failure cannot pass for speed. */
export type Timed = readonly [command: readonly string[], output?: RegExp]

export function milliseconds([[program, ...args], output]: Timed): number {
  const start = process.hrtime.bigint()
  const {stdout, error} = spawnSync(program!, args, {encoding: 'utf8', maxBuffer: 2 ** 28})
  const elapsed = Number(process.hrtime.bigint() - start) / 1e6
  if (error || (output && !output.test(stdout)))
    throw new Error(`${program} ${args.join(' ')}: ${error ?? stdout.slice(0, 300)}`)
  return elapsed
}

/** The median time of each command. They take turns, so that a change in the machine's load touches all alike. */
export function medianTimes(commands: readonly Timed[], rounds: number): number[] {
  commands.forEach(milliseconds)
  const times = Array.from({length: rounds}, () => commands.map(milliseconds))
  return commands.map((_, index) => median(times.map((round) => round[index]!)))
}

export const nscheck = (...args: string[]): string[] => [process.execPath, LAUNCHER, ...args]

export function timeRow(work: string, ours: number, peerName: string, peer: number, most: number): Row {
  const ratio = ours / peer
  return {
    work,
    ours: `${ours.toFixed(0)} ms`,
    peer: `${peerName} ${peer.toFixed(0)} ms`,
    result: `${ratio.toFixed(2)} times`,
    target: `at most ${most}`,
    met: ratio <= most,
  }
}

export const limitRow = (work: string, ours: string, target: string, met: boolean, result = ''): Row => ({
  work,
  ours,
  peer: '',
  result,
  target,
  met,
})

export const procFile = (pid: number, name: string): string => readFileSync(`/proc/${pid}/${name}`, 'utf8')
export const megabytes = (pid: number): number =>
  Number(/VmRSS:\s*(\d+)/.exec(procFile(pid, 'status'))?.[1] ?? 0) / 1024
export const descriptors = (pid: number): number => readdirSync(`/proc/${pid}/fd`).length
export const workersOf = (pid: number): number[] =>
  procFile(pid, `task/${pid}/children`).split(' ').filter(Boolean).map(Number)
