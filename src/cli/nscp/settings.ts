import {inspectSettings} from '../../assembly/load-settings'
import {CheckError} from '../../common/errors'
import {requireSettingsFile} from '../../config/locate'
import type {InspectedSettings} from '../../config/settings'
import {OK} from '../../output/result'
import {defuse} from '../../output/text'
import {printLine, printText} from '../print'
import {sectionFor} from './changes'
import {COMMON_OPTIONS, NscpOptions, type Outcome, storeOf, surplusOf} from './options'
import {listedSettings, shownValue, storeLines} from './settings-read'
import {activateModules, setValues} from './settings-write'
import {printNscpVersion} from './version'

const ACTIONS = {
  set: ['optional'],
  show: ['nothing'],
  list: ['nothing'],
  'activate-module': ['optional'],
  generate: ['optional', '--update'],
  validate: ['nothing'],
  'migrate-to': ['value'],
  'migrate-from': ['value'],
  switch: ['value'],
} as const

const SETTINGS_OPTIONS = {
  ...COMMON_OPTIONS,
  ...ACTIONS,
  path: ['value'],
  key: ['value'],
  'add-defaults': ['nothing', '--add-missing', '--remove-defaults', '--use-samples'],
  'load-all': ['nothing'],
} as const

type Action = keyof typeof ACTIONS
type SettingsOptions = NscpOptions<keyof typeof SETTINGS_OPTIONS>

const INSTEAD: Partial<Record<Action, string>> = {
  'migrate-to': 'nscheck reads a store where it is; service install --import STORE copies one to its own folder',
  'migrate-from': 'use nscheck service install --import STORE',
  switch: 'use nscheck service install --config STORE',
}

function actionOf(options: SettingsOptions): Action {
  const given = (Object.keys(ACTIONS) as Action[]).filter((name) => options.has(name))
  const [action = options.has('add-defaults') ? 'generate' : undefined, second] = given
  const surplus = surplusOf('settings', options, SETTINGS_OPTIONS)
  if (second) throw new CheckError(`Give one of --${given.join(', --')} at a time`)
  if (!action) throw new CheckError('settings needs one of --set, --show, --list, --activate-module, --validate')
  // The word is not quoted, as it could be a part of a password.
  if (surplus.length > 0 && action !== 'activate-module')
    throw new CheckError('settings has a word too many: put quotes around a path, key or value with spaces')
  if (INSTEAD[action]) throw new CheckError(`There is no --${action}: ${INSTEAD[action]}`)
  return action
}

function placeOf(
  options: SettingsOptions,
  action: Action,
  {document}: InspectedSettings,
): {section: string; key: string} {
  const [path, key] = [options.one('path'), options.one('key')]
  if (!path || !key) throw new CheckError(`--${action} needs --path and --key`)
  return {section: sectionFor(path, document), key}
}

/** Writing out every default would freeze them, and a rewrite would lose the layout and the comments. */
function declineToGenerate(target: string, file: string): void {
  if (target !== '' && target !== 'settings')
    throw new CheckError(`--generate writes no copy: copy ${file}, or print what is in effect with nscheck config show`)
  printLine(defuse(`${file} is left as it is, as nscheck needs no defaults in it; nscheck config show prints them`))
}

/** Runs `nscp settings`. It reads a file with errors too, since it may be called to mend one. */
export async function runSettings(argv: readonly string[]): Promise<Outcome> {
  const options: SettingsOptions = new NscpOptions(argv, SETTINGS_OPTIONS)
  if (options.has('help')) return ['settings', '--help']
  if (options.has('version')) return printNscpVersion()
  const action = actionOf(options)
  const file = requireSettingsFile(storeOf(options))
  if (action === 'validate') return ['config', 'check', '--config', file]
  const stored = await inspectSettings(file)

  if (action === 'set')
    await setValues(file, stored, [{...placeOf(options, action, stored), value: options.one('set')}])
  else if (action === 'activate-module') await activateModules(file, stored, [...options.all(action), ...options.rest])
  else if (action === 'generate') declineToGenerate(options.one(action) ?? '', file)
  else if (action === 'list') listedSettings(stored, options.one('path')).forEach(printLine)
  else if (!options.has('path') && !options.has('key')) storeLines(stored).forEach(printLine)
  else printText(shownValue(stored, placeOf(options, action, stored)))
  return OK
}
