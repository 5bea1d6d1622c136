import type {VNode} from 'preact'
import type {AgentData, ShadowData, ShadowRow} from '../page-data'
import {useLoaded} from './api'
import {Badge, Card, Fault, Quiet, Shown, Table} from './parts'
import {counted, span} from './words'

function Listeners({of}: {of: AgentData['listeners']}): VNode {
  const rows = of.map(({title, bind, port, tls, connections}) => [
    title,
    port === undefined ? <Badge tone="critical">not listening</Badge> : `${bind || 'all addresses'}, port ${port}`,
    tls ? 'yes' : 'no',
    connections,
  ])
  return <Table heads={['Listener', 'On', 'TLS', 'Connections']} rows={rows} />
}

function Senders({of}: {of: AgentData['queues']}): VNode {
  if (of.length === 0) return <Quiet>The settings name no server for passive results.</Quiet>
  const rows = of.map(({title, target, host, waiting, fault}) => [
    `${title} ${target}`,
    host ?? 'no longer in the settings',
    counted(waiting, 'result'),
    fault ? (
      <>
        <Badge tone="critical">failing</Badge> <span class="text">{fault}</span>
      </>
    ) : (
      'none'
    ),
  ])
  return <Table heads={['Sender', 'To', 'Waiting', 'Fault']} rows={rows} />
}

function Differences({row: {differences, reason}}: {row: ShadowRow}): VNode {
  return (
    <>
      {differences.map(({kind, label, old, ours}) => (
        <div class="text">
          {kind}
          {label && (
            <>
              {' '}
              of <code>{label}</code>
            </>
          )}
          : <code>{old || 'none'}</code> there, <code>{ours || 'none'}</code> here
        </div>
      ))}
      {reason && <small class="quiet">{reason}</small>}
    </>
  )
}

function Shadow({of: {agent, updated, same, skipped, differing}}: {of: ShadowData}): VNode {
  const rows = differing.map((row) => [
    <code>{row.request}</code>,
    `${row.differed} of ${counted(row.runs, 'run')}`,
    <Differences row={row} />,
  ])
  return (
    <>
      <p>
        Against the old agent at {agent}, until {new Date(updated).toLocaleString()}:{' '}
        {counted(differing.length, 'request')} with differences, {same} the same, {skipped} not compared.
      </p>
      {rows.length > 0 && <Table heads={['Request', 'Differed in', 'What differs']} rows={rows} />}
    </>
  )
}

export function AgentView(): VNode {
  return (
    <Shown of={useLoaded<AgentData>('page/agent', true)}>
      {({version, runningSeconds, release, listeners, queues, risks, shadow}) => (
        <div class="stack">
          <Card
            title="Listeners"
            aside={`nscheck ${version}${release ? `, answering as ${release}` : ''} · running for ${span(runningSeconds)}`}
          >
            <Listeners of={listeners} />
          </Card>
          <Card title="Senders">
            <Senders of={queues} />
          </Card>
          <Card title="Risks">
            {risks.length === 0 ? (
              <Quiet>None found.</Quiet>
            ) : (
              <Table
                heads={['Of', 'Risk', 'Remedy']}
                rows={risks.map(({subject, detail, remedy}) => [
                  <Badge tone="warning">{subject}</Badge>,
                  detail,
                  <span class="text">{remedy}</span>,
                ])}
              />
            )}
          </Card>
          <Card title="Shadow mode">
            <Fault>{shadow.fault}</Fault>
            {shadow.items.map((one) => (
              <Shadow of={one} />
            ))}
            {shadow.items.length === 0 && !shadow.fault && (
              <Quiet>
                No shadow has run here. <code>nscheck serve --shadow</code> holds each answer against that of the old
                agent.
              </Quiet>
            )}
          </Card>
        </div>
      )}
    </Shown>
  )
}
