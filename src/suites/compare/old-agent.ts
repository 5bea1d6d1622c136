// How the agent that nscheck is to replace is reached, and what it says of itself.
import {checksClients} from '../../agent/listener-settings'
import {isLoopback, localAddressOf} from '../../agent/port-in-use'
import {CheckError} from '../../common/errors'
import {versionAndDate} from '../../common/package'
import {parseRelease, type Release} from '../../config/release'
import {hasTrait} from '../../config/release-traits'
import type {Settings} from '../../config/settings'
import {DEFAULT_NRPE_CALL, type NrpeTarget} from '../../modules/nrpe/call'
import {nrpeOf} from '../../modules/nrpe/settings'
import {abridge, defuse} from '../../output/text'

/** The old agent has the same settings file, so that says how it listens wherever the flags do not. */
export function oldAgentTarget(flagged: Partial<NrpeTarget>, settings: Settings): NrpeTarget {
  const [nrpe, {checks}] = [nrpeOf(settings), settings]
  const {host = '', port = nrpe.port || DEFAULT_NRPE_CALL.port} = flagged
  if (host === '' || port < 1 || port > 65_535 || /^[^:]*:[^:]*$/.test(host))
    throw new CheckError('The old agent must be named as HOST or HOST:PORT, with a port from 1 to 65535')
  const isAnonymous =
    nrpe.insecure || /(?<![!-])\bADH/i.test(nrpe.ciphers) || hasTrait(checks.release, 'nrpeIsAnonymous')
  // An authority that vouches for an agent mostly signs its clients too.
  const showsOwn = checksClients(nrpe) && nrpe.certificate !== '' && flagged.certificate === undefined
  return {
    ...DEFAULT_NRPE_CALL,
    tls: nrpe.tls,
    insecure: isAnonymous || isLoopback(localAddressOf(host)),
    payloadLength: nrpe.payloadLength,
    ...(showsOwn && {certificate: nrpe.certificate, certificateKey: nrpe.certificateKey || undefined}),
    ...Object.fromEntries(Object.entries(flagged).filter(([, value]) => value !== undefined)),
    port,
  }
}

export interface Identity {
  /** The program and its version. */
  readonly title: string
  readonly release?: Release
  readonly isNscheck: boolean
}

/** Reads the answer to a query with no command. */
export function identityOf(greeting: string): Identity {
  const [, stated] = /^I \((.{1,60}?)\) seem to be doing fine/.exec(greeting) ?? []
  if (stated === undefined) return {title: `an agent that says '${abridge(defuse(greeting), 100)}'`, isNscheck: false}
  return identityOfVersion(stated)
}

/** `0.5.2.39 2018-02-04` */
export function identityOfVersion(stated: string): Identity {
  // NSClient++ had no release of three numbers below 0.3 in these years.
  const isNscheck = stated === versionAndDate() || /^0\.[0-2]\.\d+ 20[2-9]\d-/.test(stated)
  const release = isNscheck ? undefined : parseRelease(/\d+(?:[.,] ?\d+)+/.exec(stated)?.[0] ?? '')
  return {title: `${isNscheck ? 'nscheck' : 'NSClient++'} ${defuse(stated)}`, release, isNscheck}
}
