import type {ListenerState} from '../agent/insight'
import {Listener} from '../agent/listener'
import {speaksTls, whyUnusable} from '../agent/listener-settings'
import type {Log} from '../agent/log'
import {isListener} from '../agent/module'
import type {Surroundings} from '../agent/remote-call'
import {prepareService, type Serve, type Service} from '../agent/service'
import {CheckError, messageOf} from '../common/errors'
import type {Settings} from '../config/settings'
import {type ConfiguredListener, listenersOf, MODULES} from './modules'

/** For the caller that a module is. */
export type SurroundingsOf = (module: string) => Surroundings

/** By the name of the module. */
type Services = ReadonlyMap<string, Service & {readonly mayFail: boolean}>

async function serviceOf(listener: ConfiguredListener, surroundings: Surroundings, instead?: Serve): Promise<Service> {
  const {module, name, settings} = listener
  if (settings.faults) throw new CheckError(whyUnusable(name, settings))
  const serve = instead ?? (await module.listener.open(settings, surroundings))
  const {group, isForPeople} = module.listener
  const {dialect} = surroundings.settings
  return prepareService(
    {name, group, dialect, settings, serve, isForPeople},
    surroundings.runtime.state,
    surroundings.log,
  )
}

/** The listeners of an agent. */
export class Listeners {
  private readonly byModule = new Map<string, Listener>()
  private services: Services = new Map()

  constructor(private readonly log: Log) {
    for (const {name} of MODULES.filter(isListener)) this.byModule.set(name, new Listener(log))
  }

  of(module: string): Listener {
    return this.byModule.get(module)!
  }

  states(settings: Settings): ListenerState[] {
    return listenersOf(settings).map(({module: {name: module}, name: title, settings: own}) => {
      const {port, connections} = this.of(module)
      return {module, title, bind: own.bind, port, tls: speaksTls(own), connections}
    })
  }

  /** All that can be done before a port is touched. `instead` takes the place of listeners, by their modules. */
  async prepare(
    settings: Settings,
    surroundingsOf: SurroundingsOf,
    instead: Readonly<Record<string, Serve>> = {},
  ): Promise<Services> {
    const services = new Map<string, Service & {mayFail: boolean}>()
    for (const listener of listenersOf(settings)) {
      const {name} = listener.module
      // A reload must not take away one that works.
      const mayFail = listener.isExpendable && this.of(name).port === undefined
      await serviceOf(listener, surroundingsOf(name), instead[name]).then(
        (service) => services.set(name, {...service, mayFail}),
        (error: unknown) => this.bear(error, mayFail),
      )
    }
    return services
  }

  /** If it rejects, the earlier services are in force again. */
  async put(services: Services): Promise<void> {
    try {
      await this.offer(services)
    } catch (error) {
      await this.offer(this.services).catch((again: unknown) => this.log.error(messageOf(again)))
      throw error
    }
    this.services = services
  }

  close(): void {
    for (const listener of this.byModule.values()) listener.close()
  }

  /** Every port that moves is freed first, as two listeners may be trading theirs. */
  private async offer(services: Services): Promise<void> {
    for (const [module, listener] of this.byModule) if (!listener.suits(services.get(module))) listener.unbind()
    for (const [module, listener] of this.byModule) {
      const service = services.get(module)
      await listener.offer(service).catch((error: unknown) => this.bear(error, service?.mayFail))
    }
  }

  private bear(error: unknown, mayFail = false): void {
    if (!mayFail) throw error
    this.log.error(`${messageOf(error)}; the agent goes on without this listener`)
  }
}
