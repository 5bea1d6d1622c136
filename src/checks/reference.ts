import type {Check} from './framework/check'
import {isModern} from './framework/modern/define'
import {type System, SYSTEM_NAMES} from '../common/system'
import type {Keywords} from '../filters/keywords'
import type {OptionDoc} from './framework/options'

/** A table that help and the reference pages both show. */
export interface ReferenceTable {
  readonly title: string
  readonly rows: readonly (readonly [term: string, meaning: string])[]
}

export function optionTable(title: string, options: readonly OptionDoc[]): ReferenceTable {
  const rows = options.map(({names, placeholder, doc, repeatable, fallback}): [string, string] => [
    names.join(', ') + (placeholder ? `=${placeholder}` : ''),
    [doc, repeatable && 'Repeatable.', fallback && `Default: "${fallback}".`].filter(Boolean).join(' '),
  ])
  return {title, rows}
}

export function keywordTable(title: string, keywords: Keywords<never>): ReferenceTable {
  const rows = Object.entries(keywords).map(
    ([name, {aliases = [], type, doc, values, cases, only}]): [string, string] => [
      [name, ...aliases].join(', '),
      [
        `(${type}) ${doc}`,
        values && `One of: ${Object.keys({...values, ...cases}).join(', ')}.`,
        only?.length && `${only.map((system) => SYSTEM_NAMES[system]).join(' and ')} only.`,
      ]
        .filter(Boolean)
        .join(' '),
    ],
  )
  return {title, rows}
}

/** Defaults are those of the first system, followed by where each of the others differs. */
export function referenceTables(check: Check, systems: readonly [System, ...System[]]): ReferenceTable[] {
  const tables = [
    optionTable('Options', check.options),
    ...Object.entries(check.keywords).map(([title, keywords]) => keywordTable(title, keywords)),
  ]
  if (isModern(check)) {
    const [first, ...others] = systems
    tables.push({title: 'Defaults', rows: check.defaultsOn(first)})
    for (const system of others.filter((one) => String(check.defaultsOn(one)) !== String(check.defaultsOn(first)))) {
      tables.push({title: `Defaults on ${SYSTEM_NAMES[system]}`, rows: check.defaultsOn(system)})
    }
  }
  return tables.filter(({rows}) => rows.length > 0)
}
