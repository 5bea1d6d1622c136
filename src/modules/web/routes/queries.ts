import {type HttpAnswer, textAnswer} from '../../../agent/http'
import {replyWith, runForCaller} from '../../../agent/remote-call'
import type {Reply} from '../../../agent/reply'
import type {CommandLine} from '../../../checks/framework/check'
import {pluginText} from '../../../output/plugin-text'
import {plainResult, type Result, UNKNOWN} from '../../../output/result'
import {abridge} from '../../../output/text'
import type {CallableCommand} from '../../../runner/command-list'
import {refusal} from '../../nrpe/guards'
import {RemoteConfiguration} from '../../remote-configuration'
import {forbidden, HttpError, json, jsonText} from '../answers'
import {header} from '../request'
import {executeJson, legacyJson, nagiosJson} from '../result-json'
import {type Call, guarded, type Route} from '../route'
import {WEB} from '../settings'
import {NO_SETTINGS} from './administrative'

export const LONGEST_ASKED_SECONDS = 300
/** By status, for a caller that takes plain text. */
const TEXT_CODES = [200, 202, 500, 503] as const

function lineOf({parts: [command = ''], request, tokenParameter}: Call): CommandLine {
  const args = request.parameters
    .filter(([key]) => key !== '__TOKEN' && key !== tokenParameter)
    .map((pair) => pair.join('='))
  return {command, args}
}

/** The answer to a line that the web server's own guards stop, if they do. */
export function refusedAnswer(line: CommandLine, {settings, surroundings, complain}: Call): Result | undefined {
  const isOfSettings = RemoteConfiguration.commands!.names.some(
    (name) => name.toLowerCase() === line.command.toLowerCase(),
  )
  if (isOfSettings && surroundings.settings.modules.includes(RemoteConfiguration.name)) throw forbidden(NO_SETTINGS)
  const refused = refusal(line, settings, surroundings.settings.dialect, WEB)
  if (refused) complain(refused)
  return refused ? plainResult(UNKNOWN, refused) : undefined
}

async function run(call: Call, word: (command: string, result: Result) => HttpAnswer): Promise<Reply<HttpAnswer>> {
  const {request, settings, surroundings} = call
  const line = lineOf(call)
  const asked = Math.min(Number(header(request, 'x-nsc-web-timeout')) || 0, LONGEST_ASKED_SECONDS)
  const listener = asked > settings.commandTimeoutSeconds ? {...settings, commandTimeoutSeconds: asked} : settings
  const result = refusedAnswer(line, call) ?? (await runForCaller(line, listener, surroundings))
  return replyWith(word(line.command.toLowerCase(), result), [result], surroundings)
}

const FORMS = new Map([
  ['execute', executeJson],
  ['execute_nagios', nagiosJson],
])

function execute(call: Call): Promise<Reply<HttpAnswer>> {
  const [, verb = ''] = call.parts
  const form = FORMS.get(verb)
  if (!form) throw new HttpError(404, `unknown command: ${abridge(verb, 200)}`)
  return run(call, (command, result) =>
    header(call.request, 'accept') === 'text/plain'
      ? textAnswer(TEXT_CODES[result.status], `${pluginText(result)}\n`)
      : jsonText(form(command, result)),
  )
}

const urlOf = ({name}: CallableCommand, {api}: Call): string =>
  `${api}/queries/${encodeURIComponent(name.toLowerCase())}`

/** The line of an alias or a script is left out: it may hold a password that the settings do not know. */
export const summaryOf = ({kind, module, summary}: CallableCommand): string =>
  kind === 'check' ? summary : `${{alias: 'An alias', script: 'An external script'}[kind] ?? 'A command'} of ${module}.`

function described(command: CallableCommand): object {
  const {name, module} = command
  return {name: name.toLowerCase(), title: name, description: summaryOf(command), metadata: {}, plugin: module}
}

async function list(call: Call, areAliases: boolean): Promise<HttpAnswer> {
  const commands = (await call.surroundings.insight.commands()).filter(({kind}) => (kind === 'alias') === areAliases)
  return json(commands.map((command) => ({...described(command), query_url: `${urlOf(command, call)}/`})))
}

export async function namedCommand({parts: [name = ''], surroundings}: Call): Promise<CallableCommand> {
  const command = (await surroundings.insight.commands()).find((one) => one.name.toLowerCase() === name.toLowerCase())
  if (!command) throw new HttpError(404, `Query not found: ${abridge(name, 200)}`)
  return command
}

async function describe(call: Call): Promise<HttpAnswer> {
  const command = await namedCommand(call)
  const urls = [...FORMS.keys()].map((verb) => [`${verb}_url`, `${urlOf(command, call)}/commands/${verb}`])
  return json({...described(command), ...Object.fromEntries(urls)})
}

export const QUERY_ROUTES: readonly Route[] = [
  guarded('/query/:name', 'legacy queries.execute', (call) =>
    run(call, (...answer) => jsonText(legacyJson(...answer))),
  ),
  guarded('/api/vN/queries/:name/commands/:verb', 'queries.execute', execute),
  guarded('/api/vN/queries/:name', 'queries.get', describe),
  guarded('/api/vN/queries', 'queries.list', (call) => list(call, false)),
  guarded('/api/vN/aliases', 'aliases.list', (call) => list(call, true)),
]
