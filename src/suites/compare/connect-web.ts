// Asks the old agent through its REST API.
import {isLoopback} from '../../agent/port-in-use'
import {CheckError, messageOf} from '../../common/errors'
import type {Settings} from '../../config/settings'
import {ADMIN, passwordOfAdmin} from '../../modules/web/accounts'
import {urlOfAgent, versionOfAgent, webAsker, type WebTarget} from '../../modules/web/client'
import {isHashed} from '../../modules/web/passwords'
import {webOf} from '../../modules/web/settings'
import {pluginText} from '../../output/plugin-text'
import type {OldAgent} from './connect'
import {identityOfVersion} from './old-agent'
import {NO_ANSWER} from './report'

const UNTOLD = {title: 'an agent that does not tell this user its version', isNscheck: false}

/** The old agent has the same settings file. Its password goes to no other machine unasked. */
function withLogin(target: WebTarget, settings: Settings): WebTarget {
  const password = passwordOfAdmin(webOf(settings).users)
  const mayTake = !target.login && password && !isHashed(password) && isLoopback(target.host)
  return mayTake ? {...target, login: {user: ADMIN, password}} : target
}

export async function connectWebAgent(
  flagged: WebTarget,
  timeoutSeconds: number,
  settings: Settings,
): Promise<OldAgent> {
  const target = withLogin(flagged, settings)
  const ask = webAsker(target)
  // Any answer to it shows that this login may run checks.
  await ask({command: 'check_version', args: []}, timeoutSeconds).catch((error: unknown) => {
    const hint = target.login ? '' : ' Give its password with --password or NSCHECK_PASSWORD.'
    throw new CheckError(`Nothing was compared: ${messageOf(error).replace(/(?<![.?])$/, '.')}${hint}`)
  })
  const version = await versionOfAgent(target, timeoutSeconds)
  return {
    ...{timeoutSeconds, place: urlOfAgent(target), manner: 'REST API'},
    identity: version === undefined ? UNTOLD : identityOfVersion(version),
    ask: (line, seconds) =>
      ask(line, seconds).then(
        // As over NRPE's version 4, an answer comes whole.
        (result) => ({result, packet: {framing: {version: 4}, text: Buffer.from(pluginText(result))}}),
        (error: unknown) => `${NO_ANSWER} (${messageOf(error)})`,
      ),
  }
}
