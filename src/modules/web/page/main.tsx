import {render, type VNode} from 'preact'
import {useEffect, useMemo, useRef, useState} from 'preact/hooks'
import {AgentView} from './agent'
import {ApiContext, apiOf, logOut, type Session, storedSession} from './api'
import {LogView} from './log'
import {Login} from './login'
import {Overview} from './overview'
import {TryView} from './try'

const VIEWS = [
  {path: 'overview', title: 'Overview', View: Overview},
  {path: 'try', title: 'Try a check', View: TryView},
  {path: 'log', title: 'Log', View: LogView},
  {path: 'agent', title: 'Agent', View: AgentView},
] as const

function useHash(): string {
  const [hash, setHash] = useState(location.hash)
  useEffect(() => {
    const follow = (): void => setHash(location.hash)
    addEventListener('hashchange', follow)
    return () => removeEventListener('hashchange', follow)
  }, [])
  return hash
}

function Shell({session, onEnd}: {session: Session; onEnd: (reason?: string) => void}): VNode {
  const hash = useHash()
  const api = useMemo(() => apiOf(session, onEnd), [session])
  const [wanted, query] = hash.slice(1).split(/\?(.*)/s)
  const {path, title, View} = VIEWS.find((view) => view.path === wanted) ?? VIEWS[0]
  const heading = useRef<HTMLHeadingElement>(null)
  useEffect(() => {
    document.title = `${title} · ${location.hostname} · nscheck`
    heading.current?.focus({preventScroll: true})
  }, [path])
  return (
    <ApiContext.Provider value={api}>
      <header class="top">
        <span class="brand">
          <img src="icon.svg" alt="" width="24" height="24" /> nscheck
        </span>
        <nav aria-label="Views">
          {VIEWS.map((view) => (
            <a href={`#${view.path}`} aria-current={view.path === path ? 'page' : undefined}>
              {view.title}
            </a>
          ))}
        </nav>
        <span class="who">
          {session.user}
          <button type="button" onClick={() => void logOut(session).then(() => onEnd())}>
            Log out
          </button>
        </span>
      </header>
      <main>
        <h1 ref={heading} tabIndex={-1} class="unseen">
          {title}
        </h1>
        <View key={hash} query={new URLSearchParams(query)} />
      </main>
    </ApiContext.Provider>
  )
}

function App(): VNode {
  const [{session, reason}, setState] = useState<{session?: Session; reason?: string}>({session: storedSession()})
  return session ? (
    <Shell session={session} onEnd={(why) => setState({reason: why})} />
  ) : (
    <Login reason={reason} onLogin={(made) => setState({session: made})} />
  )
}

render(<App />, document.getElementById('app')!)
