import {lookup} from 'node:dns/promises'
import {networkInterfaces} from 'node:os'
import ipaddr from 'ipaddr.js'
import {isLoopback} from '../../agent/port-in-use'
import {CheckError, reasonOf} from '../../common/errors'
import type {NrpeTarget} from '../../modules/nrpe/call'
import {placeOfAgent} from '../../modules/nrpe/connect'
import type {NrpeSettings} from '../../modules/nrpe/settings'

const plain = (address: string): string => ipaddr.process(address.replace(/%.*/, '')).toString()
const LOOPBACK_FOR: Readonly<Record<string, string>> = {'0.0.0.0': '127.0.0.1', '::': '::1'}

/** Whether a connection to one of `targets` would arrive at a listener bound to `bound`, on a machine that has `own`. */
export function arrivesAt(targets: readonly string[], bound: string, own: readonly string[]): boolean {
  const listener = plain(bound)
  return targets
    .map(plain)
    .map((target) => LOOPBACK_FOR[target] ?? target)
    .some((target) => {
      const isLocal = isLoopback(target) || own.map(plain).includes(target)
      return (
        listener === target || (isLocal && (listener === '::' || (listener === '0.0.0.0' && !target.includes(':'))))
      )
    })
}

/** A shadow of itself would pass each request on for ever. */
export async function refuseOwnListener(target: NrpeTarget, {bind, port}: NrpeSettings): Promise<void> {
  if (target.port !== port) return
  const resolve = (name: string): Promise<string[]> =>
    lookup(name, {all: true}).then(
      (found) => found.map(({address}) => address),
      (error: unknown) => Promise.reject(new CheckError(`Could not resolve ${name}: ${reasonOf(error)}`)),
    )
  const own = Object.values(networkInterfaces()).flatMap((list = []) => list.map(({address}) => address))
  const [targets, bounds] = await Promise.all([resolve(target.host), resolve(bind || '::')])
  if (bounds.some((bound) => arrivesAt(targets, bound, own))) {
    throw new CheckError(
      `--shadow names ${placeOfAgent(target)}, where nscheck itself would listen: give it another port with --port, or move the old agent`,
    )
  }
}
