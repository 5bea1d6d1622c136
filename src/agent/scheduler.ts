import {messageOf} from '../common/errors'
import type {PassiveCheck, Schedule} from '../config/settings'
import {STATUS_WORDS} from '../output/result'
import {expandLine} from '../runner/alias-line'
import {settle} from '../runner/delivery'
import {Outboxes, type Sending} from './outboxes'
import {runPassiveCheck} from './passive-check'
import {gatedRuntime} from './remote-call'
import {startTimer, type Stop} from './timers'

/** Runs the passive checks, and hands their results to the outbox of each server. */
export class Scheduler {
  readonly outboxes: Outboxes
  /** By the names and timing of a schedule, so that a reload leaves the clock of an unchanged one running. */
  private readonly timers = new Map<string, Stop>()
  private schedules = new Map<string, Schedule>()
  private readonly running = new Set<string>()

  constructor(private surroundings: Sending) {
    this.outboxes = new Outboxes(surroundings.runtime.state, surroundings.log)
  }

  async follow(surroundings: Sending): Promise<void> {
    this.surroundings = surroundings
    const {schedules} = surroundings.settings.passive
    void this.outboxes.follow(surroundings.senders)

    const idOf = ({timing, checks}: Schedule): string => JSON.stringify([timing, checks[0]?.name])
    this.schedules = new Map(schedules.map((schedule) => [idOf(schedule), schedule]))
    for (const [id, stop] of this.timers) if (!this.schedules.has(id) && this.timers.delete(id)) stop()
    for (const [id, {timing}] of this.schedules)
      if (!this.timers.has(id)) this.timers.set(id, await startTimer(timing, () => void this.runRound(id)))
  }

  /** It settles when no result is in the middle of being sent. */
  async stop(): Promise<void> {
    this.schedules.clear()
    for (const stop of this.timers.values()) stop()
    await this.outboxes.follow([])
  }

  private async runRound(id: string): Promise<void> {
    const {log} = this.surroundings
    const checks = this.schedules.get(id)?.checks ?? []
    if (this.running.has(id)) return log.warn(`A run of ${checks[0]?.name} is skipped, as the last one has not ended`)
    this.running.add(id)
    for (const check of checks) {
      if (this.schedules.has(id))
        await this.runOne(id, check).catch((error: unknown) =>
          log.error(`${check.name} was not reported: ${messageOf(error)}`),
        )
    }
    this.running.delete(id)
  }

  private async runOne(id: string, check: PassiveCheck): Promise<void> {
    const {surroundings} = this
    const {settings, runtime, log, insight, caller} = surroundings
    const result = await runPassiveCheck(check, settings, gatedRuntime(surroundings))
    insight.answers?.record(caller, expandLine(check.line, [], settings), result)
    log.debug(`${check.name} answered ${STATUS_WORDS[result.status]}`)
    let isDelivered = false
    try {
      // A check that the agent's own stopping cut short says nothing about the machine.
      if (!this.schedules.has(id)) return
      const routes = check.report.includes(result.status) ? check.routes : []
      const queued = routes.map((route) => this.outboxes.post(route, check.service, result, surroundings))
      isDelivered = (await Promise.all(queued)).every(Boolean)
    } finally {
      await settle(result, runtime.state, isDelivered, log.warn)
    }
  }
}
