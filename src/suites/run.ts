import {setTimeout as sleep} from 'node:timers/promises'
import {Deadline, monotonicMs} from '../common/deadline'
import {limiter} from '../common/limiter'
import type {NrpeTarget} from '../modules/nrpe/call'
import {HOLDS_BANG, holdsBang} from '../modules/nrpe/guards'
import type {WebTarget} from '../modules/web/client'
import {OK, plainResult, type Result, UNKNOWN, WARNING} from '../output/result'
import {defuse} from '../output/text'
import {releaseBookmarks} from '../runner/delivery'
import {DEFAULT_TIMEOUT_SECONDS} from '../runner/flags'
import {deadlineFor, dryRun, faultResult, runCheck} from '../runner/run-check'
import type {Runtime} from '../runner/runtime'
import type {Outcome, Suite, SuiteCheck} from './suite'

export const MOST_AT_ONCE = 16
const RETRY_MS = 1000

/** Where the checks of a suite run. */
export interface Target {
  /** Why the check cannot run at all, so that waiting for it would be of no use. */
  mistake(check: SuiteCheck): Promise<string | undefined>
  ask(check: SuiteCheck): Promise<Result>
}

export function localTarget(runtime: Runtime, timeoutSeconds?: number): Target {
  return {
    async mistake({command, args}) {
      const {status, message} = await dryRun({command, args}, runtime)
      return status === OK ? undefined : message
    },
    async ask({command, args, timeoutSeconds: seconds = timeoutSeconds}) {
      const deadline = seconds
        ? new Deadline(seconds)
        : deadlineFor(command, runtime, DEFAULT_TIMEOUT_SECONDS, 'timeout')
      const result = await runCheck({command, args, deadline}, runtime)
      // Only the last try is reported, so every try starts from the same position.
      releaseBookmarks(result, runtime.state)
      return result
    },
  }
}

function remoteWait({args, waitSeconds}: SuiteCheck): string | undefined {
  if (waitSeconds && args.some((arg) => /(?:^|[\s="])(?:--)?bookmark(?:$|[\s"]|=(?!false$))/.test(arg)))
    return 'wait cannot go with a bookmark on another agent, as the first try would use its lines up'
}

export async function remoteTarget(agent: Partial<NrpeTarget>): Promise<Target> {
  const {askNrpe} = await import('../modules/nrpe/client')
  return {
    mistake: async (check) => (holdsBang(check) ? HOLDS_BANG : remoteWait(check)),
    ask: (check) =>
      askNrpe(
        {...agent, timeoutSeconds: check.timeoutSeconds ?? agent.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS},
        check,
      ),
  }
}

export async function webTarget(agent: WebTarget, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS): Promise<Target> {
  const ask = (await import('../modules/web/client')).webAsker(agent)
  return {
    mistake: async (check) => remoteWait(check),
    ask: (check) => ask(check, check.timeoutSeconds ?? timeoutSeconds).catch(faultResult),
  }
}

export interface RunOptions {
  readonly failOn: 'critical' | 'warning'
  /** Told of a try that will be repeated. */
  onRetry?(check: SuiteCheck, result: Result): void
}

/** Starts every check, and gives their outcomes in the order of the suite. None rejects. */
export function startSuite({checks, file}: Suite, target: Target, {failOn, onRetry}: RunOptions): Promise<Outcome>[] {
  const inTurn = limiter(MOST_AT_ONCE)
  return checks.map(async (check) => {
    const mistake = await target.mistake(check)
    let [result, attempts, start] = [
      plainResult(UNKNOWN, file ? defuse(`${file}:${check.line}: ${mistake}`) : `${mistake}`),
      0,
      monotonicMs(),
    ]
    while (mistake === undefined) {
      result = await inTurn(() => {
        if (attempts++ === 0) start = monotonicMs()
        return target.ask(check)
      })
      const remainingMs = start + (check.waitSeconds ?? 0) * 1000 - monotonicMs()
      if (result.status === OK || remainingMs <= 0) break
      onRetry?.(check, result)
      await sleep(Math.min(RETRY_MS, remainingMs))
    }
    const passed = result.status === OK || (result.status === WARNING && failOn === 'critical')
    return {check, result, attempts, passed, seconds: Math.round(monotonicMs() - start) / 1000}
  })
}
