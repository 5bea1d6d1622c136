import {type ChildProcess, spawn} from 'node:child_process'
import {once} from 'node:events'
import {chmodSync, readdirSync, writeFileSync} from 'node:fs'
import {join} from 'node:path'
import {setTimeout as sleep} from 'node:timers/promises'
import {generate} from 'selfsigned'
import {freePort} from '../test/support/sockets'
import {descriptors, limitRow, median, megabytes, nscheck, procFile, type Row, workersOf} from './measure'
import {applyLoad, type Load} from './nrpe-load'

const DRIVE_CHECK = 'CheckDriveSize!Drive=/!MinWarn=10%!MinCrit=5%'

/** Runs `work` while an agent listens. `command` is given its port. */
async function withAgent<T>(
  command: (port: number) => string[],
  load: Omit<Load, 'port' | 'seconds'>,
  work: (load: Omit<Load, 'seconds'>, agent: ChildProcess) => Promise<T>,
): Promise<T> {
  const port = await freePort()
  const [program, ...args] = command(port)
  const agent = spawn(program!, args, {stdio: 'ignore'})
  const ended = once(agent, 'exit')
  try {
    for (let tries = 100; ; await sleep(100)) {
      const fault = await applyLoad({...load, port, queries: ['_NRPE_CHECK'], count: 1, seconds: 5}).then(
        () => undefined,
        (error: unknown) => error,
      )
      if (!fault) return await work({...load, port}, agent)
      if (--tries === 0) throw fault
    }
  } finally {
    agent.kill()
    await ended
  }
}

const serve = (tls: boolean) => (port: number) =>
  nscheck('serve', '--port', String(port), '--allow-arguments', tls ? '--ssl' : '--no-ssl')

/** Debian's daemon with check_disk, and with the same kind of certificate as ours. */
async function nrpeDaemon(folder: string, tls: boolean): Promise<(port: number) => string[]> {
  const [config, pem] = [join(folder, 'nrpe.cfg'), join(folder, 'nrpe.pem')]
  const keys = await generate([{name: 'commonName', value: 'bench'}], {keyType: 'ec', algorithm: 'sha256'})
  writeFileSync(pem, `${keys.private}\n${keys.cert}\n`)
  chmodSync(folder, 0o755)
  return (port) => {
    const settings = [
      ...['server_address=127.0.0.1', `server_port=${port}`, 'allowed_hosts=127.0.0.1', 'listen_queue_size=128'],
      ...['nrpe_user=nobody', 'nrpe_group=nogroup', `ssl_cert_file=${pem}`, `ssl_privatekey_file=${pem}`],
      'command[disk]=/usr/lib/nagios/plugins/check_disk -w 10% -c 5% -p /',
    ]
    writeFileSync(config, `${settings.join('\n')}\n`)
    return ['/usr/sbin/nrpe', '-c', config, '-f', ...(tls ? [] : ['-n'])]
  }
}

/** The median of three runs of 3 seconds, after one to warm up. */
async function rate(load: Omit<Load, 'seconds'>): Promise<number> {
  const rates: number[] = []
  for (let run = 0; run < 4; run++) {
    const {answers, seconds} = await applyLoad({...load, seconds: 3})
    rates.push(answers / seconds)
  }
  return median(rates.slice(1))
}

export async function wire(folder: string): Promise<Row[]> {
  const rows: Row[] = []
  for (const [tls, least] of [
    [false, 50],
    [true, 7],
  ] as const) {
    const peer = await withAgent(await nrpeDaemon(folder, tls), {tls, queries: ['disk']}, rate)
    const ours = await withAgent(serve(tls), {tls, queries: [DRIVE_CHECK]}, rate)
    rows.push({
      work: `Drive check over NRPE, ${tls ? 'TLS' : 'plain'}`,
      ours: `${ours.toFixed(0)}/s`,
      peer: `\`nrpe\` and \`check_disk\` ${peer.toFixed(0)}/s`,
      result: `${(ours / peer).toFixed(1)} times`,
      target: `at least ${least}`,
      met: ours / peer >= least,
    })
  }
  return rows
}

const cpuSeconds = (pid: number): number =>
  readdirSync(`/proc/${pid}/task`).reduce(
    (sum, task) => sum + Number(procFile(pid, `task/${task}/schedstat`).split(' ')[0]) / 1e9,
    0,
  )

const IDLE_SECONDS = 60
const MIXED_CHECKS = 200_000

async function idle(_: unknown, {pid}: ChildProcess): Promise<Row[]> {
  await sleep(20_000)
  const before = cpuSeconds(pid!)
  await sleep(IDLE_SECONDS * 1000)
  const [size, share] = [megabytes(pid!), ((cpuSeconds(pid!) - before) / IDLE_SECONDS) * 100]
  return [
    limitRow('`serve`, idle: memory', `${size.toFixed(0)} MB`, 'at most 60 MB', size <= 60),
    limitRow('`serve`, idle: CPU', `${share.toFixed(2)}% of a core`, 'at most 0.2%', share <= 0.2),
  ]
}

async function soak(load: Omit<Load, 'seconds'>, {pid}: ChildProcess): Promise<Row[]> {
  const stage = async (count: number): Promise<[number, number]> => {
    const {answers} = await applyLoad({...load, count, seconds: 600})
    if (answers < count) throw new Error(`only ${answers} of ${count} checks were answered in time`)
    return [megabytes(pid!), descriptors(pid!) - workersOf(pid!).length]
  }
  const [early, late] = [await stage(MIXED_CHECKS / 4), await stage((MIXED_CHECKS * 3) / 4)]
  const workers = workersOf(pid!).map(megabytes)
  const largest = Math.max(...workers)
  return [
    limitRow(
      '`serve` after 200,000 mixed checks: memory',
      `${late[0].toFixed(0)} MB`,
      'at most 100 MB, flat',
      late[0] <= 100 && late[0] <= early[0] * 1.15,
      `${early[0].toFixed(0)} MB after 50,000`,
    ),
    limitRow(
      'The same: descriptors, less one for each worker',
      `${late[1]}`,
      'flat',
      late[1] <= early[1] + 8,
      `${early[1]} after 50,000`,
    ),
    limitRow(
      'The same: its workers, which end when idle',
      `${workers.length}, the largest ${largest.toFixed(0)} MB`,
      '',
      true,
    ),
  ]
}

export async function memory(folder: string): Promise<Row[]> {
  writeFileSync(join(folder, 'app.log'), 'INFO fine\nERROR not fine\n')
  const queries = [
    ...[
      DRIVE_CHECK,
      'check_drivesize',
      'CheckMem',
      'check_memory',
      'CheckCPU',
      'check_cpu',
      'CheckUpTime',
      'check_load',
    ],
    ...['check_network', 'check_os_version', 'CheckMultiple!command=CheckMem!command=CheckOK', 'check_pagefile'],
    ...[
      `check_files!path=${folder}!warn=size gt 1G`,
      `check_logfile!file=${folder}/app.log!filter=line like str(error)`,
    ],
  ]
  // An agent makes its certificate once in its life, and that start is not the one to measure.
  await withAgent(serve(true), {tls: true, queries}, async () => undefined)
  return [
    ...(await withAgent(serve(true), {tls: true, queries}, idle)),
    ...(await withAgent(serve(false), {tls: false, queries}, soak)),
  ]
}
