// A comparison in the form in which it is stored and shown: bounded, on single lines, and without passwords.
import type {CommandLine} from '../../checks/framework/check'
import {type Mask, maskFor} from '../../config/secrets'
import {pluginText} from '../../output/plugin-text'
import {type Result, STATUS_WORDS} from '../../output/result'
import {abridge, defuse} from '../../output/text'
import type {ComparisonRecord} from '../../state/shadow-tally'
import type {Comparison} from './judge'

/** For a call and all that it leads to, such as the line of an alias. */
export const maskForLines = (lines: readonly CommandLine[], known: readonly string[]): Mask =>
  maskFor(
    lines.flatMap(({args}) => ['', ...args]),
    known,
  )

export const lineText = ({command, args}: CommandLine, mask: Mask): string =>
  defuse([command, ...args.map(mask).map((arg) => (/\s/.test(arg) ? `"${arg}"` : arg))].join(' '))

export interface Bounds {
  readonly characters: number
  readonly differences: number
}

export function recordOf(comparison: Comparison, mask: Mask, bounds: Bounds): ComparisonRecord {
  const {verdict, reason, old, ours} = comparison
  // The bar stays, as it parts the text from the perfdata.
  const clean = (text: string): string => abridge(mask(text).split('|').map(defuse).join('|'), bounds.characters)
  const answer = (result?: Result): ComparisonRecord['old'] =>
    result && {status: STATUS_WORDS[result.status], text: clean(pluginText(result))}
  const all = comparison.differences.toSorted((a, b) => Number(b.matters) - Number(a.matters))
  return {
    verdict,
    reason: reason && clean(reason),
    differences: all.slice(0, bounds.differences).map(({kind, matters, label, old, ours}) => ({
      ...{kind, matters, label: label && clean(label)},
      ...{old: clean(old), ours: clean(ours)},
    })),
    leftOut: all.slice(bounds.differences).filter(({matters}) => matters).length,
    old: answer(old),
    ours: answer(ours),
  }
}
