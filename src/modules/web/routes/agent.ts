// What the agent says of itself and its modules.
import type {HttpAnswer} from '../../../agent/http'
import type {ModuleState} from '../../../agent/insight'
import {versionAndDate} from '../../../common/package'
import {HttpError, json} from '../answers'
import {parameter} from '../request'
import {type Call, guarded, open, type Route} from '../route'

const linksTo = (base: string, names: readonly string[]): object =>
  Object.fromEntries(names.map((name) => [`${name}_url`, `${base}/${name}`]))

function moduleJson({name, gives, isOn}: ModuleState, api: string, verbs: readonly string[]): object {
  const description = gives.replace(/\[(`.*?`|[^\]]*)\]\([^)]*\)/g, '$1').replaceAll('`', '')
  const links = linksTo(`${api}/modules/${name}/commands`, verbs)
  return {name, id: name, title: name, description, loaded: isOn, enabled: isOn, metadata: {}, ...links}
}

function listModules({request, api, surroundings}: Call): HttpAnswer {
  const modules = surroundings.insight.modules().filter(({isOn}) => isOn || parameter(request, 'all') === 'true')
  return json(
    modules.map((one) => ({...moduleJson(one, api, ['load', 'unload']), module_url: `${api}/modules/${one.name}/`})),
  )
}

function describeModule({parts: [name = ''], api, surroundings}: Call): HttpAnswer {
  if (!/^[\w-]{1,100}$/.test(name)) throw new HttpError(400, 'Invalid module name')
  const module = surroundings.insight.modules().find((one) => one.name.toLowerCase() === name.toLowerCase())
  if (!module) throw new HttpError(404, `Module not found: ${name}`)
  return json(moduleJson(module, api, ['load', 'unload', 'enable', 'disable']))
}

export const AGENT_ROUTES: readonly Route[] = [
  guarded('/api', 'public', ({request: {origin}}) =>
    json({current_api: `${origin}/api/v2`, legacy_api: `${origin}/api/v1`, beta_api: `${origin}/api/v2`}),
  ),
  guarded('/api/vN', 'public', ({api}) =>
    json(linksTo(api, ['scripts', 'modules', 'queries', 'logs', 'info', 'aliases', 'settings'])),
  ),
  // Scripts tell the API by this name.
  guarded('/api/vN/info', 'info.get', ({api}) =>
    json({name: 'NSClient++', agent: 'nscheck', version: versionAndDate(), version_url: `${api}/info/version`}),
  ),
  guarded('/api/vN/info/version', 'info.get.version', () => json({version: versionAndDate()})),
  guarded('/api/vN/modules', 'modules.list', listModules),
  guarded('/api/vN/modules/:name', 'modules.get', describeModule),
  open('/core/isalive', () => json({status: 'ok'}), ['GET', 'HEAD']),
]
