import {Args, Command, Flags} from '@oclif/core'
import {readDocument} from '../assembly/load-settings'
import {AGENT_FLAGS, flaggedAgent, flaggedWebAgent} from '../cli/agent-flags'
import {AS_FLAG, CONFIG_FLAG} from '../cli/check-command'
import {reportText} from '../cli/compare-table'
import {printLine} from '../cli/print'
import {exitOnSignals} from '../cli/settings-runtime'
import {isTerminal} from '../cli/terminal'
import {CheckError} from '../common/errors'
import {findSettingsFile} from '../config/locate'
import {DEFAULT_TIMEOUT_SECONDS, LONGEST_TIMEOUT_SECONDS} from '../runner/flags'
import {exitCode, type Report, reportJson} from '../suites/compare/report'

export default class Compare extends Command {
  static override summary = 'Show where nscheck would answer differently from the agent that it is to replace.'
  static override description =
    'It asks the old agent over NRPE or its REST API, runs the same checks here, and names the profile that fits best. ' +
    'With no suite it takes the aliases of the settings and a standard set. It runs no script and moves no bookmark. ' +
    'It exits 0 if no difference matters, 1 if one does, and 3 if nothing could be compared.'
  static override examples = [
    '<%= config.bin %> compare --host 127.0.0.1 --config nsclient.ini',
    '<%= config.bin %> compare services.yml --host 127.0.0.1:5666 --as 0.5 --json',
    '<%= config.bin %> compare --shadowed',
  ]
  static override args = {suite: Args.string({description: 'A suite in YAML or JSON.', ignoreStdin: true})}
  static override flags = {
    ...AGENT_FLAGS,
    shadowed: Flags.boolean({exclusive: ['host', 'as', 'timeout'], summary: 'Print the tally of serve --shadow.'}),
    config: CONFIG_FLAG,
    as: AS_FLAG,
    timeout: Flags.integer({
      char: 't',
      min: 1,
      max: LONGEST_TIMEOUT_SECONDS,
      helpValue: 'SECONDS',
      summary: `How long each agent may take for a check; by default ${DEFAULT_TIMEOUT_SECONDS}.`,
    }),
    json: Flags.boolean({summary: 'Print the comparison as JSON.'}),
  }

  async run(): Promise<void> {
    const {args, flags} = await this.parse(Compare)
    const file = findSettingsFile(flags.config)
    let report: Report
    if (flags.shadowed) {
      if (args.suite !== undefined) throw new CheckError('--shadowed prints what callers asked, so it takes no suite')
      const {findTally, shadowedReport} = await import('../suites/compare/shadowed')
      // The settings only decide how advice is worded.
      const document = file === undefined ? undefined : await readDocument(file).catch(() => undefined)
      report = shadowedReport(findTally(), document?.dialect ?? 'modern')
    } else {
      if (!flags.host) throw new CheckError('compare needs the old agent, as in --host 127.0.0.1:5666, or --shadowed')
      exitOnSignals()
      const onProgress = (text: string): void =>
        void (isTerminal() && !flags.json && process.stdout.write(`\r\x1b[K${text}`))
      const web = flaggedWebAgent(flags)
      const agent = web ? {web} : {nrpe: flaggedAgent(flags)}
      const timeoutSeconds = flags.timeout ?? DEFAULT_TIMEOUT_SECONDS
      const {compareLive} = await import('../suites/compare/live')
      report = await compareLive({agent, timeoutSeconds, suite: args.suite, file, as: flags.as, onProgress}).finally(
        () => onProgress(''),
      )
    }
    printLine(flags.json ? JSON.stringify(reportJson(report), undefined, 2) : reportText(report))
    this.exit(exitCode(report))
  }
}
