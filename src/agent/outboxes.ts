import type {Route} from '../config/settings'
import type {Result} from '../output/result'
import type {StateStore} from '../state/store'
import type {QueueState} from './insight'
import type {Log} from './log'
import {Outbox} from './outbox'
import type {Surroundings} from './remote-call'
import type {ConfiguredSender, Server, Transport} from './sender'

/** A sender that has targets, with its code loaded. */
export interface LoadedSender extends ConfiguredSender {
  readonly transport: Transport
}

export interface Sending extends Surroundings {
  readonly senders: readonly LoadedSender[]
}

const idOf = (sender: string, target: string): string => `${sender}/${target}`

/** An outbox for each target of each sender, so that a dead one holds up no other. */
export class Outboxes {
  private readonly byId = new Map<string, Outbox>()

  constructor(
    private readonly state: StateStore,
    private readonly log: Log,
  ) {}

  get states(): QueueState[] {
    return [...this.byId.values()]
      .map(({state}) => state)
      .filter(({host, waiting}) => host !== undefined || waiting > 0)
  }

  /** Results for a target that is no longer there stay in their queue. It settles when those under way are through. */
  async follow(senders: readonly LoadedSender[]): Promise<void> {
    const targets = new Map<string, Server>()
    for (const {name: module, sender, transport, outlet} of senders) {
      for (const [name, target] of Object.entries(outlet.targets)) {
        const id = idOf(module, name)
        targets.set(id, target)
        if (!this.byId.has(id)) this.byId.set(id, new Outbox(sender, transport, name, this.state, this.log))
      }
    }
    await Promise.all([...this.byId].map(([id, outbox]) => outbox.direct(targets.get(id))))
  }

  /** Queues a result under the settings in which `route` stands. Settles with whether it is safe. */
  async post(
    {sender, target, hostname}: Route,
    service: string,
    result: Result,
    {senders, settings}: Sending,
  ): Promise<boolean> {
    const {transport, outlet} = senders.find(({name}) => name === sender)!
    const item = await transport.itemOf({hostname, service}, result, outlet.targets[target]!, settings)
    return this.byId.get(idOf(sender, target))!.add(item, outlet.queueLength)
  }
}
