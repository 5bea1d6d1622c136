import type {CommandLine, Context} from '../checks/framework/check'
import {findCheck} from '../checks/registry'
import {CheckError} from '../common/errors'
import {unshield} from '../common/shielded'
import {moduleAdvice} from '../config/modules'
import {maskText} from '../config/secrets'
import type {CommandDefinition, LoadedSettings} from '../config/settings'
import type {LuaSurroundings} from '../external/lua/script'
import type {LuaScripts} from '../external/lua/scripts'
import {CRITICAL, OK, plainResult, type Result} from '../output/result'
import {defuse} from '../output/text'
import {expandLine} from './alias-line'
import {definitionPlan} from './definition-plans'
import type {Catalogue, CommandRunner} from './module-commands'
import {MOST_NESTING, unknownCommand} from './prepare'
import type {DefinedCommands, FoundCommand, NamedCommand} from './runtime'

export interface ListedCommand extends NamedCommand {
  /** `agent` is for the commands that a module brings, such as LuaReload. */
  readonly kind: CommandDefinition['kind'] | 'agent' | 'lua'
  /** What it runs, with passwords masked. */
  readonly definition: string
  /** A file and line, or `stock`. */
  readonly origin: string
}

export interface CommandOptions {
  /** Takes what Lua scripts log. */
  readonly log?: LuaSurroundings['log']
  /** Further names to suggest for an unknown one. */
  readonly otherNames?: readonly string[]
  /** For a process that ends after one call, and so cannot keep a change for a later writeConf. */
  readonly writesAtOnce?: boolean
  /** Called before a script or a Lua command runs. */
  readonly beforeScript?: () => void
}

/** Lua scripts of the NSC.ini age may have taken a name that the modern checks took later. */
const LATER_NAME = /_|^CheckLogFile$/

/** Aliases, scripts, proxied commands, Lua commands and those that modules add, by name. */
export class ConfiguredCommands implements DefinedCommands {
  private readonly definitions: ReadonlyMap<string, CommandDefinition>
  /** Each with the name of its module. */
  private readonly moduleCommands: readonly [string, string][]
  private luaScripts?: Promise<LuaScripts>
  /** By the name of the module. */
  private readonly runners = new Map<string, Promise<CommandRunner>>()

  /** `runWhileLoading` runs a command for a Lua script that is loading, and so must not wait for Lua. */
  constructor(
    private readonly loaded: LoadedSettings,
    private readonly catalogue: Catalogue,
    private readonly options: CommandOptions,
    private readonly runWhileLoading: LuaSurroundings['run'],
  ) {
    this.definitions = new Map(loaded.settings.commands.map((one) => [one.name.toLowerCase(), one]))
    const added = catalogue.modules.flatMap(
      ({name: module, commands}) => commands?.names.map((name): [string, string] => [name, module]) ?? [],
    )
    this.moduleCommands = [['LuaReload', 'LUAScript'], ...added]
  }

  async find(line: CommandLine): Promise<FoundCommand | undefined> {
    const {command} = line
    const args = line.args.map(unshield)
    const builtIn = findCheck(command)
    const definition = this.definitionOf(command)
    const standsFor = definition?.origin === 'stock' ? builtIn : undefined
    const givesWay = standsFor !== undefined && args.length > 0
    const defined = (): FoundCommand | undefined =>
      definition && !givesWay
        ? {
            name: definition.name,
            module: standsFor?.module ?? definition.module,
            isStandIn: standsFor !== undefined,
            plan: definitionPlan(definition, line.args, this.loaded.settings, this.options.beforeScript),
          }
        : undefined
    if (definition && definition.origin !== 'stock') return defined()

    const [name, module] = this.moduleCommand(command) ?? []
    if (name && this.isOn(module!))
      return {
        name,
        module: module!,
        plan: {
          understood: () => [['module', module!]],
          run: (context) => this.runModuleCommand(name, module!, args, context),
        },
      }
    const script = builtIn && !LATER_NAME.test(builtIn.name) ? undefined : (await this.lua())?.providing(command)
    const [missing] = this.loaded.document?.missingIncludes ?? []
    if (!script && definition && !builtIn && missing)
      throw new CheckError(`The stock ${definition.name} is not run, as a missing include may define it: ${missing}`)
    if (!script) return defined()
    return {
      name: command.toLowerCase(),
      module: 'LUAScript',
      plan: {understood: () => [['lua', script.path]], run: (context) => script.run({command, args}, context)},
    }
  }

  async unknown(name: string): Promise<Error> {
    const needed = this.definitions.get(name.toLowerCase())?.module ?? this.moduleCommand(name)?.[1]
    const module = this.catalogue.modules.find((one) => one.name === needed)
    if (module)
      return new CheckError(
        `Unknown command(s): ${name} (it needs ${moduleAdvice(module, this.loaded.settings.dialect)})`,
      )
    const [fault] = (await this.lua())?.faults ?? []
    if (fault) return new CheckError(`Unknown command(s): ${name} (a Lua script did not load: ${fault})`)
    const [missing] = this.loaded.document?.missingIncludes ?? []
    if (missing) return new CheckError(`Unknown command(s): ${name} (an include is missing: ${missing})`)
    return unknownCommand(name, [...(await this.list()).map((one) => one.name), ...(this.options.otherNames ?? [])])
  }

  timeLimit(name: string, depth = 0): number | undefined {
    const definition = depth > MOST_NESTING ? undefined : this.definitionOf(name)
    if (definition?.kind === 'alias')
      return this.timeLimit(expandLine(definition.line, [], this.loaded.settings).command, depth + 1)
    return definition?.kind === 'nrpe'
      ? definition.call.timeoutSeconds
      : definition?.kind === 'script'
        ? definition.timeoutSeconds
        : undefined
  }

  /** All that can be called besides the built-in checks. This loads the Lua scripts. */
  async list(): Promise<ListedCommand[]> {
    const {settings} = this.loaded
    const secrets = settings.secrets
    const lua = (await this.lua())?.list() ?? []
    return [
      ...settings.commands
        .filter(({module}) => this.isOn(module))
        .map(({name, module, kind, line, origin}) => ({
          name,
          module,
          kind,
          definition: maskText(line, secrets),
          origin,
        })),
      ...lua.map(({name, path}) => ({name, module: 'LUAScript', kind: 'lua', definition: path, origin: path}) as const),
      ...this.moduleCommands
        .filter(([, module]) => this.isOn(module) && (module !== 'LUAScript' || settings.luaScripts.length > 0))
        .map(([name, module]) => ({name, module, kind: 'agent', definition: module, origin: 'stock'}) as const),
    ]
  }

  /** The Lua scripts, which are run on the first call of this. */
  lua(): Promise<LuaScripts> | undefined {
    const {settings, document} = this.loaded
    if (!document || settings.luaScripts.length === 0) return undefined
    return (this.luaScripts ??= import('../external/lua/scripts').then(async ({LuaScripts}) => {
      const {log = () => undefined, beforeScript} = this.options
      beforeScript?.()
      const scripts = new LuaScripts(settings.luaScripts, {document, log, run: this.runWhileLoading})
      await scripts.load()
      return scripts
    }))
  }

  /** Ends the Lua states, once their running calls have ended. */
  close(): void {
    void this.luaScripts?.then((scripts) => scripts.close())
  }

  private isOn(module: string): boolean {
    return this.loaded.settings.modules.includes(module)
  }

  private definitionOf(name: string): CommandDefinition | undefined {
    const definition = this.definitions.get(name.toLowerCase())
    return definition && this.isOn(definition.module) ? definition : undefined
  }

  private moduleCommand(name: string): [string, string] | undefined {
    return this.moduleCommands.find(([one]) => one.toLowerCase() === name.toLowerCase())
  }

  private async runModuleCommand(
    name: string,
    module: string,
    args: readonly string[],
    context: Context,
  ): Promise<Result> {
    if (name === 'LuaReload') return this.reloadLua()
    const {
      loaded,
      options,
      runners,
      catalogue: {modules, inspect},
    } = this
    const {commands} = modules.find((one) => one.name === module)!
    if (!runners.has(module))
      runners.set(module, commands!.open({loaded, inspect, isOneShot: options.writesAtOnce ?? false}))
    return (await runners.get(module)!).run(name, args, context)
  }

  private async reloadLua(): Promise<Result> {
    const hasRun = this.luaScripts !== undefined
    const scripts = await this.lua()
    if (hasRun) await scripts?.load()
    const [fault] = scripts?.faults ?? []
    return fault
      ? plainResult(CRITICAL, defuse(`Exception when reloading script: ${fault}`))
      : plainResult(OK, 'LUA scripts Reloaded...')
  }
}
