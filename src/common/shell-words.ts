import {CheckError} from './errors'

function wordsOf(line: string, piece: RegExp, unquote: (piece: string) => string): string[] {
  const words: string[] = []
  let isInWord = false
  for (const [text] of line.matchAll(piece)) {
    if (text === '"' || text === "'") throw new CheckError(`a ${text} quote is never closed`)
    const isSpace = text.trim() === ''
    if (!isSpace) words.push((isInWord ? words.pop()! : '') + unquote(text))
    isInWord = !isSpace
  }
  return words
}

/** Splits a line as a POSIX shell would, but expands nothing: `$x`, `*` and `;` are plain text. */
export function shellWords(line: string): string[] {
  return wordsOf(line, /'[^']*'|"(?:\\.|[^"\\])*"|\\.|./gs, (piece) => {
    if (piece.length === 1) return piece
    if (piece.startsWith('"')) return piece.slice(1, -1).replace(/\\([$`"\\])/g, '$1')
    return piece.startsWith("'") ? piece.slice(1, -1) : piece.slice(1)
  })
}

/**
 * Splits a line of a suite or of the console. `"` groups anywhere, and `'` at the start of a word. A backslash is
 * plain text, so Windows paths need no doubling.
 */
export function typedWords(line: string): string[] {
  return wordsOf(line, /(?<!\S)'[^']*'|"[^"]*"|[^\s"']+(?:'[^\s"']*)*|(?<=")'[^\s"]*|./gs, (piece) =>
    /^"|^'[^']*'$/.test(piece) ? piece.slice(1, -1) : piece,
  )
}

/** Quotes a word for a POSIX shell, where it needs that. */
export const shellQuoted = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`

/** To Nagios, `$` starts a macro and `;` a comment. */
export function forNagios(text: string): string {
  if (/[\r\n]/.test(text)) throw new CheckError(`A Nagios definition cannot hold a line break: ${text}`)
  return text.replaceAll('$', () => '$$').replaceAll(';', '\\;')
}
