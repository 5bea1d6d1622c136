import {readFileSync, rmSync} from 'node:fs'
import {setTimeout as sleep} from 'node:timers/promises'
import {loadSettings} from '../assembly/load-settings'
import {listenersOf} from '../assembly/modules'
import {startFaults} from '../assembly/start-faults'
import {monotonicMs} from '../common/deadline'
import {CheckError, messageOf} from '../common/errors'
import type {LoadedSettings} from '../config/settings'
import {faultFile, type Layout, SERVICE_NAME} from './layout'
import type {ServiceManager, ServiceState, ServiceStatus} from './manager'
import {provideSettings, type SettingsChoice} from './provide-settings'
import {requireServiceSettings, serviceSettingsFile} from './settings-file'
import {PATIENCE_SECONDS} from './tools'

const POLL_MS = 100

export const STATE_WORDS: Record<ServiceState, string> = {
  absent: 'is not installed',
  failed: 'has failed',
  running: 'is running',
  starting: 'is starting',
  stopped: 'is stopped',
  stopping: 'is stopping',
}

/** Nothing where it did not fail by itself, or this user may not look. */
function lastFault(layout: Layout): string | undefined {
  try {
    return readFileSync(faultFile(layout), 'utf8').trim()
  } catch {
    return undefined
  }
}

const logAdvice = ({logFile}: Layout): string => `see ${logFile ?? `journalctl -u ${SERVICE_NAME}`}`

/** What the service commands do, in the same way on every system. Each returns once its work has taken effect. */
export class ServiceActions {
  constructor(
    private readonly manager: ServiceManager,
    private readonly tell: (line: string) => void,
  ) {}

  async status(): Promise<ServiceStatus & {fault?: string}> {
    const status = await this.manager.status()
    return {...status, fault: status.state === 'failed' ? lastFault(this.manager.layout) : undefined}
  }

  /** The account, the folders and the settings, for a package that must install even if the agent cannot start. */
  async prepare(choice: SettingsChoice): Promise<void> {
    const {manager, tell} = this
    manager.requireRights()
    const current =
      (choice.config ?? choice.copyOf ?? choice.as) ? undefined : serviceSettingsFile(manager.layout.settingsFolder)
    if (current && !(await loadSettings(current).catch(() => undefined))) {
      await manager.prepare()
      return tell(`Warning: the settings ${current} cannot be used; nscheck config check says why`)
    }
    await provideSettings(manager, choice, tell, async (loaded) => {
      const warn = (fault: string): void => tell(`Warning: ${fault}`)
      for (const fault of await startFaults(loaded, {starts: false, warn})) warn(fault)
      await manager.prepare()
    })
  }

  /**
   * Run again, it renews the definition and restarts the service. Nothing is changed or stopped for settings on which
   * it could not start. `needsPorts` is for an installer that starts it afterwards.
   */
  async install(choice: SettingsChoice, shouldStart: boolean, needsPorts = shouldStart): Promise<void> {
    const {state} = await this.manager.status()
    this.manager.requireRights()
    await provideSettings(this.manager, choice, this.tell, async (loaded) => {
      const ownPorts = state === 'running' || state === 'starting' ? await this.ownPorts() : []
      const warn = (fault: string): void => this.tell(`Warning: ${fault}`)
      const faults = await startFaults(loaded, {ownPorts, starts: needsPorts && ownPorts !== undefined, warn})
      if (faults.length > 0)
        throw new CheckError(`Nothing was changed, as the service would not start: ${faults.join('; ')}`)
      await this.manager.prepare()
    })
    await this.manager.register()
    this.tell('The service is installed')
    if (!shouldStart) return
    if (state !== 'absent' && state !== 'stopped') await this.halt()
    await this.start()
  }

  async uninstall(): Promise<void> {
    if ((await this.manager.status()).state === 'absent') return this.tell('The service is not installed')
    await this.stop()
    await this.manager.unregister()
    const {settingsFolder, stateFolder} = this.manager.layout
    this.tell(`The service is uninstalled; ${settingsFolder} and ${stateFolder} are kept`)
  }

  async start(): Promise<void> {
    const {manager} = this
    await this.requireInstalled()
    if ((await this.settled()).state !== 'running') {
      rmSync(faultFile(manager.layout), {force: true})
      const refusal = await manager.start().then(() => undefined, messageOf)
      if (refusal !== undefined || (await this.settled()).state !== 'running')
        throw new CheckError(
          `The service did not start: ${lastFault(manager.layout) ?? refusal ?? logAdvice(manager.layout)}`,
        )
    }
    this.tell('The service is running')
  }

  async stop(): Promise<void> {
    await this.requireInstalled()
    await this.halt()
    this.tell('The service is stopped')
  }

  async reload(): Promise<void> {
    await this.requireInstalled()
    const {state} = await this.settled()
    if (state !== 'running') throw new CheckError(`The service ${STATE_WORDS[state]}, so there is nothing to reload`)
    for (const fault of (await this.currentSettings()).settings.passive.faults ?? []) this.tell(`Warning: ${fault}`)
    await this.manager.reload()
    this.tell(`The service was told to reload; for the outcome ${logAdvice(this.manager.layout)}`)
  }

  private currentSettings(): Promise<LoadedSettings> {
    return loadSettings(requireServiceSettings(this.manager.layout.settingsFolder))
  }

  /** Those of the running service; nothing where its settings no longer tell. */
  private async ownPorts(): Promise<number[] | undefined> {
    try {
      return listenersOf((await this.currentSettings()).settings).map(({settings}) => settings.port)
    } catch {
      return undefined
    }
  }

  private async requireInstalled(): Promise<void> {
    if ((await this.manager.status()).state === 'absent')
      throw new CheckError('The service is not installed: run nscheck service install')
    this.manager.requireRights()
  }

  private async halt(): Promise<void> {
    await this.settled()
    await this.manager.stop()
    await this.waitWhile(['running', 'starting', 'stopping'])
  }

  private settled(): Promise<ServiceStatus> {
    return this.waitWhile(['starting', 'stopping'])
  }

  private async waitWhile(states: readonly ServiceState[]): Promise<ServiceStatus> {
    for (const end = monotonicMs() + PATIENCE_SECONDS * 1000; ; await sleep(POLL_MS)) {
      const status = await this.manager.status()
      if (!states.includes(status.state)) return status
      if (monotonicMs() > end)
        throw new CheckError(
          `After ${PATIENCE_SECONDS}s the service ${STATE_WORDS[status.state]} still: ${logAdvice(this.manager.layout)}`,
        )
    }
  }
}
