import {statSync} from 'node:fs'
import type {FoundRisk, Risk} from '../agent/examiner'
import {examinationsOf} from './examiners'
import {keyOf} from '../config/fields'
import type {Settings} from '../config/settings'
import {listenersOf} from './modules'

function fileRisks(file: string, settings: Settings): Risk[] {
  // Windows has no such bits.
  const mode = process.platform === 'win32' ? 0 : statSync(file).mode
  return [
    [
      (mode & 0o002) !== 0,
      'settings file',
      'every user may change it, and so run programs as the agent',
      `chmod o-w ${file}`,
    ],
    [
      (mode & 0o004) !== 0 && settings.secrets.length > 0,
      'settings file',
      'every user may read the passwords in it',
      `chmod o-r ${file}`,
    ],
  ]
}

async function moduleRisks(settings: Settings): Promise<Risk[]> {
  const open = listenersOf(settings).map(({module, name, settings: {allowedHosts}}): Risk => {
    const admitsAll = allowedHosts.length === 0 || allowedHosts.some((host) => /\/0(?:\.0\.0\.0)?$/.test(host))
    const key = keyOf(module.listener.group, 'allowedHosts', settings.dialect)
    return [admitsAll, name, 'every host may connect', `List the monitoring servers in ${key}.`]
  })
  const examined = await examinationsOf(settings)
  return [...open, ...examined.flatMap(({examiner, now, isOn}) => examiner.risks?.(now, isOn) ?? [])]
}

/** The risky options that are in force. */
export async function risksOf(settings: Settings, file: string | undefined): Promise<FoundRisk[]> {
  return [...(await moduleRisks(settings)), ...(file ? fileRisks(file, settings) : [])]
    .filter(([applies]) => applies)
    .map(([, subject, detail, remedy]) => ({subject, detail, remedy}))
}
