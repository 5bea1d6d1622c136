// What `web` and `nrpe install` share. An option that is left out changes no line.
import {type ListenerModule, valuesOf} from '../../agent/module'
import {inspectSettings} from '../../assembly/load-settings'
import {isOn, listenersOf} from '../../assembly/modules'
import {startObstacles} from '../../assembly/start-faults'
import {CheckError} from '../../common/errors'
import type {Change} from '../../config/edit-ini'
import {type Fields, type Group, SHARED_SECTION} from '../../config/fields'
import {requireSettingsFile} from '../../config/locate'
import {moduleName} from '../../config/modules'
import type {InspectedSettings} from '../../config/settings'
import {defuse} from '../../output/text'
import {printLine} from '../print'
import {moduleChange} from './changes'
import {COMMON_OPTIONS, NscpOptions, type OptionTable, storeOf, surplusOf} from './options'
import {setValues} from './settings-write'

/** Here `-h` names the hosts. */
export const SETUP_OPTIONS = {...COMMON_OPTIONS, help: ['nothing']} as const

export const INSTALL_OPTIONS = {
  ...SETUP_OPTIONS,
  'allowed-hosts': ['value', '-h'],
  port: ['value'],
  certificate: ['value'],
  'certificate-key': ['value'],
} as const

export function setupOptions<Name extends string>(
  command: string,
  argv: readonly string[],
  table: OptionTable<Name>,
): NscpOptions<Name> {
  const options = new NscpOptions(argv, table)
  const surplus = surplusOf(command, options, table)
  // The word is not quoted, as it could be a part of a password.
  if (surplus.length > 0) throw new CheckError(`${command} has a word too many: put quotes around a value with spaces`)
  return options
}

export const tell = (...lines: string[]): void => lines.map(defuse).forEach((line) => printLine(line))

/** Changes to the settings of one listener, gathered and then written at once. */
export class Setup {
  private readonly changes: Change[] = []

  private constructor(
    private readonly module: ListenerModule,
    private readonly file: string,
    readonly stored: InspectedSettings,
  ) {}

  static async of(module: ListenerModule, options: Parameters<typeof storeOf>[0]): Promise<Setup> {
    const file = requireSettingsFile(storeOf(options))
    return new Setup(module, file, await inspectSettings(file))
  }

  get section(): string {
    return this.module.listener.group[this.stored.settings.dialect]
  }

  /** Whether the listener's own section has a line for a field. */
  hasOwn(field: string): boolean {
    return this.stored.document.entry(this.section, this.keyOf(field))?.value !== undefined
  }

  put(section: string, key: string, value: string): void {
    if (this.stored.document.entry(section, key)?.value !== value) this.changes.push({section, key, value})
  }

  /** Sets a field of the listener's group. A switch that already has the effect gets no line. */
  set(field: string, value: boolean | string | undefined, section = this.section): void {
    const {settings} = this.stored
    if (
      value === undefined ||
      (typeof value === 'boolean' && value === Reflect.get(valuesOf(this.module.settings, settings), field))
    )
      return
    const text = typeof value === 'boolean' && settings.dialect === 'classic' ? Number(value) : value
    this.put(section, this.keyOf(field), String(text))
  }

  /** In the section that listeners share, as in NSClient++, unless the listener's own would hide it. */
  setShared(field: string, value: string | undefined): void {
    this.set(field, value, this.hasOwn(field) ? this.section : SHARED_SECTION[this.stored.settings.dialect])
  }

  install(options: {one(name: keyof typeof INSTALL_OPTIONS): string | undefined}): void {
    const {settings, document} = this.stored
    const hosts = options.one('allowed-hosts')
    if (hosts?.trim() === '') throw new CheckError('--allowed-hosts is empty, which would admit every host')
    if (!isOn(this.module, settings))
      this.changes.push(moduleChange(moduleName(this.module, settings.dialect), document))
    this.setShared('allowedHosts', hosts)
    this.set('port', options.one('port'))
    this.set('certificate', options.one('certificate') || undefined)
    this.set('certificateKey', options.one('certificate-key') || undefined)
  }

  /** `mustStart` refuses settings on which the listener could not. */
  write(mustStart = false): Promise<InspectedSettings> {
    const {title} = this.module.listener
    return setValues(this.file, this.stored, this.changes, async ({settings}) => {
      if (!mustStart) return undefined
      if (!isOn(this.module, settings)) return `another line keeps ${this.module.name} off`
      const obstacles = await startObstacles(settings, {starts: false, sendsNothing: true})
      return obstacles.find(({kind, about}) => kind === 'fault' && about?.subject === title)?.text
    })
  }

  /** Names the other listeners whose allowed hosts a change of the shared line has changed. */
  sideEffects({settings}: InspectedSettings): string[] {
    const hostsBefore = (module: ListenerModule): string =>
      String(valuesOf(module.settings, this.stored.settings).allowedHosts)
    return listenersOf(settings)
      .filter(({module, settings: own}) => module !== this.module && String(own.allowedHosts) !== hostsBefore(module))
      .map(({name}) => `These hosts now hold for ${name} too, which shares the line`)
  }

  private keyOf(field: string): string {
    const {dialect} = this.stored.settings
    const {fields} = this.module.listener.group as Group<Fields>
    const [key] = fields[field]![dialect]
    if (!key) throw new CheckError(`Nothing was changed: ${fields[field]!.modern[0]} needs an nsclient.ini`)
    return key
  }
}

export const RELOAD_HINT = 'The service takes this up with: nscheck service reload'
