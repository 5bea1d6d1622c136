import {defuse} from '../output/text'
import type {CallableCommand} from '../runner/command-list'
import {hanging, styled} from './terminal'

const WIDEST_NAME = 22
const TITLES: Record<string, string> = {check: 'Checks', tool: 'Other commands'}

type Listed = Pick<CallableCommand, 'kind' | 'name' | 'summary'>

/** Commands under a heading for each sort. */
export function commandTable(commands: readonly Listed[]): string {
  const titleOf = ({kind}: Listed): string => TITLES[kind] ?? 'Defined in the settings'
  const sections = [...new Set(commands.map(titleOf))].map((title) => {
    const rows = commands
      .filter((command) => titleOf(command) === title)
      .map(({name, kind, summary}) => {
        const text = defuse(kind in TITLES ? summary : `${kind}: ${summary}`)
        const lead = `  ${defuse(name)}`
        const blank = ' '.repeat(WIDEST_NAME + 3)
        return lead.length < blank.length
          ? hanging(lead.padEnd(blank.length), text)
          : `${lead}\n${hanging(blank, text)}`
      })
    return [styled('bold', title), ...rows].join('\n')
  })
  return sections.join('\n\n')
}
