import {serveHttp, textAnswer} from '../../agent/http'
import {replyWith, runForCaller, type Surroundings} from '../../agent/remote-call'
import type {Reply} from '../../agent/reply'
import type {Serve} from '../../agent/service'
import {monotonicMs} from '../../common/deadline'
import {expandLine} from '../../runner/alias-line'
import {releaseBookmarks} from '../../runner/delivery'
import {CONTENT_TYPE, exposition, type Observation} from './exposition'
import type {PrometheusSettings} from './settings'

export function openMetrics(settings: PrometheusSettings, surroundings: Surroundings): Serve {
  const {dialect} = surroundings.settings
  let underWay: Promise<Reply<string>> | undefined

  async function observe([check, line]: readonly [string, string]): Promise<Observation> {
    const start = monotonicMs()
    const result = await runForCaller(expandLine(line, [], {dialect}), settings, surroundings)
    // The checks of one scrape may share a bookmark, and all must end before it is saved.
    releaseBookmarks(result, surroundings.runtime.state)
    return {check, result, seconds: (monotonicMs() - start) / 1000}
  }

  const scrape = (): Promise<Reply<string>> =>
    (underWay ??= Promise.all(Object.entries(settings.checks).map(observe))
      .then(async (seen) =>
        replyWith(
          await exposition(seen),
          seen.map(({result}) => result),
          surroundings,
        ),
      )
      .finally(() => (underWay = undefined)))

  return serveHttp(settings, async ({method, url = ''}) => {
    if (url.split('?')[0] !== '/metrics') return {content: textAnswer(404, 'There is only /metrics.\n')}
    if (method !== 'GET' && method !== 'HEAD') return {content: textAnswer(405, 'Only GET and HEAD are allowed.\n')}
    const {content, settle} = await scrape()
    return {content: {code: 200, type: CONTENT_TYPE, body: content}, settle}
  })
}
