import {type HttpAnswer, textAnswer} from '../../agent/http'

/** Ends a request with a plain text, which Icinga's plugin shows as the reason of an UNKNOWN. */
export class HttpError extends Error {
  /** @param forLog all that is known, where that is more than a caller may learn */
  constructor(
    readonly code: number,
    message: string,
    readonly forLog?: string,
  ) {
    super(message)
  }

  get answer(): HttpAnswer {
    return textAnswer(this.code, this.message)
  }
}

export const forbidden = (reason: string, forLog = reason): HttpError =>
  new HttpError(403, `403 You're not allowed: ${reason}`, forLog)

export const jsonText = (body: string): HttpAnswer => ({code: 200, type: 'application/json', body})

export const json = (value: unknown, headers?: HttpAnswer['headers']): HttpAnswer => ({
  ...jsonText(JSON.stringify(value)),
  headers,
})
