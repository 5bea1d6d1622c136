import {once} from 'node:events'
import {Command, Flags} from '@oclif/core'
import {createLog} from '../agent/log'
import type {Agent} from '../assembly/agent'
import {startDaemon} from '../assembly/daemon'
import type {Overrides} from '../assembly/overrides'
import {splitHost} from '../cli/agent-flags'
import {AS_FLAG, CONFIG_FLAG} from '../cli/check-command'
import {printLine} from '../cli/print'
import {findSettingsFile} from '../config/locate'
import {splitList} from '../config/values'
import {WEBServer} from '../modules/web'
import {ADMIN} from '../modules/web/accounts'
import {webOf} from '../modules/web/settings'

/** It is printed and not logged, as the log is kept and shown. */
function invitation(agent: Agent, password: string): string {
  const isOurs = webOf(agent.settings).password === password
  const login = isOurs ? `User:        ${ADMIN}\nPassword:    ${password}` : 'Log in as a user of the settings file.'
  return `Status page: ${agent.urlOf(WEBServer.name)}\n${login}`
}

export default class Serve extends Command {
  static override summary = 'Run as an agent: answer NRPE, check_nt and the REST API, and send passive results.'
  static override description =
    'With no settings it listens on 127.0.0.1:5666 with a generated certificate, and takes no arguments from callers. ' +
    'Flags win over the settings file. It logs to standard error, reloads on SIGHUP, and stops on SIGTERM or Ctrl-C.'
  static override examples = [
    '<%= config.bin %> serve',
    '<%= config.bin %> serve --bind 0.0.0.0 --allowed-hosts 192.0.2.10 --allow-arguments',
    '<%= config.bin %> serve --config NSC.ini',
    '<%= config.bin %> serve --web',
    '<%= config.bin %> serve --config nsclient.ini --port 5666 --shadow 127.0.0.1:5667',
  ]
  static override flags = {
    config: CONFIG_FLAG,
    as: AS_FLAG,
    port: Flags.integer({min: 0, max: 65_535, helpValue: 'PORT', summary: 'The NRPE port; 0 takes any free one.'}),
    'metrics-port': Flags.integer({
      min: 0,
      max: 65_535,
      helpValue: 'PORT',
      summary: 'Also offer /metrics to Prometheus, on this port.',
    }),
    web: Flags.boolean({summary: 'Also offer the status page and the REST API, and print how to log in.'}),
    'web-port': Flags.integer({
      min: 0,
      max: 65_535,
      helpValue: 'PORT',
      summary: 'The same, on this port in place of 8443.',
    }),
    bind: Flags.string({helpValue: 'ADDRESS', summary: 'The address to listen on.'}),
    'allowed-hosts': Flags.string({
      helpValue: 'LIST',
      summary: 'Addresses, networks and names that may connect, with commas between.',
    }),
    'allow-arguments': Flags.boolean({summary: 'Let callers pass arguments.'}),
    'allow-nasty-characters': Flags.boolean({summary: "Let requests hold characters such as < > ' and \\."}),
    ssl: Flags.boolean({allowNo: true, summary: 'Speak TLS, as is the default; --no-ssl suits check_nrpe -n.'}),
    insecure: Flags.boolean({
      allowNo: true,
      summary: 'Also accept TLS 1.0 and anonymous Diffie-Hellman, for NRPE 2.x clients.',
    }),
    shadow: Flags.string({
      helpValue: 'HOST:PORT',
      exclusive: ['metrics-port'],
      summary: 'Let this old agent answer every NRPE request, and keep a tally for compare --shadowed.',
    }),
    'shadow-ssl': Flags.boolean({
      allowNo: true,
      dependsOn: ['shadow'],
      summary: 'Whether the old agent speaks TLS; by default it does if this listener does.',
    }),
    'shadow-certificate': Flags.string({
      helpValue: 'FILE',
      dependsOn: ['shadow'],
      summary: 'A client certificate with its key, if the old agent demands one.',
    }),
  }

  async run(): Promise<void> {
    const {flags} = await this.parse(Serve)
    const stopped = Promise.race(['SIGTERM', 'SIGINT'].map(async (signal) => once(process, signal).then(() => signal)))
    // A log that nobody reads any more must not stop the checks.
    process.stderr.on('error', () => undefined)
    const log = createLog((line) => process.stderr.write(`${line}\n`))

    const wantsWeb = flags.web || flags['web-port'] !== undefined
    const web = wantsWeb
      ? {port: flags['web-port'], password: (await import('../modules/web/passwords')).newSecret()}
      : undefined
    const overrides: Overrides = {
      web,
      as: flags.as,
      metricsPort: flags['metrics-port'],
      port: flags.port,
      bind: flags.bind,
      allowedHosts: flags['allowed-hosts'] === undefined ? undefined : splitList(flags['allowed-hosts']),
      allowArguments: flags['allow-arguments'],
      allowNastyCharacters: flags['allow-nasty-characters'],
      tls: flags.ssl,
      insecure: flags.insecure,
    }
    const old =
      flags.shadow === undefined
        ? undefined
        : {...splitHost(flags.shadow), tls: flags['shadow-ssl'], certificate: flags['shadow-certificate']}
    const overlay = old && (await import('../suites/compare/shadow')).shadowing(old)
    const starting = startDaemon(findSettingsFile(flags.config), overrides, log, overlay)
    const reload = (): void =>
      void starting.then(
        (daemon) => daemon.reload(),
        () => undefined,
      )
    // On Windows this signal means that the console is closing.
    if (process.platform !== 'win32') process.on('SIGHUP', reload)
    const daemon = await starting
    if (web) printLine(invitation(daemon.agent, web.password))

    log.info(`Stopping on ${await stopped}`)
    await daemon.stop()
    this.exit(0)
  }
}
