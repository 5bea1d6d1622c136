import {Deadline} from '../common/deadline'
import {textCodec} from '../common/decode'
import {CheckError} from '../common/errors'
import {hasTrait} from '../config/release-traits'
import {maskText} from '../config/secrets'
import type {ScriptDefinition, Settings} from '../config/settings'
import {foreignResult} from '../output/foreign-text'
import {OK, plainResult, type Result, type Status, UNKNOWN, withNotes} from '../output/result'
import {defuse} from '../output/text'
import {launchOf} from './launch'
import {rewritesPerfdata, runsAsClassic, scriptRules, windowsLine} from './line-rules'
import {decodeOutput} from './output-text'
import {withPerfdataRewritten} from './rewrite-perfdata'
import {NotStarted, type Output, runProgram} from './run-program'

/** Of each of standard output and standard error. */
export const MOST_OUTPUT_BYTES = 64 * 1024
/** cscript ends with 0 after a run-time error, which begins with the place in any language, and after `//T`. */
const SCRIPT_HOST_FAULT = /\.(?:vbs|js|wsf)\(\d+, \d+\) |^Script execution time was exceeded/im

async function textOf({bytes, dropped}: Output, encoding: string, program: string): Promise<string> {
  // Half a character or half a number must not pass for a whole one.
  const lastBreak = Math.max(bytes.lastIndexOf(' '), bytes.lastIndexOf('\n'))
  const whole = dropped > 0 && lastBreak > 0 ? bytes.subarray(0, lastBreak) : bytes
  return (await (encoding ? (await textCodec(encoding)).decode(whole) : decodeOutput(whole, program))).trim()
}

function timeoutText(shown: string, seconds: number, settings: Settings): string {
  const {release} = settings.checks
  if (runsAsClassic(settings)) return `Command (${shown}) didn't terminate within the timeout period (${seconds}s)!`
  return hasTrait(release, 'scriptTimeoutNamesPeriod')
    ? `Command ${shown} didn't terminate within the timeout period ${seconds}s`
    : `Command ${shown} didn't terminate within ${seconds}s; killed`
}

/** Runs an external script. Its status and text are the answer. */
export async function runScript(
  script: ScriptDefinition,
  args: readonly string[],
  settings: Settings,
  outer: Deadline,
): Promise<Result> {
  const {name, line, timeoutSeconds: seconds} = script
  const {folder} = settings
  const shown = defuse(runsAsClassic(settings) ? maskText(line, settings.secrets) : name)
  const deadline =
    outer.remainingMs < seconds * 1000 ? outer : new Deadline(seconds, timeoutText(shown, seconds, settings))

  const started = process.platform === 'win32' ? windowsLine(line, settings) : line
  const launch = await deadline
    .race(launchOf(started, {args, ...scriptRules(line, settings)}, folder))
    .catch(notStarted)
  const {code, stdout, stderr} = await runProgram(launch, folder, deadline, MOST_OUTPUT_BYTES).catch(notStarted)

  function notStarted(error: unknown): never {
    if (!(error instanceof NotStarted)) throw error
    throw new CheckError(`ExternalCommands: failed to create process (${shown}): ${error.message}`)
  }

  const texts = await Promise.all([stdout, stderr].map((output) => textOf(output, script.encoding, launch.program)))
  const text = texts.filter(Boolean).join('\n')
  if (typeof code !== 'number' || code < OK || code > UNKNOWN) {
    const lines = text ? text.split(/\r?\n/).map(defuse) : []
    return withNotes(plainResult(UNKNOWN, `The command (${name}) returned an invalid return code: ${code}`), lines)
  }
  const hostFailed = code === OK && /cscript(?:\.exe)?$/i.test(launch.program) && SCRIPT_HOST_FAULT.test(text)
  const status = hostFailed ? UNKNOWN : (code as Status)
  if (text === '') return plainResult(status, `No output available from command (${shown}).`)
  const result = rewritesPerfdata(script, settings) ? withPerfdataRewritten(status, text) : foreignResult(status, text)
  const dropped = stdout.dropped + stderr.dropped
  const cut = dropped > 0 ? [`(${dropped} bytes of output past the limit of ${MOST_OUTPUT_BYTES} were left out)`] : []
  return withNotes(script.ignorePerfdata ? {...result, keepsBar: true} : result, cut)
}
