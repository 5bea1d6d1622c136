// What a module has to say to `config check` and `doctor`.
import type {Dialect} from '../config/dialect'
import type {Fields, Group} from '../config/fields'
import type {Settings} from '../config/settings'

export type Risk = readonly [applies: boolean, subject: string, detail: string, remedy: string]

export type FoundRisk = Readonly<Record<'detail' | 'remedy' | 'subject', string>>

export type SectionChanges = readonly [section: string, changes: readonly string[]]

export interface Under<Own> {
  readonly own: Own
  readonly settings: Settings
}

export interface Examiner<Own> {
  /** For `config check`, while the module is on. */
  warnings?(now: Under<Own>): string[]
  /** What would change with a release named, while the module is on. */
  differences?(now: Under<Own>, then: Under<Own>): SectionChanges[]
  /** For `doctor`. The settings of a module that is off may still hold for another. */
  risks?(now: Under<Own>, isOn: boolean): Risk[]
  /** The greeting of the agent that holds a listener's port, if it is one. */
  greeting?(own: Own): Promise<string | undefined>
}

export const when = (holds: unknown, text: string): string[] => (holds ? [text] : [])

/** The fields that differ between two readings of a group. */
export function groupChanges(group: Group<Fields>, dialect: Dialect, now: object, then: object): string[] {
  const shown = (values: object, name: string): string => String((values as Record<string, unknown>)[name]) || 'empty'
  return Object.entries(group.fields)
    .filter(([name]) => shown(now, name) !== shown(then, name))
    .map(([name, {isSecret, [dialect]: keys}]) =>
      isSecret ? `another ${keys[0]} holds` : `${keys[0]} is ${shown(then, name)}, not ${shown(now, name)}`,
    )
}
