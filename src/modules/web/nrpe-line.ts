import type {Surroundings} from '../../agent/remote-call'
import type {CommandLine} from '../../checks/framework/check'
import {messageOf} from '../../common/errors'
import {forNagios, shellQuoted} from '../../common/shell-words'
import {moduleAdvice} from '../../config/modules'
import {NRPEServer} from '../nrpe'
import {HOLDS_BANG, holdsBang, refusal} from '../nrpe/guards'
import {NRPE, nrpeOf} from '../nrpe/settings'
import type {NrpeData} from './page-data'

/** The `command_line` with which Nagios would ask this agent the same. */
export function nrpeLine(call: CommandLine, {settings, insight}: Pick<Surroundings, 'insight' | 'settings'>): NrpeData {
  if (holdsBang(call)) return {obstacles: [HOLDS_BANG]}
  const nrpe = nrpeOf(settings)
  const listener = insight.listeners().find(({module}) => module === NRPEServer.name)
  const port = listener?.port ?? nrpe.port
  const words = [
    ...(port === NRPE.fields.port.fallback ? [] : ['-p', String(port)]),
    ...(nrpe.tls ? [] : ['-n']),
    ...['-c', call.command],
    ...(call.args.length > 0 ? ['-a', ...call.args] : []),
  ]
  // Each guard alone, so that all that must change is told at once.
  const refusals = [{allowNastyCharacters: true}, {allowArguments: true}].map((other) =>
    refusal(call, {...nrpe, ...other}, settings.dialect),
  )
  const obstacles = [
    !listener && `NRPE is off: it needs ${moduleAdvice(NRPEServer, settings.dialect)}.`,
    ...refusals.map((text) => text?.replace(/^Exception processing request:/, 'NRPE would refuse it:')),
  ].filter((one) => typeof one === 'string')
  try {
    return {line: `check_nrpe -H $HOSTADDRESS$ ${words.map(shellQuoted).map(forNagios).join(' ')}`, obstacles}
  } catch (error) {
    return {obstacles: [messageOf(error)]}
  }
}
