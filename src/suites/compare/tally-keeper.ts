import {join} from 'node:path'
import type {Log} from '../../agent/log'
import {monotonicMs} from '../../common/deadline'
import {CheckError, reasonOf} from '../../common/errors'
import {
  addEntry,
  type ComparisonRecord,
  DamagedTally,
  type Entry,
  MOST_REQUESTS,
  readTally,
  type Sort,
  type Tally,
  TALLY_FILE,
  writeTally,
} from '../../state/shadow-tally'
import type {StateStore} from '../../state/store'

/** How long a verdict waits to be written that is new for its request, and how long one that only adds to a count. */
const NEWS_MS = 250
const COUNTS_MS = 10_000

type Subject = Pick<Tally, 'agent' | 'release'>

/** Gathers comparisons, and adds them to the file now and then. So to delete the file starts the tally afresh. */
export class TallyKeeper {
  private readonly pending = new Map<string, Entry>()
  private readonly reported = new Set<string>()
  private greeting?: string
  private timer?: NodeJS.Timeout
  private due = Infinity

  /** It throws where the tally cannot be kept, as a shadow would then run for nothing. */
  constructor(
    private readonly store: StateStore,
    private readonly log: Log,
    private subject: Subject,
  ) {
    try {
      writeTally(store, this.stored() ?? this.blank())
    } catch (error) {
      throw new CheckError(`The tally cannot be kept in ${store.folder}: ${reasonOf(error)} (set NSCHECK_STATE_DIR)`)
    }
  }

  get file(): string {
    return join(this.store.folder, TALLY_FILE)
  }

  /** Says what is compared from now on. */
  follow(subject: Subject): void {
    this.flush()
    this.subject = subject
    this.flush()
  }

  greeted(greeting: string): void {
    if (greeting !== this.greeting) this.flushWithin(NEWS_MS)
    this.greeting = greeting
  }

  add(request: string, sort: Sort, sample: ComparisonRecord): void {
    const counts = {same: 0, strayed: 0, differed: 0, skipped: 0, [sort]: 1}
    addEntry(this.pending, {request, counts, sample, at: new Date().toISOString()})
    const isNews = this.reported.size < MOST_REQUESTS && !this.reported.has(`${sort} ${request}`)
    if (isNews) this.reported.add(`${sort} ${request}`)
    this.flushWithin(isNews ? NEWS_MS : COUNTS_MS)
  }

  /** It never throws: what cannot be written waits for the next time. */
  flush(): void {
    clearTimeout(this.timer)
    this.due = Infinity
    try {
      const [blank, stored] = [this.blank(), this.stored()]
      const earlier = stored && stored.release === blank.release ? stored : blank
      if (stored && earlier === blank) this.log.info('The tally starts afresh, as nscheck answers as another release')
      if (earlier === blank) this.reported.clear()
      const entries = new Map(earlier.entries.map((entry) => [entry.request, entry]))
      for (const entry of this.pending.values()) addEntry(entries, entry)
      const greeting = this.greeting ?? earlier.greeting
      writeTally(this.store, {...blank, since: earlier.since, greeting, entries: [...entries.values()]})
      this.pending.clear()
    } catch (error) {
      this.log.warn(`The tally could not be written to ${this.file}: ${reasonOf(error)}`)
    }
  }

  private blank(): Omit<Tally, 'version'> {
    const now = new Date().toISOString()
    return {...this.subject, since: now, updated: now, entries: []}
  }

  private stored(): Tally | undefined {
    try {
      return readTally(this.store)
    } catch (error) {
      if (!(error instanceof DamagedTally)) throw error
      this.store.write(`${TALLY_FILE}.damaged`, this.store.read(TALLY_FILE) ?? '')
      this.log.warn(`${error.message}, so it is kept as ${TALLY_FILE}.damaged and the tally starts afresh`)
      return undefined
    }
  }

  private flushWithin(milliseconds: number): void {
    if (monotonicMs() + milliseconds >= this.due) return
    clearTimeout(this.timer)
    this.due = monotonicMs() + milliseconds
    this.timer = setTimeout(() => this.flush(), milliseconds).unref()
  }
}
