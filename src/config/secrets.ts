import {unshield} from '../common/shielded'

export const MASK = '********'
/** A shorter password would also match ordinary words and numbers, and give itself away by where the mask falls. */
const SHORTEST_SOUGHT = 4
const SECRET_KEY = /pass(?:word|wd|phrase)|secret|token|master.key|^key$/i
/** An option may be cut to a prefix, such as `pass=`. With a colon that would hide ordinary text. */
const SECRET_WORD = String.raw`(?:password|passwd|\bpas(?:s(?:w(?:or?)?)?)?(?!:)|pwd|secret|token)`
/** `password=x`, `--password x` or `/pwd:x` in a command line. */
const SECRET_OPTION = new RegExp(
  String.raw`("[-/]*[\w-]{0,30}${SECRET_WORD}[=:])[^"]+|(${SECRET_WORD}[=:]|\s--?${SECRET_WORD}\s+)(?:"[^"]*"|[^\s"]+)`,
  'gi',
)

export const isSecretKey = (key: string): boolean => SECRET_KEY.test(key)

/** Hides the given passwords, and whatever a command line labels as one. */
export function maskText(text: string, secrets: readonly string[]): string {
  return secrets
    .filter((secret) => secret.length >= SHORTEST_SOUGHT)
    .sort((a, b) => b.length - a.length)
    .reduce((masked, secret) => masked.replaceAll(secret, MASK), text.replace(SECRET_OPTION, `$1$2${MASK}`))
}

export type Mask = (text: string) => string

/** Hides `known` passwords, and any value that these arguments label as one. */
export function maskFor(words: readonly string[], known: readonly string[]): Mask {
  const labelled = words.map(unshield).flatMap((word, index) => {
    if (maskText(` ${words[index - 1] ?? ''} x`, []).endsWith(` ${MASK}`)) return [word]
    const at = maskText(word, []).indexOf(MASK)
    return at < 0 ? [] : [word.slice(at)]
  })
  // maskText ends a labelled password at a space, and leaves a short one alone where it has no label.
  const spaced = labelled.filter((secret) => /\S\s/.test(secret))
  const whole = (text: string): string => spaced.reduce((masked, secret) => masked.replaceAll(secret, MASK), text)
  return (text) => (labelled.includes(text) ? MASK : maskText(whole(text), [...known, ...labelled]))
}
