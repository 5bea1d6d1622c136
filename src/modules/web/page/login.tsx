import type {VNode} from 'preact'
import {useEffect, useRef, useState} from 'preact/hooks'
import {logIn, type Session} from './api'
import {Fault} from './parts'

export function Login({reason, onLogin}: {reason?: string; onLogin: (session: Session) => void}): VNode {
  const [{fault, isBusy}, setState] = useState<{fault?: string; isBusy?: boolean}>({fault: reason})
  const [user, password] = [useRef<HTMLInputElement>(null), useRef<HTMLInputElement>(null)]
  useEffect(() => {
    document.title = 'Log in · nscheck'
    password.current?.focus()
  }, [])

  function submit(event: Event): void {
    event.preventDefault()
    if (isBusy) return
    setState({isBusy: true})
    logIn(user.current!.value, password.current!.value).then(onLogin, (error: Error) => {
      setState({fault: `${error.message}${error.message.includes('is wrong') ? " The agent's log says which." : ''}`})
      password.current?.select()
    })
  }

  return (
    <main class="login">
      <form class="card" onSubmit={submit}>
        <h1 class="brand">
          <img src="icon.svg" alt="" width="32" height="32" /> nscheck
        </h1>
        <label>
          User
          <input ref={user} name="user" defaultValue="admin" autocomplete="username" autocapitalize="none" required />
        </label>
        <label>
          Password
          <input ref={password} name="password" type="password" autocomplete="current-password" required />
        </label>
        <Fault>{fault}</Fault>
        <button class="main" aria-disabled={isBusy}>
          Log in
        </button>
      </form>
    </main>
  )
}
