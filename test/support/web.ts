import {once} from 'node:events'
import {request as httpRequest} from 'node:http'
import {request as httpsRequest} from 'node:https'
import {text} from 'node:stream/consumers'
import {startServe} from './programs'
import {settingsFile} from './settings'

export const PASSWORD = 'of-the-admin'
export const ADMIN = {password: PASSWORD}
export const basic = (user, password) => ({
  authorization: `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`,
})

const MODULES = [
  'NRPEServer',
  'WEBServer',
  'CheckHelpers',
  'CheckSystem',
  'CheckDisk',
  'CheckLogFile',
  'CheckExternalScripts',
]

/** An nsclient.ini whose last section is the web server's. */
export const webSettings = (more = '') =>
  `[/modules]\n${MODULES.map((name) => `${name} = enabled\n`).join('')}[/settings/WEB/server]\nport = 0\npassword = ${PASSWORD}\n${more}\n`

/** Asks a web server on loopback. The path is sent as it is written. */
export const webClient = (port, tls = true) =>
  async function ask(path, headers = ADMIN, options = {}) {
    const request = (tls ? httpsRequest : httpRequest)({
      host: '127.0.0.1',
      port,
      path,
      headers,
      agent: false,
      rejectUnauthorized: false,
      ...options,
    })
    const [response] = await once(request.end(), 'response')
    const body = await text(response)
    const isJson = response.headers['content-type'] === 'application/json' && body !== ''
    return {
      code: response.statusCode,
      headers: response.headers,
      body,
      json: isJson ? JSON.parse(body) : undefined,
      said: `${response.statusCode} ${body}`,
    }
  }

/** Starts `nscheck serve` with the web server on a free port of loopback. */
export async function startWeb(t, more = '', {others = {}, args = [], env = {}} = {}) {
  const file = settingsFile(webSettings(more), others)
  const agent = await startServe(t, ['--config', file, ...args], {env})
  const [, url, scheme, port] = await agent.logged(/Web is listening on .*, at ((https?):\S+:(\d+))\//)
  const ask = webClient(Number(port), scheme === 'https')
  /** The status and the text of a query. */
  const query = async (line, headers?) => {
    const {json, said} = await ask(`/query/${line}`, headers)
    return json ? `${json.payload[0].result} ${json.payload[0].lines[0].message}` : said
  }
  return {...agent, nrpePort: agent.port, port: Number(port), url, file, ask, query}
}
