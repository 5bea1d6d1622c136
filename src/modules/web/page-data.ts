// What the routes under /api/v2/page give the page. It imports nothing, as the page is built without Node's types.

export type StatusWord = 'CRITICAL' | 'OK' | 'UNKNOWN' | 'WARNING'

export interface Measured<Item> {
  readonly items: readonly Item[]
  /** Why some or all are missing. */
  readonly fault?: string
}

export interface CpuPoint {
  /** Unix milliseconds, at the end of its interval. */
  readonly time: number
  readonly total: number
  readonly kernel: number
}

export interface MemoryFigures {
  readonly type: string
  readonly used: number
  readonly total: number
}

export interface DriveFigures {
  readonly name: string
  readonly used: number
  /** Used plus free, as for df. */
  readonly total: number
  /** Absent while there is too little history. */
  readonly bytesPerDay?: number
  readonly secondsUntilFull?: number
  readonly spanSeconds: number
}

export interface MachineData {
  readonly host: string
  readonly uptimeSeconds: number
  readonly cpu: readonly CpuPoint[]
  readonly memory: Measured<MemoryFigures>
  readonly drives: Measured<DriveFigures>
}

export interface AnswerData {
  readonly command: string
  /** As they would be typed. Absent where they are withheld. */
  readonly args?: string
  readonly status: StatusWord
  readonly message: string
  readonly caller: string
  readonly ageSeconds: number
  readonly runs: number
}

export interface CommandData {
  readonly name: string
  readonly kind: string
  readonly summary: string
}

export interface ReferenceData extends CommandData {
  readonly description?: string
  readonly examples: readonly string[]
  readonly tables: readonly {readonly title: string; readonly rows: readonly (readonly [string, string])[]}[]
}

export interface MetricData {
  readonly label: string
  /** Null for one that is no number. */
  readonly value: number | null
  readonly unit: string
  readonly warning?: number | string
  readonly critical?: number | string
  readonly min?: number
  readonly max?: number
}

export interface ExplanationData {
  readonly understood: readonly {readonly name: string; readonly value: string}[]
  readonly cautions: readonly string[]
  readonly decisions: readonly string[]
  readonly items: readonly {
    readonly item: string
    readonly kept: boolean
    readonly values: Readonly<Record<string, string>>
    readonly status?: StatusWord
    readonly decidedBy?: string
  }[]
  readonly itemsLeftOut: number
}

export interface NrpeData {
  /** Absent where NRPE cannot carry the call. */
  readonly line?: string
  /** What keeps the line from working as it stands. */
  readonly obstacles: readonly string[]
}

/** The members of `--json`, and more. */
export interface TrialData {
  readonly status: StatusWord
  readonly message: string
  readonly notes: readonly string[]
  readonly perfdata: string
  readonly metrics: readonly MetricData[]
  readonly explanation?: ExplanationData
  readonly milliseconds: number
  readonly nrpe: NrpeData
}

export interface ShadowRow {
  readonly request: string
  readonly runs: number
  readonly differed: number
  readonly reason?: string
  readonly differences: readonly {
    readonly kind: string
    readonly label?: string
    readonly old: string
    readonly ours: string
  }[]
}

export interface ShadowData {
  readonly agent: string
  /** ISO 8601. */
  readonly updated: string
  readonly same: number
  readonly skipped: number
  readonly differing: readonly ShadowRow[]
}

export interface AgentData {
  readonly version: string
  readonly runningSeconds: number
  readonly release?: string
  readonly listeners: readonly {
    readonly title: string
    readonly bind: string
    readonly port?: number
    readonly tls: boolean
    readonly connections: number
  }[]
  readonly queues: readonly {
    readonly title: string
    readonly target: string
    readonly host?: string
    readonly waiting: number
    readonly fault?: string
  }[]
  readonly risks: readonly Readonly<Record<'detail' | 'remedy' | 'subject', string>>[]
  /** It has no item where no shadow has run. */
  readonly shadow: Measured<ShadowData>
}
