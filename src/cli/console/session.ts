import {createLog, type Log} from '../../agent/log'
import type {ConfiguredRuntime} from '../../assembly/configured-runtime'
import {type Daemon, startDaemon} from '../../assembly/daemon'
import {DEFAULT_SETTINGS} from '../../assembly/defaults'
import {Deadline} from '../../common/deadline'
import {CheckError, messageOf} from '../../common/errors'
import {typedWords} from '../../common/shell-words'
import type {LoadedSettings} from '../../config/settings'
import type {NrpeSettings} from '../../modules/nrpe/settings'
import {explanationLines} from '../../output/explanation-text'
import {resultJson} from '../../output/json'
import {pluginText} from '../../output/plugin-text'
import {type Result, STATUS_WORDS} from '../../output/result'
import {callableCommands} from '../../runner/command-list'
import {settle} from '../../runner/delivery'
import {DEFAULT_TIMEOUT_SECONDS, takeRunFlags} from '../../runner/flags'
import {deadlineFor, dryRun, faultResult, runCheck} from '../../runner/run-check'
import {commandTable} from '../command-table'
import {loadChanged} from '../nscp/changes'
import {pooledRuntime} from '../pooled-runtime'
import {isAllPrinted} from '../print'
import {inStatusColour, terminalWidth} from '../terminal'
import {followLog} from './follow-log'
import {NSCP_WORDS} from './nscp-words'

export const CONSOLE_WORDS = ['help', 'list', 'debug', 'reload', 'exit']

const GUIDE = `Type a check and its arguments, such as: CheckMem ShowAll --explain
  list           all commands
  help COMMAND   its options and keywords
  debug on|off   log every request
  reload         read the settings again
  exit           or Ctrl-D`

export interface SessionOptions {
  readonly file?: string
  readonly as?: string
  /** The values of `--define`. With any, no port is opened, so that no caller gets an answer by them. */
  readonly defines?: readonly string[]
  /** Absent for a console that opens no port. */
  readonly listen?: Partial<NrpeSettings>
  show(text: string): void
  /** Prints the help of a built-in command; false if there is none of that name. */
  help(command: string): Promise<boolean>
}

/** The console without its prompt: the agent in the foreground where it can run, and the lines typed at it. */
export class Session {
  private daemon?: Daemon
  private own?: ConfiguredRuntime
  private readonly log: Log
  private settings = DEFAULT_SETTINGS
  private isDebugging = true

  private constructor(private readonly options: SessionOptions) {
    const screen = createLog(options.show)
    // The log file belongs to the service.
    const configure: Log['configure'] = (settings) => {
      this.settings = settings
      screen.configure({...settings, log: {...settings.log, file: '', level: this.isDebugging ? 'debug' : 'info'}})
    }
    this.log = {...screen, configure}
  }

  static async start(options: SessionOptions): Promise<Session> {
    const session = new Session(options)
    const {file, as, defines, listen, show} = options
    const loaded = await session.load()
    try {
      if (listen && !defines?.length) session.daemon = await startDaemon(file, {...listen, as}, session.log)
    } catch (error) {
      // With a log file in the settings, the daemon has said so itself.
      if (!loaded.settings.log.file) session.log.warn(messageOf(error))
    }
    if (session.daemon) return session
    session.own = pooledRuntime(loaded)
    const logFile = loaded.settings.log.file
    show(`This console opens no port${logFile && `, and follows ${logFile}`}.`)
    if (logFile) void followLog(logFile, session.own.host, show)
    return session
  }

  get runtime(): ConfiguredRuntime {
    return this.daemon?.agent.runtime ?? this.own!
  }

  async commandNames(): Promise<string[]> {
    return [...(await callableCommands(this.runtime)).map(({name}) => name), ...CONSOLE_WORDS]
  }

  /** Returns false when the line asks to leave. It never rejects. */
  async take(line: string): Promise<boolean> {
    const {show} = this.options
    try {
      const [command, ...args] = typedWords(line)
      const word = command?.toLowerCase()
      if (word === 'exit' || word === 'quit') return false
      if (word === 'help' || word === '?') await this.help(args[0])
      else if (word === 'list') show(commandTable(await callableCommands(this.runtime)))
      else if (word === 'debug') this.debug(args[0])
      else if (word === 'reload') await this.reload()
      else if (command && !(await this.tookAsNscp(word!, args))) await this.check(command, args)
    } catch (error) {
      this.showResult(faultResult(error))
    }
    return true
  }

  async stop(): Promise<void> {
    await this.daemon?.stop()
  }

  private async load(): Promise<LoadedSettings> {
    const loaded = await loadChanged(this.options.file, this.options)
    this.settings = loaded.settings
    return loaded
  }

  /** A command that the settings define under such a name comes first. */
  private async tookAsNscp(word: string, args: readonly string[]): Promise<boolean> {
    const answer = NSCP_WORDS.get(word)
    if (!answer && word !== 'desc') return false
    const commands = await callableCommands(this.runtime)
    if (commands.some(({name}) => name.toLowerCase() === word)) return false
    if (answer) this.options.show(await answer(commands, this.settings))
    else await this.help(args[0])
    return true
  }

  private async help(command: string | undefined): Promise<void> {
    if (command === undefined) this.options.show(GUIDE)
    else if (!(await this.options.help(command))) this.showResult(await dryRun({command, args: []}, this.runtime))
  }

  private debug(word = ''): void {
    if (word !== 'on' && word !== 'off') throw new CheckError('Write debug on or debug off')
    this.isDebugging = word === 'on'
    this.log.configure(this.settings)
    this.options.show(`Debug logging is ${word}.`)
  }

  private async reload(): Promise<void> {
    if (this.daemon) return this.daemon.reload()
    const loaded = await this.load()
    this.own?.commands.close()
    this.own = pooledRuntime(loaded)
    this.options.show(`Reloaded ${this.options.file ?? 'the default settings'}.`)
  }

  private async check(command: string, words: readonly string[]): Promise<void> {
    const {flags, rest: args} = takeRunFlags(words)
    if (flags.help) return this.help(command)
    if (flags.config || flags.as !== undefined)
      throw new CheckError(`Give ${flags.config ? '--config' : '--as'} when starting the console`)
    const {timeoutSeconds: seconds, explain, debug} = flags
    const deadline = seconds ? new Deadline(seconds) : deadlineFor(command, this.runtime, DEFAULT_TIMEOUT_SECONDS, '-t')
    const result = await (flags.dryRun
      ? dryRun({command, args}, this.runtime)
      : runCheck({command, args, deadline, explain, debug}, this.runtime))
    if (flags.json) this.options.show(JSON.stringify(resultJson(command, result), undefined, 2))
    else this.showResult(result)
    await settle(result, this.runtime.state, isAllPrinted())
  }

  private showResult(result: Result): void {
    const explanation = result.explanation ? explanationLines(result.explanation, terminalWidth()) : []
    this.options.show(
      [
        `${inStatusColour(result.status, `[${STATUS_WORDS[result.status]}]`)} ${pluginText(result)}`,
        ...explanation,
      ].join('\n'),
    )
  }
}
