import {DEFAULT_SETTINGS} from '../../assembly/defaults'
import {reviewSettings} from '../../assembly/review'
import type {Obstacle} from '../../assembly/start-faults'
import {messageOf} from '../../common/errors'
import {DEFAULT_CHECK_SETTINGS} from '../../config/check-settings'
import {settingsFolder} from '../../config/locate'
import {releaseNote, releaseReport} from '../../config/release-report'
import {maskText} from '../../config/secrets'
import {SENDER_FAULT_EFFECT, type Settings} from '../../config/settings'
import {localRuntime} from '../../runner/runtime'
import {withIsolation} from '../check-call'
import {examineCertificates, examineOptions, examinePorts, examineState, withObstacles} from './agent'
import {examineContainer} from './container'
import type {Finding} from './finding'
import {examineReaders} from './readers'

interface Examined {
  /** Absent when they could not be read at all. */
  readonly settings?: Settings
  /** The file behind what was named, which may be a folder or an address. */
  readonly source?: string
  readonly findings: readonly Finding[]
  readonly obstacles?: readonly Obstacle[]
}

async function examineSettings(file: string | undefined): Promise<Examined> {
  const finding = (level: Finding['level'], detail: string, remedy?: string): Finding => ({
    area: 'settings',
    subject: 'file',
    level,
    detail,
    remedy,
  })
  if (!file)
    return {
      settings: DEFAULT_SETTINGS,
      findings: [finding('ok', `there is none in ${settingsFolder()}, so the safe defaults apply`)],
    }
  try {
    const review = await reviewSettings(file)
    const {settings, errors, warnings, senderFaults, obstacles} = review
    const findings = [
      ...errors.map((error) => finding('error', error, 'Correct that line: the agent will not start until then.')),
      ...senderFaults.map((fault) => finding('error', fault, `Correct that line: until then ${SENDER_FAULT_EFFECT}.`)),
      ...warnings.map((warning) => finding('warning', warning, 'Correct or remove that setting.')),
    ]
    const release = releaseNote(releaseReport(review))
    return {
      settings,
      source: review.document.file,
      obstacles,
      findings: [
        ...(findings.length > 0 ? findings : [finding('ok', `${file} has no mistake`)]),
        ...(release ? [{...finding('ok', release), subject: 'release'}] : []),
      ],
    }
  } catch (error) {
    return {
      findings: [
        finding('error', messageOf(error), 'Name a file that this user may read, with --config or NSCHECK_CONFIG.'),
      ],
    }
  }
}

/** Everything that the doctor finds, as it finds it, with no password in it. */
export async function* examine(file: string | undefined): AsyncIterable<Finding> {
  const {settings, source, findings, obstacles = []} = await examineSettings(file)
  const secrets = settings ? settings.secrets : []
  // Every reader is tried, whichever modules are on.
  const runtime = withIsolation(localRuntime(DEFAULT_CHECK_SETTINGS))

  async function* all(): AsyncIterable<Finding> {
    yield* examineReaders(runtime)
    yield* await examineContainer(runtime.host)
    yield* findings
    if (settings)
      yield* withObstacles(
        [...examineCertificates(settings, runtime.state), ...(await examinePorts(settings))],
        obstacles,
      )
    yield examineState(runtime.state)
    if (settings) yield* await examineOptions(settings, source)
  }
  for await (const finding of all()) yield {...finding, detail: maskText(finding.detail, secrets)}
}
