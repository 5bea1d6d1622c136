// The pieces that every view is made of.
import type {ComponentChildren, VNode} from 'preact'
import {useId} from 'preact/hooks'
import type {Loaded} from './api'

export function Card(props: {
  title: string
  aside?: ComponentChildren
  wide?: boolean
  children: ComponentChildren
}): VNode {
  const id = useId()
  return (
    <section class={props.wide ? 'card wide' : 'card'} aria-labelledby={id}>
      <header>
        <h2 id={id}>{props.title}</h2>
        {props.aside && <div class="aside">{props.aside}</div>}
      </header>
      {props.children}
    </section>
  )
}

/** The word says it too, so that nothing hangs on the colour. */
export const Badge = ({tone, children}: {tone: string; children?: ComponentChildren}): VNode => (
  <span class={`badge ${tone.toLowerCase()}`}>{children ?? tone}</span>
)

export const Fault = ({children}: {children: ComponentChildren}): VNode | null =>
  children ? (
    <p class="fault" role="alert">
      {children}
    </p>
  ) : null

export const Quiet = ({children}: {children: ComponentChildren}): VNode => <p class="quiet">{children}</p>

/** What could not be renewed stays in sight, but must not pass for the present. */
export function Shown<Data>({
  of: {data, fault, at},
  children,
}: {
  of: Loaded<Data>
  children: (data: Data) => ComponentChildren
}): VNode {
  return (
    <>
      <Fault>{fault && (at ? `${fault} This is from ${at.toLocaleTimeString()}.` : fault)}</Fault>
      {data === undefined ? (
        !fault && <Quiet>Loading…</Quiet>
      ) : (
        <div class={fault ? 'stale' : undefined}>{children(data)}</div>
      )}
    </>
  )
}

export interface Mark {
  readonly at: number
  readonly tone: string
}

/** `share` and the marks run from 0 to 1. The figures stand beside it in words. */
export function Bar({share, marks = []}: {share: number; marks?: readonly Mark[]}): VNode {
  const percent = (part: number): string => `${Math.min(1, Math.max(0, part)) * 100}%`
  return (
    <div class="bar" aria-hidden="true">
      <div class="fill" style={{width: percent(share)}} />
      {marks.map(({at, tone}) => (
        <div class={`mark ${tone}`} style={{left: percent(at)}} />
      ))}
    </div>
  )
}

/** On a phone each row becomes a block, and its cells bear the heads. */
export function Table({
  heads,
  rows,
}: {
  heads: readonly string[]
  rows: readonly (readonly ComponentChildren[])[]
}): VNode {
  return (
    <table class="rows">
      <thead>
        <tr>
          {heads.map((head) => (
            <th scope="col">{head}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((cells) => (
          <tr>
            {cells.map((cell, index) => (
              <td data-head={heads[index]}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  )
}
