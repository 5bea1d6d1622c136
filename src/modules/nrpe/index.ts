import type {ListenerModule, Module} from '../../agent/module'
import {OLD_TLS} from '../../config/needless-keys'
import {readClientHandlers, readNrpeHandlers} from './handlers'
import {NRPE, NRPE_SETTINGS, nrpeOf, type NrpeSettings} from './settings'

export const NRPEServer: ListenerModule<NrpeSettings> = {
  name: 'NRPEServer',
  classicName: 'NRPEListener',
  gives: 'The [NRPE listener](../serve.md#nrpe), and `[NRPE Handlers]`',
  isOnWithoutList: true,
  groups: {NRPE},
  needless: {modern: {[NRPE.modern]: OLD_TLS}},
  laterNames: {groups: [NRPE]},
  settings: NRPE_SETTINGS,
  defines: (reader, read) => readNrpeHandlers(reader, nrpeOf(read)),
  listener: {
    title: 'NRPE',
    group: NRPE,
    open: async (own, surroundings) => (await import('./listener')).openNrpe(own, surroundings),
  },
  examiner: async () => (await import('./examiner')).nrpeExaminer,
}

export const NRPEClient: Module = {
  name: 'NRPEClient',
  gives: '[`[NRPE Client Handlers]`](../serve.md#asking-another-agent)',
  isOnWithoutList: true,
  defines: (reader, read) => readClientHandlers(reader, nrpeOf(read)),
}
