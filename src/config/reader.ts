import {isKnownEncoding} from '../common/decode'
import type {Dialect} from './dialect'
import {type Entry, placeOf, type SettingsDocument} from './document'
import {type Field, type Fields, type Group, SHARED_SECTION, type Values} from './fields'
import {folded} from './ini'
import type {Release} from './release'
import {isSavedUnknown} from './release-signs'
import {hasTrait} from './release-traits'
import {reportUnusedIn} from './unused-settings'
import {boolean, type ValueSchema, word} from './values'

interface Place {
  readonly file: string
  readonly line: number
}

/** Takes typed values from a document. It notes what was asked for, so that it can point out all the rest. */
export class SettingsReader {
  readonly dialect: Dialect
  readonly errors = new Set<string>()
  readonly warnings: Set<string>
  /** Mistakes that stop a sender, and nothing else. */
  readonly senderFaults = new Set<string>()
  /** The release to answer as. It is read first, since defaults depend on it. */
  release?: Release
  /** The keys that each section may hold, by its folded name. */
  private readonly known = new Map<string, {name: string; keys: Set<string>}>()
  private readonly used = new Set<Entry>()
  /** Names the module that is off, while its settings are read. */
  private lacking?: string
  /** The faults of the sender whose settings are being read. */
  private sender?: string[]
  /** The faults of the expendable listener whose settings are being read. */
  private aside?: Set<string>
  /** Lines that name an encoding, which only a library that loads late can check. */
  private readonly encodings: Entry[] = []
  private readonly idleSections = new Set<string>()

  constructor(readonly document: SettingsDocument) {
    this.dialect = document.dialect
    this.warnings = new Set(document.warnings)
  }

  warn(place: Place, text: string): void {
    this.warnings.add(`${placeOf(place)}: ${text}`)
  }

  /** A mistake in the settings of a module that is off stops nothing. */
  fail(place: Place, text: string): void {
    const fault = `${placeOf(place)}: ${text}`
    this.sender?.push(fault)
    ;(this.lacking ? this.warnings : this.sender ? this.senderFaults : (this.aside ?? this.errors)).add(fault)
  }

  /** Reads the settings of a module. `lacking` says what would switch it on, if it is off. */
  async forModule<T>(lacking: string | undefined, read: () => Promise<T> | T): Promise<T> {
    const outer = this.lacking
    this.lacking ??= lacking
    try {
      return await this.withEncodingsChecked(read)
    } finally {
      this.lacking = outer
    }
  }

  /** Reads the settings of a target or a schedule. Unless they are sound, it must send nothing. */
  async forSender<T>(read: () => Promise<T> | T): Promise<{value: T; isSound: boolean}> {
    const outer = this.sender
    const faults = (this.sender = [])
    try {
      return {value: await this.withEncodingsChecked(read), isSound: faults.length === 0}
    } finally {
      this.sender = outer
    }
  }

  /** Reads the settings of something that the rest can do without. Its faults are returned, and are no errors. */
  async apart<T>(read: () => Promise<T> | T): Promise<{value: T; faults: string[]}> {
    const faults = (this.aside = new Set<string>())
    try {
      return {value: await this.withEncodingsChecked(read), faults: [...faults]}
    } finally {
      this.aside = undefined
    }
  }

  entry(section: string, key: string): Entry | undefined {
    this.keysOf(section).add(key)
    const entry = this.document.entry(section, key)
    if (entry?.value === undefined || this.isUnset(entry)) return undefined
    if (key === 'encoding' && entry.value) this.encodings.push(entry)
    return this.use(entry)
  }

  /** Every line of a section, with or without a value. */
  list(section: string): Entry[] {
    this.keysOf(section)
    return this.document.entriesOf(section).map((entry) => this.use(entry))
  }

  /** The lines of a section whose keys are the user's own. */
  pairs(section: string): (Entry & {value: string})[] {
    this.keysOf(section)
    return this.document
      .entriesOf(section)
      .filter((entry): entry is Entry & {value: string} => entry.value !== undefined && entry.key !== '')
      .filter((entry) => !this.isUnset(entry))
      .map((entry) => this.use(entry))
  }

  /** Keys that NSClient++ had, and that nscheck has no need of. */
  accept(section: string, keys: readonly string[]): void {
    for (const key of keys) {
      this.keysOf(section).add(key)
      const entry = this.document.entry(section, key)
      if (entry?.value !== undefined) this.used.add(entry)
    }
  }

  /** `more` follows the error. */
  parse<Value>(entry: Entry, schema: ValueSchema<Value>, more = ''): Value | undefined {
    if (schema === boolean && this.readsAsNsclientIni) return this.strictSwitch(entry) as Value
    const result = schema.safeParse(entry.value)
    if (!result.success)
      this.fail(entry, `${entry.key} must be ${result.error.issues[0]!.message}, not '${entry.value}'${more}`)
    return result.data
  }

  isOn(entry: Entry): boolean | undefined {
    return this.parse(entry, boolean)
  }

  /** An empty value counts as not set. */
  value<Value>(section: string, key: string, schema: ValueSchema<Value>): Value | undefined {
    const entry = this.entry(section, key)
    return entry?.value ? this.parse(entry, schema) : undefined
  }

  /** The first of `sections` that sets a field wins. */
  group<F extends Fields>(
    group: Group<F>,
    defaults: Partial<Values<F>> = {},
    sections: readonly string[] = [group[this.dialect]],
  ): Values<F> {
    const values = Object.entries(group.fields).map(([name, field]) => [
      name,
      this.field(field, sections) ?? defaults[name] ?? field.fallback,
    ])
    return Object.fromEntries(values) as Values<F>
  }

  /** Warns of every section and line that nothing asked for. `modules` are all that nscheck has. */
  reportUnused(modules: readonly string[]): void {
    for (const section of this.document.sections.values()) {
      const unused = [...section.entries.values()].filter((entry) => !this.used.has(entry))
      reportUnusedIn(this, section, unused, this.known, modules)
    }
  }

  /** From 0.4 on, a switch knows two words for on, and an empty value is a value. */
  private get readsAsNsclientIni(): boolean {
    return hasTrait(this.release, 'strictSwitchesAndEmptyValues')
  }

  private strictSwitch(entry: Entry): boolean {
    const written = word.parse(entry.value!)
    const isOn = /^(?:true|1)$/i.test(written)
    if (!isOn && written !== '' && boolean.safeParse(written).data !== false)
      this.warn(entry, `${entry.key} is off: ${this.release!.name} takes only true or 1 for on, not '${written}'`)
    return isOn
  }

  private isUnset(entry: Entry): boolean {
    if (this.dialect === 'classic' || !isSavedUnknown(entry)) return false
    this.used.add(entry)
    this.warn(entry, `${entry.key} is taken as not set: UNKNOWN is what NSClient++ 0.5 saved for no value`)
    return true
  }

  private async withEncodingsChecked<T>(read: () => Promise<T> | T): Promise<T> {
    const value = await read()
    for (const entry of new Set(this.encodings.splice(0))) {
      const expected = 'one such as utf-8, windows-1252 or cp850'
      if (!(await isKnownEncoding(word.parse(entry.value!))))
        this.fail(entry, `encoding in [${entry.section}] must be ${expected}, not '${entry.value}'`)
    }
    return value
  }

  private field(field: Field<unknown>, own: readonly string[]): unknown {
    const shared = field.sharedIn?.includes(this.dialect) ? SHARED_SECTION[this.dialect] : undefined
    const isSwitch = field.schema === boolean
    const emptyHides = this.dialect === 'modern' && this.readsAsNsclientIni && (shared || field.isSecret || isSwitch)
    const entry = [...own, shared]
      .flatMap((section) => (section ? field[this.dialect].map((key) => this.entry(section, key)) : []))
      .find(
        (one) => one && (one.value || emptyHides || (field.keepsEmpty && folded(one.section) === folded(shared ?? ''))),
      )
    if (!entry || (!entry.value && !field.keepsEmpty && !isSwitch)) return undefined
    // Only Windows' own INI reader took quotes off, and the other end must have the same password.
    if (field.isSecret) return this.dialect === 'modern' ? entry.written : entry.value
    return field.isPath ? this.document.path(entry.value!) : this.parse(entry, field.schema)
  }

  private keysOf(section: string): Set<string> {
    const name = folded(section)
    if (!this.known.has(name)) this.known.set(name, {name: section, keys: new Set()})
    return this.known.get(name)!.keys
  }

  private use<Used extends Entry>(entry: Used): Used {
    const section = folded(entry.section)
    const isIdle = this.lacking && entry.value !== '' && section !== folded(SHARED_SECTION[this.dialect])
    if (isIdle && !this.used.has(entry) && !this.idleSections.has(section)) {
      this.idleSections.add(section)
      this.warn(entry, `[${entry.section}] has no effect without ${this.lacking}`)
    }
    this.used.add(entry)
    return entry
  }
}
