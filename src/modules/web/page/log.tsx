import type {VNode} from 'preact'
import {useState} from 'preact/hooks'
import {useLoaded} from './api'
import {Badge, Card, Quiet, Shown, Table} from './parts'

interface Entry {
  readonly level: string
  readonly date: string
  readonly message: string
}

const PER_PAGE = 500
const LEVELS = {All: '', 'Warnings and errors': 'warning,error', Errors: 'error'}
const TONES: Record<string, string> = {error: 'critical', warning: 'warning'}

async function newestFirst(get: (path: string) => Promise<Entry[]>, levels: string): Promise<Entry[]> {
  const entries: Entry[] = []
  for (let page = 1; entries.length === (page - 1) * PER_PAGE; page++)
    entries.push(...(await get(`logs?per_page=${PER_PAGE}&page=${page}&level=${levels}`)))
  return entries.reverse()
}

export function LogView(): VNode {
  const [levels, setLevels] = useState('')
  const loaded = useLoaded(`logs ${levels}`, true, (get) => newestFirst(get, levels))
  const choice = (
    <label class="inline">
      Show
      <select value={levels} onChange={({currentTarget}) => setLevels(currentTarget.value)}>
        {Object.entries(LEVELS).map(([title, value]) => (
          <option value={value}>{title}</option>
        ))}
      </select>
    </label>
  )
  return (
    <Card title="Log, newest first" aside={choice}>
      <Shown of={loaded}>
        {(entries) =>
          entries.length === 0 ? (
            <Quiet>There is no such line since the agent started.</Quiet>
          ) : (
            <div class="log">
              <Table
                heads={['Time', 'Level', 'Message']}
                rows={entries.map(({date, level, message}) => [
                  date,
                  <Badge tone={TONES[level] ?? 'plain'}>{level}</Badge>,
                  <span class="text">{message}</span>,
                ])}
              />
            </div>
          )
        }
      </Shown>
    </Card>
  )
}
