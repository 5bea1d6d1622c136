// `npm run bench [PATTERN]` measures each row beside its peer, and prints a Markdown table.
import {mkdtempSync, rmSync} from 'node:fs'
import {cpus, tmpdir} from 'node:os'
import {join} from 'node:path'
import type {Row} from './measure'
import {files, log} from './large-inputs'
import {oneShot, processes} from './one-shot'
import {memory, wire} from './serving'
import {web} from './web'

const BENCHMARKS: Record<string, (folder: string) => Promise<Row[]>> = {
  wire,
  'one-shot': oneShot,
  processes,
  files,
  log,
  memory,
  web,
}

async function main(pattern = ''): Promise<void> {
  // It slows every start of Node, which would flatter the ratios.
  delete process.env['NODE_EXTRA_CA_CERTS']
  console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.versions.node}\n`)
  console.log('| Work | nscheck | Peer | Result | Target |\n|---|---|---|---|---|')
  for (const [name, benchmark] of Object.entries(BENCHMARKS)) {
    if (!new RegExp(pattern).test(name)) continue
    const folder = mkdtempSync(join(tmpdir(), 'nscheck-bench-'))
    process.env['NSCHECK_STATE_DIR'] = join(folder, 'state')
    try {
      for (const {work, ours, peer, result, target, met} of await benchmark(folder)) {
        console.log(`| ${work} | ${ours} | ${peer} | ${result} | ${target}${met ? '' : ' (missed)'} |`)
      }
    } finally {
      rmSync(folder, {recursive: true, force: true})
    }
  }
}

void main(process.argv[2])
