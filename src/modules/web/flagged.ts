// `serve --web`
import {withAdmin} from './accounts'
import type {WebSettings} from './settings'

export interface WebFlags {
  readonly port?: number
  /** Made for this run. */
  readonly password: string
}

const LOOPBACK = '127.0.0.1'

/** The file's address and logins hold only where it has the module on, and somebody who can log in. */
export function flaggedWeb(own: WebSettings, isOn: boolean, {port = own.port, password}: WebFlags): WebSettings {
  const flagged = {...own, port, isFlagged: true}
  if (isOn)
    return own.users.some((user) => user.password)
      ? flagged
      : {...flagged, password, users: withAdmin(own.users, password)}
  const allowedHosts = [LOOPBACK, ...own.allowedHosts]
  return {...flagged, bind: LOOPBACK, allowedHosts, allowsAnonymous: false, password, users: withAdmin([], password)}
}
