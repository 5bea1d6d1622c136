// The outcome of trying a check.
import type {VNode} from 'preact'
import {useRef, useState} from 'preact/hooks'
import type {ExplanationData, MetricData, NrpeData, TrialData} from '../page-data'
import {Badge, Bar, Card, type Mark, Quiet, Table} from './parts'
import {counted} from './words'

/** The ends of a limit, which may be a Nagios range such as `@10:20`. */
const endsOf = (limit?: number | string): number[] =>
  String(limit ?? '')
    .match(/-?[\d.]+/g)
    ?.map(Number) ?? []

function Gauge({metric: {value, unit, warning, critical, min, max}}: {metric: MetricData}): VNode | null {
  const limits = [...endsOf(warning), ...endsOf(critical)]
  if (value === null || (limits.length === 0 && max === undefined && unit !== '%')) return null
  const low = min ?? Math.min(0, value, ...limits)
  const high = max ?? (unit === '%' ? 100 : Math.max(value, ...limits) * 1.1)
  if (!(high > low)) return null
  const shareOf = (one: number): number => (one - low) / (high - low)
  const marks = (tone: string, limit?: number | string): Mark[] =>
    endsOf(limit).map((end) => ({tone, at: shareOf(end)}))
  return <Bar share={shareOf(value)} marks={[...marks('warning', warning), ...marks('critical', critical)]} />
}

function Metrics({metrics}: {metrics: readonly MetricData[]}): VNode {
  const rows = metrics.map((metric) => {
    const {label, value, unit, warning, critical} = metric
    const inUnit = (figure?: number | string): string => (figure === undefined ? '–' : `${figure}${unit}`)
    return [
      <span class="text">{label}</span>,
      value === null ? 'unknown' : inUnit(value),
      inUnit(warning),
      inUnit(critical),
      <Gauge metric={metric} />,
    ]
  })
  return (
    <div class="metrics">
      <Table heads={['Metric', 'Value', 'Warning', 'Critical', 'Against its limits']} rows={rows} />
    </div>
  )
}

function Explanation({of: {understood, cautions, decisions, items, itemsLeftOut}}: {of: ExplanationData}): VNode {
  const rows = items.map(({item, kept, values, status, decidedBy}) => [
    <span class="text">{item}</span>,
    <code>
      {Object.entries(values)
        .map(([name, value]) => `${name}=${value}`)
        .join(', ')}
    </code>,
    kept ? (
      <>
        {status ? <Badge tone={status} /> : 'counted'} {decidedBy && <code>{decidedBy}</code>}
      </>
    ) : (
      <span class="quiet">left out by the filter</span>
    ),
  ])
  return (
    <Card title="Explanation">
      {cautions.map((text) => (
        <p class="caution">{text}</p>
      ))}
      {decisions.map((text) => (
        <p>{text}</p>
      ))}
      {rows.length > 0 && <Table heads={['Item', 'Values', 'Verdict']} rows={rows} />}
      {itemsLeftOut > 0 && <Quiet>{counted(itemsLeftOut, 'more item')} not shown.</Quiet>}
      <details open={rows.length === 0}>
        <summary>How the arguments were read</summary>
        <dl class="pairs">
          {understood.map(({name, value}) => (
            <>
              <dt>{name}</dt>
              <dd>
                <code>{value}</code>
              </dd>
            </>
          ))}
        </dl>
      </details>
    </Card>
  )
}

function NrpeLine({of: {line, obstacles}}: {of: NrpeData}): VNode {
  const [label, setLabel] = useState('Copy')
  const text = useRef<HTMLPreElement>(null)

  // Over plain HTTP a page has no clipboard.
  async function copy(): Promise<void> {
    getSelection()?.selectAllChildren(text.current!)
    const isCopied = await navigator.clipboard?.writeText(line!).then(
      () => true,
      () => false,
    )
    setLabel(isCopied ? 'Copied' : 'Selected')
  }

  return (
    <Card
      title="For Nagios"
      aside={
        line && (
          <button type="button" onClick={() => void copy()}>
            {label}
          </button>
        )
      }
    >
      {line && <pre ref={text}>{line}</pre>}
      {obstacles.map((one) => (
        <p class="caution">{one}</p>
      ))}
    </Card>
  )
}

export function Trial({
  trial: {status, message, notes, metrics, explanation, milliseconds, nrpe},
}: {
  trial: TrialData
}): VNode {
  return (
    <>
      <Card
        title="Answer"
        aside={
          <>
            {milliseconds} ms <Badge tone={status} />
          </>
        }
      >
        <pre>{[message, ...notes].join('\n')}</pre>
        {metrics.length > 0 && <Metrics metrics={metrics} />}
      </Card>
      {explanation && explanation.understood.length + explanation.items.length > 0 && <Explanation of={explanation} />}
      <NrpeLine of={nrpe} />
    </>
  )
}
