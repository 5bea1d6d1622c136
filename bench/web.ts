import {spawn} from 'node:child_process'
import {once} from 'node:events'
import {writeFileSync} from 'node:fs'
import {join} from 'node:path'
import {setTimeout as sleep} from 'node:timers/promises'
import {hashPassword} from '../src/modules/web/passwords'
import {freePort, isListening} from '../test/support/sockets'
import {basic, webClient} from '../test/support/web'
import {descriptors, limitRow, median, megabytes, nscheck, type Row, workersOf} from './measure'

const CLIENTS = 8
const QUERIES = 100_000
const GUESSERS = 200
const LOGIN = basic('poller', 'right')

type Ask = ReturnType<typeof webClient>

/** No two in a row are alike, so that whatever the agent keeps for each call would grow. */
const queryOf = (index: number): string =>
  [
    `/query/check_drivesize?drive=/&warn=used>${index}B`,
    `/api/v1/queries/check_memory/commands/execute?warn=used>${index}B`,
    `/api/v2/queries/CheckCPU/commands/execute_nagios`,
    `/query/check_ok?message=${index}`,
  ][index % 4]!

async function check(ask: Ask, path: string): Promise<void> {
  const {code, body} = await ask(path, LOGIN)
  if (code !== 200 || /"result":(?:3|"UNKNOWN")/.test(body)) throw new Error(`${path}: ${code} ${body}`)
}

async function soak(ask: Ask, pid: number): Promise<Row[]> {
  let asked = 0
  const upTo = async (count: number): Promise<[number, number]> => {
    const client = async (): Promise<void> => {
      while (asked < count) await check(ask, queryOf(asked++))
    }
    await Promise.all(Array.from({length: CLIENTS}, client))
    return [megabytes(pid), descriptors(pid) - workersOf(pid).length]
  }
  const start = performance.now()
  const [early, late] = [await upTo(QUERIES / 4), await upTo(QUERIES)]
  const rate = QUERIES / ((performance.now() - start) / 1000)
  return [
    limitRow(
      '`serve` after 100,000 web queries: memory',
      `${late[0].toFixed(0)} MB`,
      'flat',
      late[0] <= early[0] * 1.15 && late[1] <= early[1] + CLIENTS,
      `${early[0].toFixed(0)} MB after 25,000; ${rate.toFixed(0)} queries a second`,
    ),
  ]
}

/** The guesses are for a user who never logs in, so that each must be hashed. */
async function flood(ask: Ask, folder: string): Promise<Row[]> {
  async function milliseconds(): Promise<number> {
    const times: number[] = []
    for (let round = 0; round < 100; round++, await sleep(30)) {
      const start = performance.now()
      await check(ask, `/query/check_files?path=${encodeURIComponent(folder)}`)
      times.push(performance.now() - start)
    }
    return median(times)
  }
  const calm = await milliseconds()
  let [isOver, guesses] = [false, 0]
  const guesser = async (): Promise<void> => {
    while (!isOver) await ask('/api/v2/login', basic('victim', `guess ${guesses++}`))
  }
  const guessers = Array.from({length: GUESSERS}, guesser)
  const flooded = await milliseconds().finally(() => (isOver = true))
  await Promise.all(guessers)
  const work = `A file check over the web, while ${GUESSERS} clients guess a hashed password`
  return [
    limitRow(
      work,
      `${flooded.toFixed(1)} ms`,
      'at most 10 ms more',
      flooded <= calm + 10,
      `${calm.toFixed(1)} ms without them`,
    ),
  ]
}

export async function web(folder: string): Promise<Row[]> {
  const [port, file] = [await freePort(), join(folder, 'nsclient.ini')]
  const user = async (name: string): Promise<string> =>
    `[/settings/WEB/server/users/${name}]\nrole = monitoring\npassword = ${await hashPassword('right')}\n`
  writeFileSync(
    file,
    '[/modules]\nWEBServer = 1\nCheckSystem = 1\nCheckDisk = 1\nCheckHelpers = 1\n' +
      `[/settings/WEB/server]\nbind to = 127.0.0.1\nport = ${port}\nuse ssl = false\nauth rate limit max failures = 0\n` +
      `${await user('poller')}${await user('victim')}`,
  )
  const [program, ...args] = nscheck('serve', '--config', file)
  const agent = spawn(program!, args, {stdio: 'ignore'})
  const ended = once(agent, 'exit')
  try {
    for (let tries = 100; tries > 0 && !(await isListening(port)); tries--) await sleep(100)
    const ask = webClient(port, false)
    return [...(await soak(ask, agent.pid!)), ...(await flood(ask, folder))]
  } finally {
    agent.kill()
    await ended
  }
}
