import {type Batches, type CommandLine, type Context, type Plan, Verdict} from '../checks/framework/check'
import {Findings} from '../checks/framework/findings'
import {Deadline} from '../common/deadline'
import {CheckError, errorCode, messageOf} from '../common/errors'
import {unshield} from '../common/shielded'
import {type System, SYSTEM_NAMES} from '../common/system'
import {fieldsOf, hasRegex} from '../filters/tree'
import {MESSAGE_CHARACTERS} from '../output/limits'
import {type Explanation, OK, plainResult, type Result, UNKNOWN, withNotes} from '../output/result'
import {abridge, defuse} from '../output/text'
import {releaseBookmarks} from './delivery'
import {prepare, withCaller} from './prepare'
import type {CheckRequest, Runtime} from './runtime'

/** A small heap slows a scan by a sixth, so it waits until memory would begin to grow. */
const BATCHES_OF_A_LONG_RUN = 250

/** In NSClient++, what their aliases and scripts run is held to the permissions of the module, not of the caller. */
const CALL_AS_THEMSELVES = ['CheckExternalScripts', 'LUAScript']

/** The answer for any fault: UNKNOWN, with the cause on the first line. */
export function faultResult(error: unknown, debug = false): Result {
  const isExpected = error instanceof CheckError || errorCode(error) !== undefined
  const message = isExpected ? messageOf(error) : `Internal error: ${messageOf(error)} (--debug shows where)`
  const result = plainResult(
    error instanceof Verdict ? error.status : UNKNOWN,
    abridge(defuse(unshield(message)), MESSAGE_CHARACTERS),
  )
  return withNotes(result, debug && error instanceof Error ? (error.stack ?? '').split('\n').map(defuse) : [])
}

export const usesRegex = (plan: Plan): boolean => plan.tests?.some(hasRegex) ?? false

function refuseForeignKeywords(plan: Plan, system: System): void {
  const foreign = plan.tests?.flatMap(fieldsOf).find(({keyword}) => keyword.only?.includes(system) === false)
  if (foreign)
    throw new CheckError(`The keyword ${foreign.name} has no value on ${SYSTEM_NAMES[system]}, so it cannot be tested`)
}

function contextFor(request: CheckRequest, runtime: Runtime, plan: Plan, findings: Findings): Context {
  const {host, settings, state, history} = runtime
  const {deadline, depth = 0} = request
  return {
    ...{host, settings, state, history, deadline, findings},
    now: host.now(),
    async run(line, earlier = deadline) {
      // To hold one bookmark while waiting for another, or for the same, could stall until the deadline.
      releaseBookmarks(findings, state)
      const result = await runCheck({...request, builtIn: false, ...line, deadline: earlier, depth: depth + 1}, runtime)
      findings.advances.push(...(result.advances ?? []))
      return result
    },
    async visit<Item>(batches: Batches<Item>, visit: (item: Item) => void) {
      const isWatched = usesRegex(plan)
      let seen = 0
      for await (const batch of batches) {
        deadline.check()
        if (++seen % BATCHES_OF_A_LONG_RUN === 0) (await import('../common/lean-heap')).watchLongRun()
        if (isWatched) await deadline.interrupt(() => batch.forEach((item) => visit(item)))
        else for (const item of batch) visit(item)
      }
    },
  }
}

function explanationOf(plan: Plan, {items, itemsLeftOut, decisions} = new Findings(false)): Explanation {
  return {understood: plan.understood(), cautions: plan.cautions ?? [], items, itemsLeftOut, decisions}
}

async function execute(request: CheckRequest, runtime: Runtime): Promise<Result> {
  request.deadline.check()
  const {name, module, check, plan, isStandIn} = await prepare(request, runtime, request.depth)
  if (plan.lateSlip) throw new CheckError(plan.lateSlip)
  refuseForeignKeywords(plan, runtime.host.system)
  if (check && (await runtime.isolation?.wants(check, plan))) return runtime.isolation!.run(request, check, plan)
  const callers = check ? request.callers : withCaller(request.callers ?? [], {command: name, args: request.args})
  const within = CALL_AS_THEMSELVES.includes(module) ? module : request.within
  const ofChildren = isStandIn ? {...runtime, gate: undefined} : runtime

  const findings = new Findings(Boolean(request.explain))
  const answer = await plan.run(contextFor({...request, callers, within}, ofChildren, plan, findings)).then(
    (result): Result => ({
      ...result,
      message: abridge(result.message, MESSAGE_CHARACTERS),
      ...(findings.advances.length > 0 && {advances: findings.advances}),
    }),
    (error: unknown) => {
      releaseBookmarks(findings, runtime.state)
      return faultResult(error, request.debug)
    },
  )
  const result = findings.applyTo(answer)
  if (!request.explain) return {...result, explanation: undefined}
  const own = explanationOf(plan, findings)
  // An alias has nothing to explain but what it stands for.
  const inner = check ? undefined : answer.explanation
  return {
    ...result,
    explanation: inner
      ? {...inner, understood: [...own.understood, ...inner.understood], cautions: [...own.cautions, ...inner.cautions]}
      : own,
  }
}

/** A limit of `seconds`, which `setting` sets. A script that has a longer limit of its own keeps it. */
export function deadlineFor(command: string, {commands}: Runtime, seconds: number, setting: string): Deadline {
  const own = commands?.timeLimit(command) ?? 0
  // The second more lets the script's own limit be the one that fires.
  if (own >= seconds) return new Deadline(own + 1)
  return new Deadline(seconds, `Timed out after ${seconds}s (${setting} sets the limit)`)
}

/** The one way in which a check is run, whoever asks. It ends by the deadline, and never rejects. `settle` follows it. */
export async function runCheck(request: CheckRequest, runtime: Runtime): Promise<Result> {
  try {
    return await request.deadline.race(execute(request, runtime))
  } catch (error) {
    return faultResult(error, request.debug)
  }
}

async function understand(
  line: CommandLine,
  runtime: Runtime,
  depth: number,
  outer: readonly CommandLine[] = [],
): Promise<Explanation & Pick<Plan, 'lateSlip'> & {name: string}> {
  const {name, check, plan} = await prepare(line, runtime, depth)
  const callers = check ? outer : withCaller(outer, {command: name, args: line.args})
  const own = explanationOf(plan)
  const children = []
  for (const child of plan.children ?? []) children.push(await understand(child, runtime, depth + 1, callers))
  const nested = children.flatMap(({name, understood}) =>
    understood.map(([key, value]) => [`${name}: ${key}`, value] as const),
  )
  const cautions = [...own.cautions, ...children.flatMap((child) => child.cautions)]
  const lateSlip = [plan, ...children].find((one) => one.lateSlip)?.lateSlip
  return {...own, name, lateSlip, understood: [...own.understood, ...nested], cautions}
}

/** Validates a call and says how it was understood, without touching the system. */
export async function dryRun(line: CommandLine, runtime: Runtime, debug = false): Promise<Result> {
  try {
    const {name, lateSlip, ...explanation} = await understand(line, runtime, 0)
    if (!lateSlip) return {...plainResult(OK, `${name}: the arguments are valid; nothing was checked`), explanation}
    return {
      ...plainResult(OK, `${name}: the arguments can be read, but every run will be UNKNOWN; nothing was checked`),
      explanation: {...explanation, cautions: [`A run will answer UNKNOWN: ${lateSlip}`, ...explanation.cautions]},
    }
  } catch (error) {
    return faultResult(error, debug)
  }
}
