import {forNagios, shellQuoted} from '../../common/shell-words'
import type {Exported, ExportOptions} from './definitions'

const HEADER = `# Command definitions for nscheck. Give a check's arguments as the first argument, in single quotes where they
# hold spaces or characters of the shell:
#   check_command  nscheck_nrpe_check_memory!type=physical 'warn=used gt 80%'
# Over NRPE the agent must allow arguments. Over SSH no part may hold a double quote, a dollar or a backquote.`

/** check_nrpe refuses a bare `-a`, and the agent drops an empty argument. */
const ARGUMENTS = ['-a', "''", '$ARG1$']

const word = (text: number | string): string => forNagios(shellQuoted(String(text)))
const option = (flag: string, value: number | string | undefined): string[] =>
  value === undefined ? [] : [flag, word(value)]

function definition(name: string, words: readonly string[]): string {
  return `define command {\n  command_name  ${name}\n  command_line  ${words.join(' ')}\n}`
}

export function nagiosDefinitions(commands: readonly Exported[], options: ExportOptions): string {
  const {plugins, port, sshPort, sshUser, sshIdentity, sshOptions, program} = options
  const plugin = (name: string): string[] => [
    plugins ? word(`${plugins}/${name}`) : `$USER1$/${name}`,
    '-H',
    '$HOSTADDRESS$',
  ]
  const nrpe = [...plugin('check_nrpe'), ...option('-p', port)]
  const ssh = [
    ...plugin('check_by_ssh'),
    ...[
      option('-p', sshPort),
      option('-l', sshUser),
      option('-i', sshIdentity),
      ...sshOptions.map((one) => option('-o', one)),
    ].flat(),
  ]
  const blocks = commands.map(({id, name, comments, overNrpe}) => {
    // One shell on each side reads it.
    const remote = word(`${shellQuoted(program)} ${shellQuoted(name)} `)
    return [
      ...comments.map((text) => `# ${text}`),
      ...(overNrpe ? [definition(`nscheck_nrpe_${id}`, [...nrpe, '-c', word(name), ...ARGUMENTS])] : []),
      definition(`nscheck_ssh_${id}`, [...ssh, '-C', `${remote}"$ARG1$"`]),
    ].join('\n')
  })
  return [HEADER, ...blocks].join('\n\n')
}
