// Commands that came after the first release, when a settings file could already define a command of any such name.

const PDH_VERB = /^(?:(?:list|debug)pdh|pdh(?:lookup|match|object))$/i
const NEVER = /(?!)/

/** For each, an argument that is plainly the command's, and so is not meant for a definition. */
const LATER_WORDS = new Map([
  ['client', /^(?:-[qeM]$|--(?:query|exec|module)(?:=|$))/],
  ['settings', /^--(?:set|show|list|activate-module|generate|update|validate|switch|migrate-(?:to|from))(?:=|$)/],
  ['test', /^--(?:settings|define)(?:=|$)/],
  ['compare', /^--(?:host|shadowed)(?:=|$)/],
  ['web', /^(?:install|password|add-(?:user|role))$/i],
  ['checksystem', PDH_VERB],
  ['remoteconfiguration', /^(?:ini2reg|reg2ini|[gs]etVariable|(?:read|write)Conf)$/i],
  ['systray', /^(?:un)?install$/i],
  ['nrpeclient', NEVER],
])

/** Nothing for any other command. */
export function plainArgumentOf(word: string, [first = '', ...others]: readonly string[]): RegExp | undefined {
  const name = word.toLowerCase().replace(/\.dll$/, '')
  const isBareQuery = (): boolean =>
    /^\s*(?:select|associators|references)(?:\s|$)/i.test(first) && !others.some((arg) => /^Query[:=]/.test(arg))
  return PDH_VERB.test(name) || (name === 'checkwmi' && isBareQuery()) ? NEVER : LATER_WORDS.get(name)
}
