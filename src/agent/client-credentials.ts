import {readFile} from 'node:fs/promises'
import type {ConnectionOptions} from 'node:tls'
import {CheckError, reasonOf} from '../common/errors'

/** The PEM files with which another agent is asked. */
export interface ClientFiles {
  readonly authority?: string
  readonly certificate?: string
  readonly certificateKey?: string
}

const read = async (path?: string): Promise<Buffer | undefined> =>
  path === undefined
    ? undefined
    : readFile(path).catch((error: unknown) =>
        Promise.reject(new CheckError(`Could not read ${path}: ${reasonOf(error)}`)),
      )

export async function clientCredentials(files: ClientFiles): Promise<Pick<ConnectionOptions, 'ca' | 'cert' | 'key'>> {
  const {authority, certificate, certificateKey = certificate} = files
  return {ca: await read(authority), cert: await read(certificate), key: await read(certificateKey)}
}
