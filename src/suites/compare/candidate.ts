import type {ListenerSettings} from '../../agent/listener-settings'
import {configuredRuntime} from '../../assembly/configured-runtime'
import type {CommandLine} from '../../checks/framework/check'
import {Deadline} from '../../common/deadline'
import {type TextCodec, textCodec} from '../../common/decode'
import {type LoadedSettings, withoutLua} from '../../config/settings'
import {nrpeOf} from '../../modules/nrpe/settings'
import type {Result} from '../../output/result'
import {poolIsolation} from '../../runner/pool-isolation'
import {runCheck} from '../../runner/run-check'
import {localRuntime} from '../../runner/runtime'
import type {WorkerPool} from '../../runner/worker-pool'
import {type Surveyor, surveyor} from './survey'

/** nscheck under one set of settings. */
export interface Candidate {
  readonly loaded: LoadedSettings
  readonly codec: TextCodec
  readonly survey: Surveyor
  /** Only for a line in which the survey found no hazard. */
  run(line: CommandLine, seconds: number): Promise<Result>
}

/** `listener` has the settings of the one that would answer. */
export async function candidateOf(
  loaded: LoadedSettings,
  pool: WorkerPool,
  listener: Pick<ListenerSettings, 'encoding' | 'performanceData'> = nrpeOf(loaded.settings),
): Promise<Candidate> {
  const {checks} = loaded.settings
  const base = localRuntime(checks)
  const runtime = configuredRuntime(
    withoutLua(loaded),
    {},
    {...base, isolation: poolIsolation(pool, base.host, checks)},
  )
  return {
    loaded,
    codec: await textCodec(listener.encoding),
    survey: await surveyor(loaded, runtime),
    async run({command, args}, seconds) {
      const result = await runCheck({command, args, deadline: new Deadline(seconds)}, runtime)
      return listener.performanceData ? result : {...result, metrics: []}
    },
  }
}
