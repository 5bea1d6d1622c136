// The latest answers, as one user may see them.
import type {LatestAnswer} from '../../agent/latest-answers'
import {isPermitted} from '../../agent/permissions'
import type {Surroundings} from '../../agent/remote-call'
import {findCheck} from '../../checks/registry'
import {type Mask, maskFor} from '../../config/secrets'
import {CRITICAL, OK, STATUS_WORDS, UNKNOWN, WARNING} from '../../output/result'
import {expandLine} from '../../runner/alias-line'
import type {CallableCommand} from '../../runner/command-list'
import type {AnswerData} from './page-data'

const WORST_FIRST = [CRITICAL, UNKNOWN, WARNING, OK]

/** As it would be typed. */
const typed = (arg: string): string => (arg.includes('"') ? `'${arg}'` : /^[^\s']+$/.test(arg) ? arg : `"${arg}"`)

/** A script's arguments may hold a password that nothing labels as one, and a wrapper may lead to a script. */
async function showsArguments(command: CallableCommand | undefined, {settings}: Surroundings): Promise<boolean> {
  const target = command?.kind === 'alias' ? expandLine(command.summary, [], settings).command : command?.name
  const isRedefined = settings.commands.some(
    ({name, origin}) => origin !== 'stock' && name.toLowerCase() === target?.toLowerCase(),
  )
  const check = command?.kind === 'lua' || isRedefined ? undefined : await findCheck(target ?? '')?.load()
  return check !== undefined && !check.wraps
}

async function shown(
  answer: LatestAnswer,
  command: CallableCommand | undefined,
  surroundings: Surroundings,
): Promise<AnswerData> {
  const {args, status, message, caller, time, runs} = answer
  const mask: Mask = maskFor(args ?? [], surroundings.settings.secrets)
  const isOpen = args?.length === 0 || (await showsArguments(command, surroundings))
  return {
    ...{
      caller,
      runs,
      status: STATUS_WORDS[status],
      message: mask(message),
      command: command?.name ?? mask(answer.command),
    },
    args: isOpen ? args?.map(mask).map(typed).join(' ') : undefined,
    ageSeconds: Math.max(0, Math.round((Date.now() - time) / 1000)),
  }
}

/** Whether the permissions let the caller run a command. Only then are its answers theirs to see. */
export function mayRun(command: CallableCommand | undefined, {settings: {permissions}, caller}: Surroundings): boolean {
  return !permissions.isEnabled || isPermitted(permissions.policies, caller, command ?? {module: '', name: ''})
}

export async function shownAnswers(surroundings: Surroundings): Promise<AnswerData[]> {
  const {insight} = surroundings
  const commands = new Map((await insight.commands()).map((one) => [one.name.toLowerCase(), one]))
  const commandOf = ({command}: LatestAnswer): CallableCommand | undefined => commands.get(command.toLowerCase())
  const answers = (insight.answers?.list() ?? [])
    .filter((answer) => mayRun(commandOf(answer), surroundings))
    .sort(
      (a, b) =>
        WORST_FIRST.indexOf(a.status) - WORST_FIRST.indexOf(b.status) ||
        `${a.command} ${a.args}`.localeCompare(`${b.command} ${b.args}`),
    )
  return Promise.all(answers.map((answer) => shown(answer, commandOf(answer), surroundings)))
}
