import {DEFAULT_CHECK_SETTINGS} from '../config/check-settings'
import {defaultsOf} from '../config/fields'
import {SCRIPTS} from '../config/groups'
import {NO_PERMISSIONS} from '../config/permissions'
import {DEFAULT_LOG, type Settings} from '../config/settings'
import {MODULES, MODULES_WITHOUT_A_LIST} from './modules'

/** What holds with no settings file: safe, and of use on this machine alone. */
export const DEFAULT_SETTINGS: Settings = {
  dialect: 'classic',
  folder: '.',
  modules: MODULES_WITHOUT_A_LIST,
  checks: DEFAULT_CHECK_SETTINGS,
  ofModules: Object.fromEntries(
    MODULES.flatMap(({settings}) => (settings ? [[settings.member, settings.defaults]] : [])),
  ),
  scripts: defaultsOf(SCRIPTS),
  commands: [],
  luaScripts: [],
  passive: {schedules: []},
  permissions: NO_PERMISSIONS,
  log: DEFAULT_LOG,
  secrets: [],
}
