// Who a request is from, and whether they may do what it asks.
import {setTimeout as sleep} from 'node:timers/promises'
import {monotonicMs} from '../../common/deadline'
import type {Dialect} from '../../config/dialect'
import {ADMIN, ROLES_SECTION, sectionOfUser, type User, USERS_SECTION} from './accounts'
import {forbidden, type HttpError} from './answers'
import {holds} from './grants'
import type {Logins, Outcome} from './logins'
import {isHashed, parseHash} from './passwords'
import {header, parameter, type WebRequest} from './request'
import {WEB, type WebSettings} from './settings'
import type {Tokens} from './tokens'

export const MOST_CREDENTIAL_BYTES = 8192
/** Every failed login takes this long, so that its time does not tell a wrong name from a wrong password. */
export const FAILURE_MS = 500
export const ANONYMOUS: User = {name: 'anonymous', password: '', role: 'anonymous'}

export interface Visitor {
  readonly user: User
  /** The token that was shown, if any. */
  readonly token?: string
  /** The parameter of the URL that held it. */
  readonly tokenParameter?: string
}

type Credentials = {readonly name: string; readonly password: Buffer} | Omit<Visitor, 'user'>

function fromAuthorization(value: string): Credentials {
  const [, scheme = '', rest = ''] = /^(\S*)\s*(.*)$/s.exec(value)!
  if (scheme.toLowerCase() === 'bearer') return {token: rest}
  if (scheme.toLowerCase() !== 'basic') throw forbidden('Authorization must be Basic or Bearer')
  const pair = Buffer.from(rest, 'base64')
  const colon = pair.indexOf(':')
  if (colon < 0) throw forbidden('Basic authorization must be USER:PASSWORD, in Base64')
  return {name: pair.subarray(0, colon).toString(), password: pair.subarray(colon + 1)}
}

export class Door {
  constructor(
    private readonly settings: WebSettings,
    private readonly dialect: Dialect,
    /** Whether grants are read as in 0.5. */
    private readonly isFirstServer: boolean,
    private readonly logins: Logins,
    readonly tokens: Tokens,
  ) {}

  /** A URL ends up in logs and histories. */
  trustsUrlOf(request: WebRequest): boolean {
    const agent = header(request, 'user-agent')?.toLowerCase() ?? ''
    return this.settings.legacyAgents.some((part) => part === '*' || agent.includes(part.toLowerCase()))
  }

  /** It rejects with the 403. */
  async visitorOf(request: WebRequest): Promise<Visitor> {
    const credentials = this.credentialsOf(request)
    if (credentials && 'name' in credentials)
      return {user: await this.logIn(request, credentials.name, credentials.password)}
    if (this.logins.blockedSeconds(request.address) > 0) throw this.blocked(request)
    if (!credentials) return this.anonymous(request)
    const user = this.tokens.bearer(credentials.token!, this.settings.users)
    if (!user) throw forbidden('the token is not known, or has ended; log in again')
    return {user, ...credentials}
  }

  async logIn(request: WebRequest, name: string, password: Buffer): Promise<User> {
    const start = monotonicMs()
    const user = this.settings.users.find((one) => one.name === name)
    const outcome = await this.logins.attempt(request.address, user, password, this.settings)
    if (outcome === 'right') return user!
    const refusal = this.refusal(outcome, request, name, user)
    await sleep(Math.max(0, start + FAILURE_MS - monotonicMs()))
    throw refusal
  }

  may({role}: User, privilege: string): boolean {
    return holds(
      this.settings.roles.find(({name}) => name === role),
      privilege,
      this.isFirstServer,
    )
  }

  /** Any one of the privileges will do. */
  require(user: User, privileges: readonly string[]): void {
    if (privileges.some((privilege) => this.may(user, privilege))) return
    const {name, role} = user
    const lack = !role
      ? `${name} has no role`
      : this.settings.roles.some((one) => one.name === role)
        ? `the role ${role} of ${name} lacks the grant ${privileges.join(' or ')}`
        : `the role ${role} of ${name} is not defined`
    throw forbidden(lack, `${lack}; see [${role ? ROLES_SECTION : sectionOfUser(name)}]`)
  }

  /** The first form that is there decides. */
  private credentialsOf(request: WebRequest): Credentials | undefined {
    const given = ['authorization', 'password', 'token', 'x-auth-token'].map((name) => header(request, name))
    if (given.some((value = '') => value.length > MOST_CREDENTIAL_BYTES))
      throw forbidden(`a credential may have at most ${MOST_CREDENTIAL_BYTES} bytes`)
    const [authorization, password, token = given[3]] = given
    if (authorization !== undefined) return fromAuthorization(authorization)
    if (password !== undefined) return {name: ADMIN, password: Buffer.from(password, 'latin1')}
    if (token !== undefined) return {token}
    const tokenParameter = ['__TOKEN', 'TOKEN'].find((name) => parameter(request, name) !== undefined)
    if (tokenParameter === undefined) return undefined
    if (!this.trustsUrlOf(request))
      throw forbidden('this client may not put a token in the URL; send it as Authorization: Bearer')
    return {token: parameter(request, tokenParameter), tokenParameter}
  }

  private anonymous(request: WebRequest): Visitor {
    if (!this.settings.allowsAnonymous)
      throw forbidden('the request has no credentials; send the header password, or Basic authorization unasked')
    // Else any page that an administrator opens could run checks from that machine's address.
    if (['cross-site', 'same-site'].includes(header(request, 'sec-fetch-site') ?? ''))
      throw forbidden('a page of another site has no anonymous access')
    return {user: ANONYMOUS}
  }

  private blocked({address}: WebRequest): HttpError {
    const lead = `the address ${address} is blocked after ${this.settings.mostFailures} failed logins`
    return forbidden(`${lead}; try again in ${Math.max(1, this.logins.blockedSeconds(address))}s`, lead)
  }

  private refusal(outcome: Outcome, request: WebRequest, name: string, user?: User): HttpError {
    if (outcome === 'blocked') return this.blocked(request)
    if (outcome === 'busy') return forbidden(`too many logins from ${request.address} are waiting; try again`)
    return forbidden('the user name or the password is wrong', this.faultOfLogin(name, user))
  }

  private faultOfLogin(name: string, user?: User): string {
    const section = WEB[this.dialect]
    if (user?.password === '')
      return `${name} has no password; set one in [${name === ADMIN ? section : sectionOfUser(name)}]`
    if (user && isHashed(user.password) && !parseHash(user.password)) return `the stored hash of ${name} is damaged`
    if (user) return `the password for ${name} is wrong`
    if (name === ADMIN) return `there is no admin, as disable admin user is set in [${section}]`
    const alike = this.settings.users.find((one) => one.name.toLowerCase() === name.toLowerCase())
    if (alike) return `the user ${name} is spelt ${alike.name}`
    // People type their password into the wrong box.
    return `there is no user ${/^[a-z][a-z._-]{0,19}$/.test(name) ? name : 'of that name'} in [${USERS_SECTION}]`
  }
}
