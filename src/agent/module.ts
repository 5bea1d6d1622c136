// What a module declares. Every settings file loads all declarations, so that the keys of a module that is off are
// known too. A declaration must therefore stay small, and reach its other code through `import()`.
import type {Dialect} from '../config/dialect'
import type {Fields, Group} from '../config/fields'
import type {ModuleNames} from '../config/modules'
import type {NeedlessKeys} from '../config/needless-keys'
import type {LaterNames} from '../config/old-store'
import type {SettingsReader} from '../config/reader'
import type {CommandDefinition, Schedule, Settings} from '../config/settings'
import type {ModuleCommands} from '../runner/module-commands'
import type {Examiner} from './examiner'
import type {ListenerGroup, ListenerSettings} from './listener-settings'
import type {Surroundings} from './remote-call'
import type {ConfiguredSender, Outlet, Sender, Server} from './sender'
import type {Serve} from './service'

/** The settings that a module keeps for itself. */
export interface OwnSettings<Own> {
  /** Their name in `config show`. */
  readonly member: string
  /** What holds with no settings file. */
  readonly defaults: Own
  /** What is wrong is left in the reader. */
  read(reader: SettingsReader): Promise<Own> | Own
  /** The members that `config show` gets, if not just this one. `mask` hides the passwords in a command line. */
  shown?(own: Own, mask: (line: string) => string): object
}

export interface Module<Own = unknown> extends ModuleNames {
  /** What it gives, in Markdown, for the reference. */
  readonly gives: string
  /** Only for one that opens no further port, sends nothing unasked and changes no setting. */
  readonly isOnWithoutList?: boolean
  /** Its keys, for the reference and to find passwords by. The names are those in test/public-surface.txt. */
  readonly groups?: Readonly<Record<string, Group<Fields>>>
  /** Keys of NSClient++ that change no answer. */
  readonly needless?: Partial<Record<Dialect, NeedlessKeys>>
  readonly laterNames?: LaterNames
  readonly settings?: OwnSettings<Own>
  readonly commands?: ModuleCommands
  /** The commands that the file defines for it. This and `schedules` are read after every module's own settings. */
  defines?(
    reader: SettingsReader,
    read: Pick<Settings, 'ofModules'>,
  ): Promise<CommandDefinition[]> | CommandDefinition[]
  schedules?(reader: SettingsReader, own: Own, senders: readonly ConfiguredSender[]): Promise<Schedule[]>
  /** The command lines that it runs by itself, by name, so that `config check` can try them. */
  runs?(own: Own): Readonly<Record<string, string>>
  examiner?(): Promise<Examiner<Own>>
}

export interface ListenerModule<Own extends ListenerSettings = ListenerSettings> extends Module<Own> {
  readonly settings: OwnSettings<Own>
  readonly listener: {
    /** The protocol, for the log. */
    readonly title: string
    readonly group: ListenerGroup
    /** People open it in a browser. So its URL is logged, and it is handed refused connections too, to say why. */
    readonly isForPeople?: boolean
    /** Its settings were once ignored, so a fault of it must not stop an agent that has other work. */
    isExpendable?(own: Own): boolean
    /** Gives what takes a connection, once that has passed the limits, the access rules and TLS. */
    open(own: Own, surroundings: Surroundings): Promise<Serve>
  }
}

export interface SenderModule<Target extends Server = Server> extends Module<Outlet<Target>> {
  readonly settings: OwnSettings<Outlet<Target>>
  readonly sender: Sender<Target>
}

export const isListener = (module: Module): module is ListenerModule => 'listener' in module
export const isSender = (module: Module): module is SenderModule => 'sender' in module

export const valuesOf = <Own>({member}: OwnSettings<Own>, {ofModules}: Pick<Settings, 'ofModules'>): Own =>
  ofModules[member] as Own
