import {X509Certificate} from 'node:crypto'
import {once} from 'node:events'
import {readFileSync, rmSync} from 'node:fs'
import {createServer} from 'node:net'
import {join} from 'node:path'
import {CERTIFICATE_FILE} from '../../agent/certificate'
import {speaksTls} from '../../agent/listener-settings'
import {type ConfiguredListener, listenersOf} from '../../assembly/modules'
import {risksOf} from '../../assembly/risks'
import type {Obstacle} from '../../assembly/start-faults'
import {errorCode, isMissing, reasonOf} from '../../common/errors'
import {keyOf} from '../../config/fields'
import type {Settings} from '../../config/settings'
import {plural} from '../../output/text'
import type {StateStore} from '../../state/store'
import type {Finding} from './finding'

const RENEW_WITHIN_DAYS = 30

type Verdict = Pick<Finding, 'detail' | 'level' | 'remedy'>

function judgeCertificate(path: string, isOwn: boolean): Verdict {
  let expiry: Date
  try {
    expiry = new Date(new X509Certificate(readFileSync(path)).validTo)
  } catch (error) {
    if (isOwn && isMissing(error)) return {level: 'ok', detail: 'a self-signed one is made at the first start'}
    const detail = `${path} cannot be read: ${reasonOf(error)}`
    return isOwn
      ? {level: 'warning', detail, remedy: 'serve makes a new one.'}
      : {level: 'error', detail, remedy: 'Name a PEM file that this user may read.'}
  }
  const days = Math.floor((expiry.getTime() - Date.now()) / 86_400_000)
  const date = expiry.toISOString().slice(0, 10)
  if (days >= RENEW_WITHIN_DAYS) return {level: 'ok', detail: `${path} is valid until ${date}`}
  return {
    level: days < 0 && !isOwn ? 'error' : 'warning',
    detail: days < 0 ? `${path} expired on ${date}` : `${path} expires in ${plural(days, 'day')}, on ${date}`,
    remedy: isOwn ? 'Delete it and restart the agent, which makes a new one.' : 'Renew it and reload the agent.',
  }
}

export function examineCertificates(settings: Settings, state: StateStore): Finding[] {
  return listenersOf(settings)
    .filter(({settings}) => speaksTls(settings))
    .map(({name: subject, settings: {certificate}}) => ({
      area: 'certificates',
      subject,
      ...judgeCertificate(certificate || join(state.folder, CERTIFICATE_FILE), !certificate),
    }))
}

async function judgePort({module, settings}: ConfiguredListener, {dialect}: Settings): Promise<Verdict> {
  const {bind, port} = settings
  const where = `port ${port} on ${bind || 'all addresses'}`
  const server = createServer()
  try {
    await once(server.listen({port, host: bind || undefined}), 'listening')
    server.close()
    return {level: 'ok', detail: `${where} is free`}
  } catch (error) {
    if (errorCode(error) !== 'EADDRINUSE') {
      return {
        level: 'error',
        detail: `${where}: ${reasonOf(error)}`,
        remedy: `Change ${keyOf(module.listener.group, 'bind', dialect)} or port in the settings.`,
      }
    }
  }
  // That it is taken is just as it should be while the agent runs.
  const greeting = await (await module.examiner?.())?.greeting?.(settings)
  if (greeting !== undefined) return {level: 'ok', detail: `${where} is in use by an agent that answers: ${greeting}`}
  return {
    level: 'warning',
    detail: `${where} is in use`,
    remedy: 'Unless that is nscheck itself, stop the other program or choose another port.',
  }
}

export async function examinePorts(settings: Settings): Promise<Finding[]> {
  const findings: Finding[] = []
  for (const listener of listenersOf(settings)) {
    findings.push({area: 'ports', subject: listener.name, ...(await judgePort(listener, settings))})
  }
  return findings
}

/** What would stop the start takes the place of a finding that saw less. */
export function withObstacles(findings: readonly Finding[], obstacles: readonly Obstacle[]): Finding[] {
  return findings.map((finding) => {
    const {area, subject, level} = finding
    const fault = obstacles.find(
      ({kind, about}) => kind === 'fault' && about?.area === area && about.subject === subject,
    )
    if (!fault || level === 'error') return finding
    return {
      area,
      subject,
      level: 'error',
      detail: fault.text,
      remedy: `Correct that: ${fault.isBorne ? 'this listener' : 'the agent'} will not start until then.`,
    }
  })
}

export function examineState(state: StateStore): Finding {
  const finding = {area: 'state', subject: 'folder'} as const
  const probe = `doctor-${process.pid}`
  try {
    state.write(probe, '')
    rmSync(join(state.folder, probe))
    return {...finding, level: 'ok', detail: `${state.folder} can be written`}
  } catch (error) {
    return {
      ...finding,
      level: 'warning',
      detail: `${state.folder} cannot be written: ${reasonOf(error)}`,
      remedy: 'Bookmarks, CPU history and queued results need it. Give this user the right, or set NSCHECK_STATE_DIR.',
    }
  }
}

export async function examineOptions(settings: Settings, file: string | undefined): Promise<Finding[]> {
  const found = await risksOf(settings, file)
  if (found.length === 0) return [{area: 'options', subject: 'risks', level: 'ok', detail: 'none found'}]
  return found.map((risk) => ({area: 'options', level: 'warning', ...risk}))
}
