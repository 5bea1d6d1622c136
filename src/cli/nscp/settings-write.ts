// Changes of the stored settings.
import {inspectSettings} from '../../assembly/load-settings'
import {listenersOf} from '../../assembly/modules'
import {CheckError, reasonOf} from '../../common/errors'
import type {SettingsDocument} from '../../config/document'
import {type Change, checkChange, editIni} from '../../config/edit-ini'
import type {InspectedSettings} from '../../config/settings'
import {defuse} from '../../output/text'
import {AT_THE_CHANGE, keepingModules, moduleChange} from './changes'

const aboutChange = (lines: readonly string[]): string[] =>
  lines.filter((line) => line.startsWith(AT_THE_CHANGE)).map((line) => line.slice(AT_THE_CHANGE.length))

const faultsOf = ({errors, settings}: InspectedSettings): string[] => [
  ...errors,
  ...(settings.passive.faults ?? []),
  ...listenersOf(settings).flatMap((listener) => listener.settings.faults ?? []),
]

async function write(changes: readonly Change[], document: SettingsDocument): Promise<void> {
  const {dialect, registry} = document
  // In NSC.ini an include wins over the main file. In nsclient.ini it does not, and may serve other machines.
  const fileOf = ({section, key}: Change): string =>
    dialect === 'classic' ? document.fileFor(section, key) : document.file
  for (const file of new Set(changes.map(fileOf))) {
    const own = changes.filter((change) => fileOf(change) === file)
    const isRegistry = registry && file === document.file
    try {
      if (isRegistry) (await import('../../config/registry')).writeRegistry(own, registry)
      else await editIni(file, own, dialect)
    } catch (error) {
      throw new CheckError(`Could not change ${isRegistry ? registry.name : file}: ${reasonOf(error)}`)
    }
  }
}

/** Such a fault stops nothing, since a script's next call may be what mends it. */
function warnOfFaults(before: InspectedSettings, after: InspectedSettings, more: readonly string[] = []): void {
  const added = faultsOf(after).filter((fault) => !faultsOf(before).includes(fault))
  for (const line of new Set([...added, ...more])) console.error(defuse(`warning: ${line.replace(AT_THE_CHANGE, '')}`))
}

/** All of them or none. `vet` may refuse what the settings would then be. */
export async function setValues(
  file: string,
  stored: InspectedSettings,
  wanted: readonly Change[],
  vet?: (changed: InspectedSettings) => Promise<string | undefined>,
): Promise<InspectedSettings> {
  wanted.forEach(checkChange)
  const changes = keepingModules(wanted, stored)
  const changed = await inspectSettings(file, changes)
  const isOfValue = (fault: string): boolean => wanted.some(({key}) => fault.startsWith(`${key} must be `))
  const refusal = aboutChange(faultsOf(changed)).find(isOfValue) ?? (await vet?.(changed))
  if (refusal) throw new CheckError(`Nothing was changed: ${refusal.replaceAll(AT_THE_CHANGE, '')}`)
  await write(changes, stored.document)
  warnOfFaults(
    stored,
    changed,
    changed.warnings.filter((line) => line.startsWith(AT_THE_CHANGE)),
  )
  return changed
}

/** All of them or none. */
export async function activateModules(file: string, stored: InspectedSettings, words: string[]): Promise<void> {
  const names = words.flatMap((word) => word.split(',')).filter(Boolean)
  if (names.length === 0) throw new CheckError('--activate-module needs the name of a module')
  const needed: Change[] = []
  for (const name of names) {
    const change = moduleChange(name, stored.document)
    checkChange(change)
    const {settings, warnings} = await inspectSettings(file, keepingModules([change], stored))
    const [refusal] = aboutChange(warnings).filter((warning) => !warning.includes('is set already'))
    if (settings.modules.length > stored.settings.modules.length) needed.push(change)
    else if (refusal) throw new CheckError(`Failed to load module (Wont activate): ${name}: ${refusal}`)
  }
  const changes = keepingModules(needed, stored)
  const changed = await inspectSettings(file, changes)
  await write(changes, stored.document)
  warnOfFaults(stored, changed)
}
