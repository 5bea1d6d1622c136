import type {Deadline} from '../common/deadline'
import type {Settings} from '../config/settings'
import {type Result, STATUS_WORDS} from '../output/result'
import {settle} from '../runner/delivery'
import {deadlineFor, runCheck} from '../runner/run-check'
import type {Invocation, Runtime} from '../runner/runtime'
import type {Insight} from './insight'
import {LISTENER_FIELDS, type ListenerSettings} from './listener-settings'
import type {Log} from './log'
import {type Caller, gateFor} from './permissions'
import type {Reply} from './reply'

/** What a listener answers with. */
export interface Surroundings {
  readonly settings: Settings
  readonly runtime: Runtime
  readonly log: Log
  readonly caller: Caller
  readonly insight: Insight
  /** Fires when these settings are out of force, or fail to come into it. */
  readonly outdated: AbortSignal
}

export const asUser = (surroundings: Surroundings, user: string | undefined): Surroundings =>
  user === undefined ? surroundings : {...surroundings, caller: {...surroundings.caller, user}}

/** The runtime that holds the caller to the permissions. */
export function gatedRuntime({runtime, caller, settings, log}: Surroundings): Runtime {
  const gate = gateFor(caller, settings.permissions, log, runtime.gate)
  return gate === runtime.gate ? runtime : {...runtime, gate}
}

export function callersDeadline(
  command: string,
  listener: ListenerSettings,
  {settings, runtime}: Surroundings,
): Deadline {
  const key = LISTENER_FIELDS.commandTimeoutSeconds[settings.dialect][0]!
  return deadlineFor(command, runtime, listener.commandTimeoutSeconds, key)
}

export async function runForCaller(
  line: Invocation,
  listener: ListenerSettings,
  surroundings: Surroundings,
): Promise<Result> {
  const {log, insight, caller} = surroundings
  const deadline = callersDeadline(line.command, listener, surroundings)
  const result = await runCheck({...line, deadline}, gatedRuntime(surroundings))
  insight.answers?.record(caller, line, result)
  // Neither arguments nor text: either could hold a password that the settings do not know.
  log.debug(`${line.command} answered ${STATUS_WORDS[result.status]}`)
  return listener.performanceData ? result : {...result, metrics: []}
}

/** `content`, as the reply that carries these results. Their bookmarks move only if the caller gets it. */
export function replyWith<Content>(
  content: Content,
  results: readonly Result[],
  {runtime, log}: Surroundings,
): Reply<Content> {
  const advances = results.flatMap((result) => result.advances ?? [])
  if (advances.length === 0) return {content}
  return {
    content,
    settle(isDelivered) {
      if (!isDelivered) log.warn('A caller left before its answer, so the bookmark stays where it was')
      void settle({advances}, runtime.state, isDelivered, log.warn)
    },
  }
}
