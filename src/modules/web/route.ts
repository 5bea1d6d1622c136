import type {HttpAnswer} from '../../agent/http'
import type {Surroundings} from '../../agent/remote-call'
import type {Reply} from '../../agent/reply'
import type {Door, Visitor} from './door'
import type {Readings} from './readings'
import type {WebRequest} from './request'
import type {WebSettings} from './settings'

/** A request, with all that a route answers from. */
export interface OpenCall {
  readonly request: WebRequest
  /** What the `:name` parts of the route's path took, decoded. */
  readonly parts: readonly string[]
  /** `https://host:port/api/v1`, in the version that was asked for. */
  readonly api: string
  readonly settings: WebSettings
  readonly surroundings: Surroundings
  readonly door: Door
  readonly readings: Readings
  complain(this: void, problem: string): void
}

/** One whose caller is known. */
export interface Call extends OpenCall, Visitor {}

type Answering<Given> = (call: Given) => HttpAnswer | Promise<HttpAnswer | Reply<HttpAnswer>>

export type Route = {
  /** `/api/vN` stands for both versions, and `:name` for any one part. */
  readonly path: string
  /** By default GET alone. */
  readonly methods?: readonly string[]
} & (
  | {/** Any one of these privileges will do. */ readonly needs: readonly string[]; readonly answer: Answering<Call>}
  | {readonly needs?: undefined; readonly answer: Answering<OpenCall>}
)

export const guarded = (path: string, needs: string, answer: Answering<Call>, methods?: readonly string[]): Route => ({
  path,
  needs: needs.split(' '),
  answer,
  methods,
})

/** For any allowed host. */
export const open = (path: string, answer: Answering<OpenCall>, methods?: readonly string[]): Route => ({
  path,
  answer,
  methods,
})
