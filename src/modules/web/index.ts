import type {ListenerModule} from '../../agent/module'
import {OLD_TLS} from '../../config/needless-keys'
import {WEB_USER} from './accounts'
import {WEB, WEB_SETTINGS, type WebSettings} from './settings'

export const WEBServer: ListenerModule<WebSettings> = {
  name: 'WEBServer',
  gives: 'The [REST API and the status page](../web.md)',
  groups: {WEB, WEB_USER},
  needless: {modern: {[WEB.modern]: [...OLD_TLS, 'threads'], [`${WEB.modern}/log`]: ['error', 'info', 'debug']}},
  settings: WEB_SETTINGS,
  listener: {
    title: 'Web',
    group: WEB,
    isForPeople: true,
    isExpendable: ({isFlagged}) => !isFlagged,
    open: async (own, surroundings) => (await import('./listener')).openWeb(own, surroundings),
  },
  examiner: async () => (await import('./examiner')).webExaminer,
}
