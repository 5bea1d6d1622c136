import {join} from 'node:path'
import {messageOf} from '../common/errors'
import {plural} from '../output/text'
import {DiskQueue} from '../state/disk-queue'
import type {StateStore} from '../state/store'
import type {QueueState} from './insight'
import type {Log} from './log'
import type {Sender, Server, Submission, Transport} from './sender'

const FIRST_RETRY_MS = 1000
const LONGEST_RETRY_MS = 30_000

/** The results on their way to one server. Each is on disk before it is sent, and they go in order. */
export class Outbox {
  private readonly queue: DiskQueue<Submission>
  private target?: Server
  private sending?: Promise<void>
  private retry?: NodeJS.Timeout
  private failures = 0
  private fault?: string

  constructor(
    private readonly sender: Sender,
    private readonly transport: Transport,
    private readonly name: string,
    state: StateStore,
    private readonly log: Log,
  ) {
    const folder = join(state.folder, sender.queueFolder, encodeURIComponent(name).replace(/[.*]/g, '_'))
    this.queue = new DiskQueue(folder, transport.stored, log.warn)
  }

  get state(): QueueState {
    const {sender, name, target, queue, fault} = this
    return {title: sender.title, target: name, host: target?.host, waiting: queue.length, fault}
  }

  /** Sends to `target` from now on; with none, results wait. It settles when the batch under way is through. */
  async direct(target?: Server): Promise<void> {
    this.target = target
    this.send()
    await this.sending
  }

  /** Settles with whether the result is safe: on disk at once, or else sent from memory at the next try. */
  async add(submission: Submission, queueLength: number): Promise<boolean> {
    if (this.queue.push(submission, queueLength) > 0)
      this.log.warn(
        `The ${this.sender.title} queue is full at ${plural(queueLength, 'result')}, so the oldest is dropped`,
      )
    const {isSaved} = this.queue
    if (!this.retry) this.send()
    if (!isSaved) await this.sending
    return isSaved || this.queue.length === 0
  }

  private send(): void {
    clearTimeout(this.retry)
    this.retry = undefined
    const {target, transport} = this
    const next = target && !this.sending ? this.queue.oldest(transport.mostAtOnce) : undefined
    if (!target || !next?.items.length) return
    this.sending = transport.write(target, next.items).then(
      () => {
        next.remove()
        if (this.failures > 0) this.log.info(`The ${this.sender.title} server ${target.host} takes results again`)
        this.failures = 0
        this.fault = undefined
        this.sending = undefined
        this.send()
      },
      (error: unknown) => {
        this.fault = messageOf(error)
        this.log.warn(`${this.fault}; results wait in the queue`)
        this.sending = undefined
        this.retry = setTimeout(
          () => this.send(),
          Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** this.failures++),
        ).unref()
      },
    )
  }
}
