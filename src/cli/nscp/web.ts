// `nscp web`
import {localAddressOf} from '../../agent/port-in-use'
import {listenersOf} from '../../assembly/modules'
import {CheckError} from '../../common/errors'
import {suggestOrList} from '../../common/nearest'
import {originOf} from '../../common/origin'
import type {InspectedSettings} from '../../config/settings'
import {splitList} from '../../config/values'
import {NSClientServer} from '../../modules/check-nt'
import {WEBServer} from '../../modules/web'
import {ADMIN, passwordOfAdmin, ROLES_SECTION, sectionOfUser} from '../../modules/web/accounts'
import {hashPassword, isHashed, newSecret} from '../../modules/web/passwords'
import {webOf} from '../../modules/web/settings'
import {OK} from '../../output/result'
import {printLine} from '../print'
import {INSTALL_OPTIONS, RELOAD_HINT, Setup, SETUP_OPTIONS, setupOptions, tell} from './listener-setup'
import type {Outcome} from './options'

const adminsPassword = ({settings}: InspectedSettings): string | undefined => passwordOfAdmin(webOf(settings).users)

/** An empty one, as an unset variable leaves it, would lock everybody out. */
function usable(password: string | undefined, flag: string): string | undefined {
  if (password === '') throw new CheckError(`${flag} needs a password that is not empty`)
  return password
}

/** Writes the line that the login goes by. `mayShare` is for the shared one, where no other listener uses that. */
async function setAdminsPassword(setup: Setup, password: string, mayShare: boolean): Promise<void> {
  const {document, settings} = setup.stored
  if (password === adminsPassword(setup.stored)) return
  const own = settings.dialect === 'modern' ? document.entry(sectionOfUser(ADMIN), 'password')?.value : undefined
  if (own) setup.put(sectionOfUser(ADMIN), 'password', isHashed(own) ? await hashPassword(password) : password)
  else if (document.entry(setup.section, 'obfuscated_password')?.value)
    throw new CheckError(
      `Nothing was changed: obfuscated_password in [${setup.section}] would win; nscheck encrypt makes another`,
    )
  else if (
    mayShare &&
    settings.dialect === 'modern' &&
    !listenersOf(settings).some(({module}) => module === NSClientServer)
  )
    setup.setShared('password', password)
  else setup.set('password', password)
}

async function install(argv: readonly string[]): Promise<Outcome> {
  const table = {...INSTALL_OPTIONS, password: ['value'], https: ['nothing'], 'disable-admin': ['nothing']} as const
  const options = setupOptions('web install', argv, table)
  const setup = await Setup.of(WEBServer, options)
  const {stored} = setup
  setup.install(options)
  // Earlier releases of this command emptied the line, and with it TLS went.
  if (!options.one('certificate') && stored.document.entry(setup.section, 'certificate')?.value === '')
    setup.set(
      'certificate',
      stored.settings.dialect === 'modern' ? '${certificate-path}/certificate.pem' : 'certificate.pem',
    )
  if (options.has('https')) setup.set('tls', true)
  if (options.has('disable-admin')) setup.set('hasNoAdmin', true)
  const current = options.has('disable-admin') ? undefined : adminsPassword(stored)
  const given = usable(options.one('password'), '--password')
  if (given && current === undefined)
    throw new CheckError('--password is that of admin, who is disabled; use nscheck web add-user')
  const password = given ?? (current === '' ? newSecret() : current)
  if (password) await setAdminsPassword(setup, password, true)
  const changed = await setup.write(true)

  const {allowedHosts, tls, bind, port} = webOf(changed.settings)
  tell(`Enabling WEB access from ${allowedHosts.join(',') || 'every host'}`, ...setup.sideEffects(changed))
  tell(`Point your browser to ${originOf(localAddressOf(bind), port, tls)}`)
  if (!password) tell('There is no admin; nscheck web add-user makes a login')
  else
    printLine(isHashed(password) ? 'Login using the password that admin has' : `Login using this password ${password}`)
  tell(RELOAD_HINT)
  return OK
}

async function password(argv: readonly string[]): Promise<Outcome> {
  const table = {...SETUP_OPTIONS, display: ['nothing', '-d'], set: ['value', '-s'], 'only-web': ['nothing']} as const
  const options = setupOptions('web password', argv, table)
  const given = usable(options.one('set'), '--set')
  if (!given && !options.has('display')) throw new CheckError('web password needs --display or --set PASSWORD')
  const setup = await Setup.of(WEBServer, options)
  const current = adminsPassword(setup.stored)
  if (current === undefined)
    throw new CheckError(`There is no admin, as disable admin user is set in [${setup.section}]`)
  if (given) {
    await setAdminsPassword(setup, given, false)
    await setup.write()
    tell('Password updated successfully', RELOAD_HINT)
  } else if (isHashed(current)) tell('The password is stored as a hash, and cannot be shown; --set gives a new one')
  else printLine(current ? `Current password: ${current}` : 'No password set you will not be able to login')
  return OK
}

async function accountsSetup(options: Parameters<typeof Setup.of>[1]): Promise<Setup> {
  const setup = await Setup.of(WEBServer, options)
  if (setup.stored.settings.dialect === 'classic') throw new CheckError('Users and roles need an nsclient.ini')
  return setup
}

async function addUser(argv: readonly string[]): Promise<Outcome> {
  const options = setupOptions('web add-user', argv, {
    ...SETUP_OPTIONS,
    user: ['value'],
    password: ['value'],
    role: ['value'],
  })
  const name = options.one('user')
  // Basic authorization ends a name at a colon, and the section default is what all users inherit from.
  if (!name || /[:/]|^default$/i.test(name))
    throw new CheckError('web add-user needs --user NAME, with no : or /, and not default')
  const setup = await accountsSetup(options)
  const {users, roles} = webOf(setup.stored.settings)
  const known = users.find((user) => user.name.toLowerCase() === name.toLowerCase())
  if (known && known.name !== name)
    throw new CheckError(`There is a user ${known.name} already, and the two would share a section`)
  const role = options.one('role') ?? (known?.role || 'client')
  const roleNames = roles.map((one) => one.name)
  if (!roleNames.includes(role))
    throw new CheckError(`There is no role ${role}${suggestOrList(role, roleNames)}; nscheck web add-role makes one`)
  const secret = usable(options.one('password'), '--password') ?? (known?.password ? undefined : newSecret())
  if (secret) setup.put(sectionOfUser(name), 'password', await hashPassword(secret))
  setup.put(sectionOfUser(name), 'role', role)
  await setup.write()
  printLine(`User ${name} authenticated by ${secret ?? 'the same password'} as ${role}`)
  tell(RELOAD_HINT)
  return OK
}

async function addRole(argv: readonly string[]): Promise<Outcome> {
  const options = setupOptions('web add-role', argv, {...SETUP_OPTIONS, role: ['value'], grant: ['value']})
  const [role, grants] = [options.one('role'), options.all('grant').flatMap(splitList).join(',')]
  if (!role || !grants) throw new CheckError('web add-role needs --role NAME and --grant LIST')
  const setup = await accountsSetup(options)
  setup.put(ROLES_SECTION, role, grants)
  await setup.write()
  tell(`Role ${role} has ${grants}`, RELOAD_HINT)
  return OK
}

const VERBS = new Map([
  ['install', install],
  ['password', password],
  ['add-user', addUser],
  ['add-role', addRole],
])

export async function runWeb(given: readonly string[]): Promise<Outcome> {
  const argv = given.filter((word) => word !== '--')
  const at = argv.findIndex((word) => VERBS.has(word.toLowerCase()))
  const verb = argv[at]?.toLowerCase()
  if (argv.includes('--help') || (!verb && argv.includes('-h'))) return ['web', ...(verb ? [verb] : []), '--help']
  if (!verb) throw new CheckError(`web needs one of: ${[...VERBS.keys()].join(', ')}`)
  return VERBS.get(verb)!(argv.toSpliced(at, 1))
}
