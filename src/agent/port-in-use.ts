import {connect} from 'node:net'

const PATIENCE_MS = 500

export const isEveryAddress = (bind: string): boolean => ['', '0.0.0.0', '::'].includes(bind)

export const isLoopback = (host: string): boolean => /^(?:localhost|::1|(?:::ffff:)?127(?:\.\d+){3})$/i.test(host)

/** Where on this machine to reach what is bound to an address. */
export const localAddressOf = (bind: string): string => (isEveryAddress(bind) ? '127.0.0.1' : bind)

/**
 * Whether some program takes connections there already. Windows and macOS let one socket bind an address while
 * another holds the same port on all addresses, so that the old agent would go on answering unnoticed.
 */
export function isAnswered(host: string, port: number): Promise<boolean> {
  const socket = connect({host, port, timeout: PATIENCE_MS})
  return new Promise<boolean>((resolve) => {
    socket.once('connect', () => resolve(true))
    socket.on('error', () => resolve(false)).once('timeout', () => resolve(false))
  }).finally(() => socket.destroy())
}
