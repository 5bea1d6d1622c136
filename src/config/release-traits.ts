// All that the releases of NSClient++ do differently, where a monitoring server could tell.
import {isAtLeast, type Release} from './release'

/** Each trait with the first version that has it and, if it is gone, the first that does not. */
const TRAITS = {
  // Classic commands
  spacedClassicPerfdata: ['0.4', '0.4.2'],
  classicUnderModernNames: ['0.4', '0.4.2'],
  translatedClassic: ['0.4.2'],
  counterLabelsEndInNone: ['0.4.3.124', '0.5'],

  // Defaults of the modern commands
  windowsWordingEverywhere: ['0.4.2', '0.12.2'],
  stoppedAutomaticServiceIsCritical: ['0.4.2', '0.11.28'],
  stoppedTriggerServiceAlarms: ['0.5.0.38', '0.11.28'],
  triggerServiceAlwaysPasses: ['0.4.3.124', '0.5'],
  servicesNamedAsTyped: ['0.4.2'],
  drivesNamedAsTyped: ['0.4.2'],
  shortServiceDetail: ['0.4.2', '0.11.28'],
  memoryDetailUsedOnly: ['0.4.2', '0.10.7'],
  bootInUtc: ['0.4.2', '0.12.2'],
  osVersionByParts: ['0.4.2', '0.15'],
  tasksGraphExitCodeOnly: ['0.4.2', '0.15'],
  tasksWithoutStatusWord: ['0.4.2', '0.5.2.10'],
  taskStateIsStatus: ['0.4.2', '0.5.0.16'],
  taskStatusIsVerdict: ['0.5.0.16'],
  taskTimesInUtc: ['0.4.2'],
  eventTimeShownAsDate: ['0.4.2', '0.5.0.61'],
  eventsJudgedByCount: ['0.4.2', '0.5'],
  drivesUnfiltered: ['0.4.2', '0.5'],
  networkLabelsByKeyword: ['0.4.2', '0.12.2'],

  // The language of the modern commands
  bareUptimeIsDays: ['0.4.4.20', '0.12.2'],
  wholePercentages: ['0.4.2', '0.12.2'],
  wholePercentLimits: ['0.4.2'],
  listsHoldNoKeywords: ['0.4.2', '0.12.2'],
  countThresholdMarksItems: ['0.4.2', '0.5'],
  unpaddedMinutes: ['0.4.2', '0.12.2'],
  likeHeedsCase: ['0.4.2', '0.5.0.51'],
  okHasNoEffect: ['0.4.2', '0.12.2'],
  ignoredEmptyStateIsOk: ['0.4.2', '0.12'],
  emptyPerfSyntaxKeepsAffixes: ['0.4.2', '0.12.1'],

  // Settings
  strictSwitchesAndEmptyValues: ['0.4'],
  settingsShowSecrets: ['0.3', '0.12.2'],

  // Aliases and scripts
  classicLines: ['0.3', '0.4'],
  unplacedArgumentsDropped: ['0.3', '0.4.2'],
  folderScriptsTakeArguments: ['0.4.2'],
  ps1WrappingPassesArguments: ['0.5'],
  everyWrappingPassesArguments: ['0.12.2'],
  scriptTimeoutNamesPeriod: ['0.4.2'],
  classicStockAliases: ['0.3', '0.4.2'],
  scriptArgumentsSplit: ['0.3', '0.12.2'],
  powerShellReadsCode: ['0.3', '0.12.2'],
  scriptPerfdataRewritten: ['0.4'],

  // Listeners and senders
  checkNtWithoutPassword: ['0.3', '0.12.2'],
  checkNtUsesModernChecks: ['0.4.2'],
  checkNtSpeaksTls: ['0.12.2'],
  nrpeSharesUseSsl: ['0.3', '0.4.2'],
  nrpeIsAnonymous: ['0.3', '0.4.3'],
  nrpeExtendsResponses: ['0.4.3'],
  firstWebServer: ['0.3', '0.6'],
  textInSystemCodePage: ['0.3'],
  nscaKeyLengthByName: ['0.4'],
} as const satisfies Record<string, readonly [string, string?]>

export type Trait = keyof typeof TRAITS

/** With no release named, no trait holds. */
export function hasTrait(release: Release | undefined, trait: Trait): boolean {
  const [first, gone] = TRAITS[trait] as readonly [string, string?]
  return release !== undefined && isAtLeast(release, first) && !(gone !== undefined && isAtLeast(release, gone))
}
