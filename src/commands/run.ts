import {mkdirSync, writeFileSync} from 'node:fs'
import {dirname} from 'node:path'
import {Args, Command, Flags} from '@oclif/core'
import {loadSettings} from '../assembly/load-settings'
import {AGENT_FLAGS, flaggedAgent, flaggedWebAgent} from '../cli/agent-flags'
import {AS_FLAG, CONFIG_FLAG} from '../cli/check-command'
import {pooledRuntime} from '../cli/pooled-runtime'
import {isAllPrinted, printLine} from '../cli/print'
import {exitOnSignals} from '../cli/settings-runtime'
import {LiveList, showPlain} from '../cli/suite-display'
import {isTerminal} from '../cli/terminal'
import {monotonicMs} from '../common/deadline'
import {CheckError, reasonOf} from '../common/errors'
import {findSettingsFile} from '../config/locate'
import {localHost} from '../platform/local-host'
import {settle} from '../runner/delivery'
import {DEFAULT_TIMEOUT_SECONDS, LONGEST_TIMEOUT_SECONDS} from '../runner/flags'
import {annotations, isGitHubActions, stepSummary} from '../suites/github'
import {exitCode, junitReport, suiteJson} from '../suites/reports'
import {localTarget, remoteTarget, startSuite, webTarget} from '../suites/run'
import {overview} from '../suites/suite'

function writeReport(file: string, text: string, flag: 'a' | 'w' = 'w'): void {
  try {
    mkdirSync(dirname(file), {recursive: true})
    writeFileSync(file, text, {flag})
  } catch (error) {
    throw new CheckError(`Could not write the report ${file}: ${reasonOf(error)}`)
  }
}

export default class Run extends Command {
  static override summary = 'Run a suite of checks at once, or show an overview of this machine.'
  static override description =
    'It exits with the worst status. On GitHub Actions it adds annotations and a step summary.'
  static override examples = [
    '<%= config.bin %> run',
    '<%= config.bin %> run smoke.yml --fail-on critical --junit report.xml',
    '<%= config.bin %> run smoke.yml --host 192.0.2.10',
    '<%= config.bin %> run smoke.yml --host https://192.0.2.10:8443 --ca agent.pem',
  ]
  static override args = {suite: Args.string({description: 'A suite in YAML or JSON.', ignoreStdin: true})}
  static override flags = {
    'fail-on': Flags.option({options: ['warning', 'critical'] as const, default: 'warning' as const})({
      summary: 'With critical, warnings pass. UNKNOWN never does.',
    }),
    junit: Flags.string({helpValue: 'FILE', summary: 'Write a JUnit report.'}),
    json: Flags.boolean({summary: 'Print the results as JSON.'}),
    timeout: Flags.integer({
      char: 't',
      min: 1,
      max: LONGEST_TIMEOUT_SECONDS,
      helpValue: 'SECONDS',
      summary: `The deadline of each check that has none of its own; by default ${DEFAULT_TIMEOUT_SECONDS}.`,
    }),
    config: CONFIG_FLAG,
    as: {...AS_FLAG, exclusive: ['host']},
    ...AGENT_FLAGS,
  }

  async run(): Promise<void> {
    const {args, flags} = await this.parse(Run)
    const {host, timeout: timeoutSeconds} = flags
    const suite =
      args.suite === undefined
        ? await overview(host ? undefined : localHost())
        : await (await import('../suites/load')).loadSuite(args.suite)
    // Found now, the fault is the first line printed.
    if (flags.junit) writeReport(flags.junit, '')
    const runtime = host ? undefined : pooledRuntime(await loadSettings(findSettingsFile(flags.config), flags.as))
    const web = flaggedWebAgent(flags)
    const target = runtime
      ? localTarget(runtime, timeoutSeconds)
      : await (web ? webTarget(web, timeoutSeconds) : remoteTarget({...flaggedAgent(flags), timeoutSeconds}))
    exitOnSignals()

    const live = isTerminal() && !flags.json ? new LiveList(suite) : undefined
    const start = monotonicMs()
    const pending = startSuite(suite, target, {
      failOn: flags['fail-on'],
      onRetry: (check, result) => live?.retrying(check, result),
    })
    if (!flags.json) await (live ? live.show(pending) : showPlain(suite, pending))
    const outcomes = await Promise.all(pending)

    if (flags.junit) writeReport(flags.junit, junitReport(suite, outcomes, Math.round(monotonicMs() - start) / 1000))
    if (flags.json) printLine(JSON.stringify(suiteJson(suite, outcomes), undefined, 2).replaceAll('##[', '##\\u005b'))
    if (isGitHubActions()) {
      // The runner reads both streams, and JSON needs standard output to itself.
      for (const line of annotations(suite, outcomes)) (flags.json ? console.error : printLine)(line)
      const summary = process.env['GITHUB_STEP_SUMMARY']
      if (summary) writeReport(summary, stepSummary(suite, outcomes), 'a')
    }
    if (runtime) for (const {result} of outcomes) await settle(result, runtime.state, isAllPrinted())
    this.exit(exitCode(outcomes))
  }
}
