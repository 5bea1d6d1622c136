import {isListener, valuesOf} from '../agent/module'
import type {LoadedSettings} from '../config/settings'
import {NRPE_SETTINGS, nrpeOf, type NrpeSettings} from '../modules/nrpe/settings'
import {PrometheusServer} from '../modules/prometheus'
import {WEBServer} from '../modules/web'
import {flaggedWeb, type WebFlags} from '../modules/web/flagged'
import {webOf} from '../modules/web/settings'
import {loadSettings} from './load-settings'
import {isOn, MODULES} from './modules'

/** What the flags of `serve` say. `metricsPort` and `web` switch their listeners on. */
export type Overrides = Partial<NrpeSettings> & {
  readonly metricsPort?: number
  readonly web?: WebFlags
  readonly as?: string
}

const given = (values: object): object =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined))

/** The file's settings under the flags. Where to listen, and for whom, holds for every listener. */
export async function loadUnder(
  file: string | undefined,
  {metricsPort, web, as, ...flags}: Overrides,
): Promise<LoadedSettings> {
  const loaded = await loadSettings(file, as)
  const nrpe = nrpeOf(loaded.settings)
  const own: Record<string, object> = {
    [NRPE_SETTINGS.member]: {
      ...flags,
      // NRPE 2.x clients read one packet, which is why the setting changes this default too.
      extendedResponse: nrpe.extendedResponse && !(flags.insecure && !nrpe.insecure),
      speaksBoth: nrpe.speaksBoth && flags.tls === undefined,
    },
    [PrometheusServer.settings.member]: {port: metricsPort},
    [WEBServer.settings.member]: web ? flaggedWeb(webOf(loaded.settings), isOn(WEBServer, loaded.settings), web) : {},
  }
  const ofModules = {...loaded.settings.ofModules}
  for (const {settings} of MODULES.filter(isListener)) {
    const flagged = {
      ...given(own[settings.member] ?? {}),
      ...given({bind: flags.bind, allowedHosts: flags.allowedHosts}),
    }
    ofModules[settings.member] = {...valuesOf(settings, loaded.settings), ...flagged}
  }
  const added = [...(metricsPort === undefined ? [] : [PrometheusServer.name]), ...(web ? [WEBServer.name] : [])]
  const modules = [...new Set([...loaded.settings.modules, ...added])]
  const secrets = [...loaded.settings.secrets, ...(web ? [web.password] : [])]
  return {...loaded, settings: {...loaded.settings, modules, ofModules, secrets}}
}
