import {monotonicMs} from '../common/deadline'
import {reasonOf} from '../common/errors'
import {LOG_LEVELS, type LogLevel} from '../config/groups'
import {maskText} from '../config/secrets'
import {DEFAULT_LOG, type Settings} from '../config/settings'
import {abridge, defuse} from '../output/text'
import {formatDate} from '../output/times'
import {KeptLog} from './kept-log'
import {appendToLog} from './log-file'

export interface Log {
  debug(text: string): void
  info(text: string): void
  warn(text: string): void
  error(text: string): void
  /** From now on, follows these settings and hides their passwords. */
  configure(settings: Settings): void
  readonly kept: KeptLog
}

const WINDOW_MS = 60_000
const MOST_REPEATS = 5
const MOST_LINES = 600
const LINE_CHARACTERS = 1000

/**
 * Gives `write` lines with a time and a level, and adds them to the log file if the settings name one.
 * Within a minute, one text is written 5 times at most, and each level has 600 lines.
 */
export function createLog(write: (line: string) => void, clock = monotonicMs): Log {
  const counts = new Map<string, number>()
  const kept = new KeptLog()
  let [windowStart, withheld] = [clock(), 0]
  let settings = DEFAULT_LOG
  let secrets: readonly string[] = []
  let isFileFailing = false
  const lineOf = (level: LogLevel, text: string): string =>
    `${formatDate(Date.now(), 'local', settings.dateFormat)} ${level}: ${text}`

  function emit(level: LogLevel, text: string): void {
    const line = lineOf(level, text)
    write(line)
    kept.add(level, text)
    try {
      if (settings.file) appendToLog(settings.file, line, settings.mostBytes)
      isFileFailing = false
    } catch (error) {
      if (!isFileFailing)
        write(lineOf('warning', `The log file ${settings.file} cannot be written: ${reasonOf(error)}`))
      isFileFailing = true
    }
  }

  function log(level: LogLevel, raw: string): void {
    if (LOG_LEVELS.indexOf(level) > LOG_LEVELS.indexOf(settings.level)) return
    if (clock() - windowStart >= WINDOW_MS) {
      if (withheld > 0) emit('warning', `${withheld} repeated or excess lines were not logged`)
      counts.clear()
      ;[windowStart, withheld] = [clock(), 0]
    }
    const text = abridge(defuse(maskText(raw, secrets)), LINE_CHARACTERS)
    const [repeats = 0, lines = 0] = [counts.get(`${level} ${text}`), counts.get(level)]
    if (repeats >= MOST_REPEATS || lines >= MOST_LINES) return void withheld++
    counts.set(`${level} ${text}`, repeats + 1).set(level, lines + 1)
    emit(level, text)
  }

  return {
    kept,
    debug: (text) => log('debug', text),
    info: (text) => log('info', text),
    warn: (text) => log('warning', text),
    error: (text) => log('error', text),
    configure(given) {
      settings = given.log
      // A client may go on sending the password from before a reload.
      secrets = [...new Set([...secrets, ...given.secrets])]
    },
  }
}
