// What NSClient++ lets a password do, and nscheck does not: a monitoring server sends that password with every check.
import {CheckError} from '../../../common/errors'
import type {Gate} from '../../../runner/runtime'
import {RemoteConfiguration} from '../../remote-configuration'

export const NO_SETTINGS =
  'nscheck neither shows nor changes settings over the web; use nscheck settings on the machine'
const NO_MODULES = 'nscheck loads no modules over the web; use nscheck settings --activate-module on the machine'

/** Each with the methods that are left to other routes. */
const REFUSED: readonly (readonly [path: RegExp, reason: string, spared?: string])[] = [
  [/^(?:\/api\/v[12])?\/settings(?:\/|$)/, NO_SETTINGS],
  [
    /^\/api\/v[12]\/scripts(?:\/|$)/,
    'nscheck neither shows nor stores scripts over the web; define them in the settings',
  ],
  [/^\/api\/v[12]\/modules\/[^/]+\/commands(?:\/|$)|^\/registry\//, NO_MODULES],
  [/^\/api\/v[12]\/modules(?:\/|$)/, NO_MODULES, 'GET'],
  [/^\/api\/v[12]\/logs$/, 'nscheck lets nobody write or empty its log over the web', 'GET'],
  [/^\/log\/reset$/, 'nscheck lets nobody write or empty its log over the web'],
  [/^\/console\/exec$|^\/exec\//, 'nscheck runs no console lines over the web; run a check with /query/NAME'],
  [/^\/core\/reload$/, 'nscheck does not reload over the web; use nscheck service reload on the machine'],
  [/^\/query\.pb$/, 'nscheck takes no protocol buffers; run a check with /query/NAME'],
]

export const whyAdministrative = (method: string, path: string): string | undefined =>
  REFUSED.find(([pattern, , spared]) => pattern.test(path) && method !== spared)?.[1]

/** Nor can a query do it, whatever wrapper or alias stands around the command. */
export const refuseConfiguration: Gate = ({name, module}) => {
  if (module === RemoteConfiguration.name) throw new CheckError(`${name} is not run: ${NO_SETTINGS}`)
}
