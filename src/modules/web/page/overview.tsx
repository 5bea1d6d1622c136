import type {VNode} from 'preact'
import type {AnswerData, DriveFigures, MachineData} from '../page-data'
import {useLoaded} from './api'
import {CpuPlot} from './cpu-plot'
import {Badge, Bar, Card, Fault, Quiet, Shown, Table} from './parts'
import {counted, size, span} from './words'

const MEMORY_TITLES: Record<string, string> = {physical: 'Physical', committed: 'Committed', swap: 'Swap'}
/** Beyond it, a date of filling up says nothing. */
const FORESIGHT_SECONDS = 365 * 86_400

function Usage({title, used, total, note}: {title: string; used: number; total: number; note?: string}): VNode {
  const share = total > 0 ? used / total : 0
  return (
    <div class="usage">
      <div class="spread">
        <strong>{title}</strong>
        <span>
          {Math.ceil(share * 100)}%{' '}
          <span class="quiet">
            · {size(used)} used, {size(total - used)} free
          </span>
        </span>
      </div>
      <Bar share={share} />
      {note && <small class="quiet">{note}</small>}
    </div>
  )
}

function trendOf({bytesPerDay, secondsUntilFull = Infinity, spanSeconds}: DriveFigures): string {
  if (bytesPerDay === undefined) return 'No trend yet: it takes ten minutes of readings'
  const pace =
    bytesPerDay === 0
      ? 'Steady'
      : `${bytesPerDay > 0 ? '↗ Grows' : '↘ Shrinks'} by ${size(Math.abs(bytesPerDay))} a day`
  return `${pace} over the last ${span(spanSeconds)}${secondsUntilFull < FORESIGHT_SECONDS ? `; full in ${span(secondsUntilFull)}` : ''}`
}

function Call({answer: {command, args}}: {answer: AnswerData}): VNode {
  const query = new URLSearchParams({command, ...(args && {arguments: args})})
  return (
    <>
      <a href={`#try?${query}`}>{command}</a>{' '}
      {args === undefined ? <small class="quiet">(arguments withheld)</small> : <code class="quiet">{args}</code>}
    </>
  )
}

function Answers(): VNode {
  const loaded = useLoaded<AnswerData[]>('page/answers', true)
  const statuses = loaded.fault ? [] : (loaded.data ?? []).map(({status}) => status)
  const totals = [...new Set(statuses)].map((status) => (
    <Badge tone={status}>
      {statuses.filter((one) => one === status).length} {status}
    </Badge>
  ))
  return (
    <Card title="Latest answers" aside={totals} wide>
      <Shown of={loaded}>
        {(answers) =>
          answers.length === 0 ? (
            <Quiet>No caller or schedule has run a check since the agent started.</Quiet>
          ) : (
            <div class="answers">
              <Table
                heads={['Status', 'Check', 'Answer', 'Asked']}
                rows={answers.map((answer) => [
                  <Badge tone={answer.status} />,
                  <Call answer={answer} />,
                  <span class="text">{answer.message}</span>,
                  <>
                    {span(answer.ageSeconds)} ago{' '}
                    <small class="quiet">
                      {answer.caller}, {counted(answer.runs, 'run')}
                    </small>
                  </>,
                ])}
              />
            </div>
          )
        }
      </Shown>
    </Card>
  )
}

export function Overview(): VNode {
  const loaded = useLoaded<MachineData>('page/machine', true)
  const {data} = loaded
  return (
    <div class="cards">
      <Card title="CPU, last hour" aside={data && `${data.host} · up ${span(data.uptimeSeconds)}`} wide>
        <Shown of={loaded}>
          {({cpu}) => (cpu.length > 1 ? <CpuPlot points={cpu} /> : <Quiet>The first readings are being taken.</Quiet>)}
        </Shown>
      </Card>
      {data && (
        <>
          <Card title="Memory">
            <Shown of={loaded}>
              {({memory: {items, fault}}) => (
                <>
                  <Fault>{fault}</Fault>
                  {items.map((one) => (
                    <Usage title={MEMORY_TITLES[one.type] ?? one.type} {...one} />
                  ))}
                </>
              )}
            </Shown>
          </Card>
          <Card title="Drives">
            <Shown of={loaded}>
              {({drives: {items, fault}}) => (
                <>
                  <Fault>{fault}</Fault>
                  {items.map((one) => (
                    <Usage title={one.name} note={trendOf(one)} {...one} />
                  ))}
                </>
              )}
            </Shown>
          </Card>
        </>
      )}
      <Answers />
    </div>
  )
}
