// `serve --web`
import {ADMIN, withAdmin} from './accounts'
import type {WebSettings} from './settings'

export interface WebFlags {
  readonly port?: number
  /** Made for this run. */
  readonly password: string
}

/** The file's address and logins hold only where it has the module on, and somebody who can log in. */
export function flaggedWeb(own: WebSettings, isOn: boolean, {port = own.port, password}: WebFlags): WebSettings {
  const flagged = {...own, port, isFlagged: true, bind: isOn ? own.bind : '127.0.0.1'}
  if (isOn && own.users.some((user) => user.password)) return flagged
  const others = isOn ? own.users.filter(({name}) => name !== ADMIN) : []
  return {...flagged, password, allowsAnonymous: isOn && own.allowsAnonymous, users: withAdmin(others, password)}
}
