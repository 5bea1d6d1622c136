import {CheckError} from '../../common/errors'
import {boolean} from '../../config/values'
import {NRPEServer} from '../../modules/nrpe'
import {nrpeOf} from '../../modules/nrpe/settings'
import {OK} from '../../output/result'
import {INSTALL_OPTIONS, RELOAD_HINT, Setup, setupOptions, tell} from './listener-setup'
import type {Outcome} from './options'

const OPTIONS = {
  ...INSTALL_OPTIONS,
  insecure: ['optional'],
  'payload-length': ['value', '-l'],
  arguments: ['optional'],
  verify: ['value'],
  ca: ['value'],
} as const

/** Whether each word allows arguments, and whether nasty characters. */
const ARGUMENTS = new Map<string, readonly [boolean, boolean]>([
  ['false', [false, false]],
  ...['', 'safe', 'true'].map((word) => [word, [true, false]] as const),
  ...['all', 'unsafe'].map((word) => [word, [true, true]] as const),
])

export async function installNrpe(argv: readonly string[]): Promise<Outcome> {
  const options = setupOptions('nrpe install', argv, OPTIONS)
  if (options.has('help')) return ['nrpe', 'install', '--help']
  const [insecure, allowed] = [options.one('insecure'), options.one('arguments')]
  const isInsecure = insecure === undefined ? undefined : boolean.safeParse(insecure || 'true').data
  if (insecure !== undefined && isInsecure === undefined)
    throw new CheckError(`--insecure must be true or false, not '${insecure}'`)
  const guards = allowed === undefined ? [] : ARGUMENTS.get(allowed.toLowerCase())
  if (!guards) throw new CheckError(`--arguments must be false, safe or all, not '${allowed}'`)

  const setup = await Setup.of(NRPEServer, options)
  setup.install(options)
  setup.set('insecure', isInsecure)
  // Only anonymous ones would mean insecure all the same.
  if (isInsecure === false && /\bADH\b/.test(nrpeOf(setup.stored.settings).ciphers.replace(/[!-]\w+/g, '')))
    setup.set('ciphers', 'DEFAULT')
  setup.set('payloadLength', options.one('payload-length'))
  setup.set('allowArguments', guards[0])
  setup.set('allowNastyCharacters', guards[1])
  setup.set('clientCertificate', options.one('verify'))
  setup.set('authority', options.one('ca'))
  const changed = await setup.write(true)

  const {tls, allowedHosts, port} = nrpeOf(changed.settings)
  const hosts = allowedHosts.join(',') || 'every host'
  tell(
    `Enabling NRPE ${tls ? 'via' : 'without'} SSL from: ${hosts} on port ${port}`,
    ...setup.sideEffects(changed),
    RELOAD_HINT,
  )
  return OK
}
