import {type Examiner, groupChanges, type Risk, when} from '../../agent/examiner'
import {valuesOf} from '../../agent/module'
import {isLoopback, localAddressOf} from '../../agent/port-in-use'
import {switchAdvice} from '../../config/fields'
import {NSClientServer} from '../check-nt'
import {passwordOfAdmin, ROLES_SECTION, sectionOfUser, type User} from './accounts'
import {isMisleading} from './grants'
import {isHashed, parseHash} from './passwords'
import {isWebShut, WEB, type WebSettings} from './settings'

function userWarnings({name, password, role}: User, {roles}: WebSettings): string[] {
  const section = `[${sectionOfUser(name)}]`
  const grants = roles.find((one) => one.name === role)?.grants
  if (password === '') return []
  return [
    ...when(isHashed(password) && !parseHash(password), `the password of ${name} is a damaged hash, and never logs in`),
    ...when(!role, `${section} has no role, so ${name} may do nothing`),
    ...when(role && !grants, `the role ${role} of ${section} is not in [${ROLES_SECTION}], so ${name} may do nothing`),
    ...(grants ?? [])
      .filter(isMisleading)
      .map(
        (grant) =>
          `the grant ${grant} of the role ${role} gives all that ${grant.replace(/\*.*/, '*')} does, as nothing after a * counts`,
      ),
  ]
}

export const webExaminer: Examiner<WebSettings> = {
  warnings({own, settings}) {
    const lacksRole = own.allowsAnonymous && !own.roles.some(({name}) => name === 'anonymous')
    return [
      ...when(isWebShut(own), `[${WEB[settings.dialect]}] has no password, so nobody can log in`),
      ...when(lacksRole, `allow anonymous access gives nothing without a role anonymous in [${ROLES_SECTION}]`),
      ...new Set(own.users.flatMap((user) => userWarnings(user, own))),
    ]
  },

  differences(now, then) {
    const {dialect} = now.settings
    const areRolesOther = JSON.stringify(now.own.roles) !== JSON.stringify(then.own.roles)
    const changes = groupChanges(WEB, dialect, now.own, then.own)
    return [
      [WEB[dialect], [...changes, ...when(areRolesOther, 'a role in the file adds to the built-in one of its name')]],
    ]
  },

  risks({own, settings}, isOn) {
    const {dialect, modules} = settings
    const section = WEB[dialect]
    const admin = passwordOfAdmin(own.users)
    const checkNt = valuesOf(NSClientServer.settings, settings)
    const isSpelledOut =
      modules.includes(NSClientServer.name) && !checkNt.tls && Boolean(admin) && checkNt.password === admin
    const risks: Risk[] = [
      [
        !own.tls && !isLoopback(own.bind),
        'Web',
        'passwords travel in clear',
        `Give [${section}] a certificate, with TLS on.`,
      ],
      [isSpelledOut, 'Web', "admin has check_nt's password, which travels in clear", 'Run nscheck web password --set.'],
      [
        own.allowsAnonymous,
        'Web',
        'callers need no password',
        `Set ${switchAdvice(WEB, 'allowsAnonymous', false, 'modern')}.`,
      ],
      [
        own.mostFailures === 0,
        'Web',
        'no address is blocked for guessing passwords',
        `Remove auth rate limit max failures from [${section}].`,
      ],
      [
        own.allowArguments,
        'Web',
        'whoever may run checks can read any file and log that the agent can',
        `Define aliases with fixed arguments. Set ${switchAdvice(WEB, 'allowArguments', false, dialect)}.`,
      ],
    ]
    return isOn ? risks : []
  },

  async greeting({bind, port, tls}) {
    const {isAlive} = await import('./client')
    return (await isAlive({host: localAddressOf(bind), port, tls, insecure: true}))
      ? '/core/isalive says ok'
      : undefined
  },
}
