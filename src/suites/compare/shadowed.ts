// `compare --shadowed`
import {join} from 'node:path'
import {CheckError, messageOf} from '../../common/errors'
import type {Dialect} from '../../config/dialect'
import {parseRelease} from '../../config/release'
import {formatDate} from '../../output/times'
import {localLayout} from '../../service/layout'
import {type Entry, readTally, type Tally, TALLY_FILE, verdictOf} from '../../state/shadow-tally'
import {folderStore, stateFolder} from '../../state/store'
import {answerAsAdvice, answeringAs, differenceAdvice, gapAdvice} from './advice'
import {identityOf} from './old-agent'
import {exitCode, type Report, type Row} from './report'

/** Where a shadow may have run: under this account, as the service, or as root or LocalSystem. */
function tallyFolders(): string[] {
  if (process.env['NSCHECK_STATE_DIR']) return [stateFolder()]
  const system = join(
    process.env['SystemRoot'] ?? 'C:\\Windows',
    'System32',
    'config',
    'systemprofile',
    'AppData',
    'Local',
    'nscheck',
  )
  const highest =
    {win32: system, darwin: '/Library/Application Support/nscheck'}[process.platform as string] ?? '/var/lib/nscheck'
  return [...new Set([stateFolder(), localLayout().stateFolder, highest])]
}

export interface Found {
  readonly file: string
  readonly tally: Tally
  /** What else was met: an older tally, or one that could not be read. */
  readonly others: readonly string[]
}

/** The tally that was written last. */
export function findTally(folders: readonly string[] = tallyFolders()): Found {
  const faults: string[] = []
  const found = folders.flatMap((folder) => {
    try {
      const tally = readTally(folderStore(() => folder))
      return tally ? [{file: join(folder, TALLY_FILE), tally}] : []
    } catch (error) {
      faults.push(`${messageOf(error)}.`)
      return []
    }
  })
  const [latest, ...older] = found.sort((a, b) => b.tally.updated.localeCompare(a.tally.updated))
  if (latest) return {...latest, others: [...older.map(({file}) => `An older tally is in ${file}.`), ...faults]}
  const remedy =
    'nscheck serve --shadow keeps one, and logs where. If it runs under another account, run this as that account or as an administrator, or set NSCHECK_STATE_DIR to its folder.'
  throw new CheckError([`No tally could be read in ${folders.join(' or ')}.`, ...faults, remedy].join(' '))
}

function rowOf(entry: Entry): Row {
  const {request, counts, sample, at} = entry
  return {name: request, command: request, ...sample, verdict: verdictOf(entry), counts, at}
}

export function shadowedReport({file, tally, others}: Found, dialect: Dialect): Report {
  const {agent, greeting, release, since, updated, entries} = tally
  const rows = entries.map(rowOf)
  const identity = greeting === undefined ? undefined : identityOf(greeting)
  const stated = identity?.release
  const isOff = stated && stated.profile !== parseRelease(release ?? '')?.profile
  const differs = exitCode({rows}) === 1
  const [from, to] = [since, updated].map((time) => formatDate(Date.parse(time), 'local'))
  return {
    heading: [
      ['Old agent', `${identity ? `${identity.title} at ` : ''}${agent}`],
      ['nscheck', answeringAs(release)],
      ['Tally', [`${file}, from ${from} to ${to}.`, ...others].join(' ')],
    ],
    rows,
    identity,
    profile: stated ? [`By its version, profile ${stated.profile} fits the old agent.`] : [],
    next: [
      rows.length === 0 &&
        'No check has come by yet. Does the monitoring server ask the port on which nscheck listens?',
      differs && isOff && `${answerAsAdvice(stated, dialect)}, and restart the shadow.`,
      differs && !stated && 'nscheck compare --host names the profile that fits the old agent best.',
      ...differenceAdvice(rows, dialect),
      ...gapAdvice(rows, dialect),
      differs && `After a change, delete ${file} to count afresh.`,
    ].filter((one) => typeof one === 'string'),
    json: {
      agent: {address: agent, title: identity?.title, version: stated?.name, isNscheck: identity?.isNscheck},
      answeringAs: release,
      tally: {file, since, updated},
    },
  }
}
