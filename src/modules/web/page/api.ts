import {createContext} from 'preact'
import {useContext, useEffect, useState} from 'preact/hooks'

export interface Session {
  readonly user: string
  readonly key: string
}

const STORED = 'nscheck session'
const REFRESH_MS = 5000
/** Longer than the agent takes to give up on a reading. */
const PATIENCE_MS = 15_000

export class ApiError extends Error {
  constructor(
    message: string,
    readonly endsSession = false,
  ) {
    super(message)
  }
}

/** Paths are relative, so that the page works under a proxy's prefix too. */
async function ask(path: string, authorization: string, init: RequestInit = {}): Promise<Response> {
  const response = await fetch(`api/v2/${path}`, {...init, headers: {Authorization: authorization}}).catch(() => {
    throw new ApiError('The agent does not answer.')
  })
  if (response.ok) return response
  const reason = (await response.text()).replace(/^403 You're not allowed: /, '').trim() || `Error ${response.status}`
  throw new ApiError(
    `${reason.replace(/^(?:the|this|too|a) /, (word) => word[0]!.toUpperCase() + word.slice(1))}.`,
    reason.startsWith('the token '),
  )
}

/** It lasts as long as the tab, and no cookie carries it to a request that another site makes. */
export function storedSession(): Session | undefined {
  return JSON.parse(sessionStorage.getItem(STORED) ?? 'null') ?? undefined
}

export async function logIn(user: string, password: string): Promise<Session> {
  const pair = String.fromCharCode(...new TextEncoder().encode(`${user}:${password}`))
  const text = await (await ask('login', `Basic ${btoa(pair)}`)).text()
  sessionStorage.setItem(STORED, text)
  return JSON.parse(text)
}

export async function logOut({key}: Session): Promise<void> {
  sessionStorage.removeItem(STORED)
  await ask('login', `Bearer ${key}`, {method: 'DELETE'}).catch(() => undefined)
}

export interface Api {
  get<Data>(this: void, path: string, signal?: AbortSignal): Promise<Data>
}

export function apiOf({key}: Session, onEnd: (reason: string) => void): Api {
  return {
    async get(path, signal) {
      try {
        return await (await ask(path, `Bearer ${key}`, {signal})).json()
      } catch (error) {
        if (error instanceof ApiError && error.endsSession) {
          sessionStorage.removeItem(STORED)
          onEnd('The login has ended, or the agent was restarted.')
        }
        throw error
      }
    },
  }
}

export const ApiContext = createContext<Api | undefined>(undefined)
export const useApi = (): Api => useContext(ApiContext)!

export interface Loaded<Data> {
  /** With a `fault`, it is what came last. */
  readonly data?: Data
  readonly fault?: string
  /** When the data came. */
  readonly at?: Date
}

/** Reads again whenever `key` changes and, if `isLive`, every few seconds while the tab is in sight. */
export function useLoaded<Data>(
  key: string,
  isLive: boolean,
  read?: (get: <Part>(path: string) => Promise<Part>) => Promise<Data>,
): Loaded<Data> {
  const api = useApi()
  const [state, setState] = useState<Loaded<Data> & {key?: string}>({})
  useEffect(() => {
    let [isOver, isUnderWay] = [false, false]
    const get = <Part>(path: string): Promise<Part> => api.get<Part>(path, AbortSignal.timeout(PATIENCE_MS))
    async function refresh(): Promise<void> {
      if (isUnderWay) return
      isUnderWay = true
      const next = await (read?.(get) ?? get<Data>(key)).then(
        (data) => ({data, at: new Date(), fault: undefined}),
        (error: Error) => ({fault: error.message}),
      )
      isUnderWay = false
      if (!isOver) setState((last) => ({...(last.key === key && last), ...next, key}))
    }
    const refreshInSight = (): void => void (isLive && !document.hidden && refresh())
    void refresh()
    const timer = setInterval(refreshInSight, REFRESH_MS)
    document.addEventListener('visibilitychange', refreshInSight)
    return () => {
      isOver = true
      clearInterval(timer)
      document.removeEventListener('visibilitychange', refreshInSight)
    }
  }, [api, key])
  return state.key === key ? state : {}
}
