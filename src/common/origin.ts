/** `https://host:port`, with an IPv6 address in brackets. */
export const originOf = (host: string, port: number | undefined, isTls: boolean): string =>
  `${isTls ? 'https' : 'http'}://${host.includes(':') ? `[${host}]` : host}:${port}`
