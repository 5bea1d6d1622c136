import type {VNode} from 'preact'
import {useRef, useState} from 'preact/hooks'
import type {CommandData, ReferenceData, TrialData} from '../page-data'
import {type Loaded, useApi, useLoaded} from './api'
import {Card, Fault, Quiet, Shown} from './parts'
import {Trial} from './trial'

const FIRST_COMMAND = 'check_drivesize'
const GROUPS: Record<string, string> = {check: 'Built-in checks', alias: 'Aliases', script: 'Scripts'}

const pathOf = (command: string): string => `page/commands/${encodeURIComponent(command)}`
const groupOf = ({kind}: CommandData): string => GROUPS[kind] ?? 'Other commands'

function Reference({command, onExample}: {command: string; onExample: (args: string) => void}): VNode {
  return (
    <Card title={`About ${command}`}>
      <Shown of={useLoaded<ReferenceData>(pathOf(command), false)}>
        {({summary, description, examples, tables}) => (
          <>
            <p>{summary}</p>
            {description && <Quiet>{description}</Quiet>}
            {examples.length > 0 && <h3>Examples</h3>}
            {examples.map((args) => (
              <button type="button" class="example" onClick={() => onExample(args)}>
                <code>{args}</code>
              </button>
            ))}
            {tables.map(({title, rows}, index) => (
              <details open={index === 0}>
                <summary>
                  {title} <span class="quiet">{rows.length}</span>
                </summary>
                <dl>
                  {rows.map(([term, meaning]) => (
                    <>
                      <dt>
                        <code>{term}</code>
                      </dt>
                      <dd>{meaning}</dd>
                    </>
                  ))}
                </dl>
              </details>
            ))}
          </>
        )}
      </Shown>
    </Card>
  )
}

/** A link only fills the form in: nothing runs until its reader says so. */
function Form({commands, query}: {commands: readonly CommandData[]; query: URLSearchParams}): VNode {
  const api = useApi()
  const named = (name: string | null): CommandData | undefined =>
    commands.find((one) => one.name.toLowerCase() === name?.toLowerCase())
  const linked = named(query.get('command'))
  const [command, setCommand] = useState((linked ?? named(FIRST_COMMAND) ?? commands[0]!).name)
  const [args, setArgs] = useState((linked && query.get('arguments')) || '')
  const [trial, setTrial] = useState<Loaded<TrialData> & {isBusy?: boolean}>({})
  const [input, turn] = [useRef<HTMLInputElement>(null), useRef(0)]

  /** An answer that is overtaken must not stand under another call. */
  function begin(isBusy: boolean): (outcome: Loaded<TrialData>) => void {
    const own = ++turn.current
    setTrial({isBusy})
    return (outcome) => own === turn.current && setTrial(outcome)
  }

  function run(event: Event): void {
    event.preventDefault()
    const end = begin(true)
    api.get<TrialData>(`${pathOf(command)}/try?${new URLSearchParams({arguments: args})}`).then(
      (data) => end({data}),
      (error: Error) => end({fault: error.message}),
    )
  }

  function choose(name: string): void {
    begin(false)
    setCommand(name)
    setArgs('')
  }

  const groups = [...new Set(commands.map(groupOf))]
  const sorted = commands.toSorted((a, b) => a.name.toLowerCase().localeCompare(b.name.toLowerCase()))
  return (
    <div class="columns">
      <div class="stack">
        <Card title="Try a check">
          <form class="call" onSubmit={run}>
            <label>
              Command
              <select value={command} onChange={({currentTarget}) => choose(currentTarget.value)}>
                {groups.map((group) => (
                  <optgroup label={group}>
                    {sorted
                      .filter((one) => groupOf(one) === group)
                      .map(({name}) => (
                        <option>{name}</option>
                      ))}
                  </optgroup>
                ))}
              </select>
            </label>
            <label class="grow">
              Arguments
              <input
                ref={input}
                class="code"
                value={args}
                onInput={({currentTarget}) => setArgs(currentTarget.value)}
                autocomplete="off"
                autocapitalize="none"
                spellcheck={false}
              />
            </label>
            <button class="main">Run</button>
          </form>
          <small class="quiet">Quotes group words, as in "warn=used &gt; 80%". A try moves no bookmark.</small>
          <Fault>{trial.fault}</Fault>
        </Card>
        <div class="stack" aria-live="polite">
          {trial.isBusy && <Quiet>Running…</Quiet>}
          {trial.data && <Trial trial={trial.data} />}
        </div>
      </div>
      <Reference
        command={command}
        onExample={(example) => {
          setArgs(example)
          input.current?.focus()
        }}
      />
    </div>
  )
}

export function TryView({query}: {query: URLSearchParams}): VNode {
  return (
    <Shown of={useLoaded<CommandData[]>('page/commands', false)}>
      {(commands) =>
        commands.length > 0 ? (
          <Form commands={commands} query={query} />
        ) : (
          <Quiet>The settings leave you no command to run.</Quiet>
        )
      }
    </Shown>
  )
}
