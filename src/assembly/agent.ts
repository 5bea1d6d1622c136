import type {Insight} from '../agent/insight'
import type {LatestAnswers} from '../agent/latest-answers'
import type {Log} from '../agent/log'
import type {LoadedSender, Sending} from '../agent/outboxes'
import {Sampler} from '../agent/sampler'
import type {Scheduler} from '../agent/scheduler'
import type {Serve} from '../agent/service'
import {Deadline} from '../common/deadline'
import {CheckError} from '../common/errors'
import type {CheckSettings} from '../config/check-settings'
import type {LoadedSettings, Settings} from '../config/settings'
import {poolIsolation} from '../runner/pool-isolation'
import {localRuntime, type Runtime} from '../runner/runtime'
import {WorkerPool} from '../runner/worker-pool'
import {sampledHistory} from '../state/history'
import {type ConfiguredRuntime, configuredRuntime} from './configured-runtime'
import {Listeners, type SurroundingsOf} from './listeners'
import {isOn, lackOfWork, listenersOf, MODULES, sendersOf} from './modules'

/** How long stopping waits for a result that is half sent. */
const STOP_SECONDS = 2

/** Changes what an agent does with its settings, as `serve --shadow` does. */
export interface Overlay {
  /** What is left to this agent. */
  narrow(given: LoadedSettings): LoadedSettings
  /** `serves` takes the place of listeners, by the names of their modules. `begin` is called once all is in force. */
  prepare(
    given: LoadedSettings,
    surroundingsOf: SurroundingsOf,
  ): Promise<{serves: Readonly<Record<string, Serve>>; begin(this: void): void}>
  stop(): void
}

function loadSenders(settings: Settings): Promise<LoadedSender[]> {
  const used = sendersOf(settings).filter(({outlet}) => Object.keys(outlet.targets).length > 0)
  return Promise.all(used.map(async (one) => ({...one, transport: await one.sender.load()})))
}

/** What `nscheck serve` runs: the listeners, the scheduler, the sampler and the workers. */
export class Agent {
  private readonly pool = new WorkerPool()
  private readonly listeners: Listeners
  private readonly insight: Insight & {answers?: LatestAnswers}
  private sampler?: Sampler
  private scheduler?: Scheduler
  private current?: {readonly loaded: LoadedSettings; readonly runtime: ConfiguredRuntime; end(): void}

  private constructor(
    private readonly log: Log,
    private readonly base: Runtime,
    private readonly overlay?: Overlay,
  ) {
    this.listeners = new Listeners(log)
    this.insight = this.newInsight()
  }

  static async start(loaded: LoadedSettings, log: Log, overlay?: Overlay): Promise<Agent> {
    const agent = new Agent(log, localRuntime(loaded.settings.checks), overlay)
    try {
      await agent.apply(loaded)
      return agent
    } catch (error) {
      await agent.stop()
      throw error
    }
  }

  /** Runs commands as the listeners do, under the settings in force. */
  get runtime(): ConfiguredRuntime {
    return this.current!.runtime
  }

  get settings(): Settings {
    return this.current!.loaded.settings
  }

  portOf(module: string): number | undefined {
    return this.listeners.of(module).port
  }

  urlOf(module: string): string | undefined {
    return this.listeners.of(module).url
  }

  /** Puts settings in force. If it rejects, the earlier ones still are. One call must end before the next begins. */
  async apply(given: LoadedSettings): Promise<void> {
    const loaded = this.overlay?.narrow(given) ?? given
    const {settings} = loaded
    const {log, insight} = this
    const options = {log: (level: 'error' | 'info', text: string) => log[level](text)}
    const runtime = configuredRuntime(loaded, options, this.daemonRuntime(settings.checks))
    const life = new AbortController()
    const end = (): void => {
      life.abort()
      runtime.commands.close()
    }
    const surroundingsOf: SurroundingsOf = (module) => ({
      settings,
      runtime,
      log,
      insight,
      caller: {module},
      outdated: life.signal,
    })

    const open = async (): Promise<{sending: Sending; begin?(): void}> => {
      const overlaid = await this.overlay?.prepare(given, surroundingsOf)
      const services = await this.listeners.prepare(settings, surroundingsOf, overlaid?.serves)
      const lack = lackOfWork(settings)
      if (lack) throw new CheckError(lack)
      const sending = {...surroundingsOf('Scheduler'), senders: await loadSenders(settings)}
      const isPassive = settings.passive.schedules.length + sending.senders.length > 0
      if (isPassive) this.scheduler ??= new (await import('../agent/scheduler')).Scheduler(sending)
      if (listenersOf(settings).some(({module}) => module.listener.isForPeople))
        insight.answers ??= new (await import('../agent/latest-answers')).LatestAnswers()
      this.sampler ??= this.newSampler(settings.checks)
      await this.listeners.put(services)
      return {sending, begin: overlaid?.begin}
    }
    const {sending, begin} = await open().catch((error: unknown) => {
      end()
      throw error
    })

    if (this.current && this.runtime.settings.cpuBufferSeconds !== settings.checks.cpuBufferSeconds)
      this.sampler = this.newSampler(settings.checks)
    this.current?.end()
    this.current = {loaded, runtime, end}
    log.configure(settings)
    begin?.()
    void runtime.commands.lua()
    await this.scheduler?.follow(sending)
  }

  async stop(): Promise<void> {
    const sent = this.scheduler?.stop()
    this.listeners.close()
    this.sampler?.stop()
    this.overlay?.stop()
    this.pool.close()
    this.current?.end()
    if (sent) await new Deadline(STOP_SECONDS).race(sent).catch(() => undefined)
  }

  private newInsight(): Insight {
    const loaded = (): LoadedSettings => this.current!.loaded
    return {
      startedAt: Date.now(),
      listeners: () => this.listeners.states(loaded().settings),
      queues: () => this.scheduler?.outboxes.states ?? [],
      modules: () => MODULES.map((one) => ({name: one.name, gives: one.gives, isOn: isOn(one, loaded().settings)})),
      commands: async () => (await import('../runner/command-list')).callableCommands(this.runtime),
      async risks() {
        const {settings, document} = loaded()
        return (await import('./risks')).risksOf(settings, document?.file)
      },
    }
  }

  /** It takes over the readings so far, so that a reload does not empty the CPU windows. */
  private newSampler({cpuBufferSeconds}: CheckSettings): Sampler {
    this.sampler?.stop()
    const sampler = new Sampler(this.base.host, 2 * cpuBufferSeconds, this.log)
    Object.assign(sampler.readings, this.sampler?.readings)
    return sampler
  }

  private daemonRuntime(settings: CheckSettings): Runtime {
    const {base} = this
    const readings = (): Sampler['readings'] => this.sampler!.readings
    return {
      ...base,
      history: async (series) =>
        series in readings() ? sampledHistory(() => readings()[series]!) : base.history(series),
      isolation: poolIsolation(this.pool, base.host, settings, readings),
    }
  }
}
