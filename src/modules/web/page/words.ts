const SIZES = ['B', 'KB', 'MB', 'GB', 'TB', 'PB']
const SPANS = [
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
] as const

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`

export function size(bytes: number): string {
  const power = Math.min(SIZES.length - 1, Math.max(0, Math.floor(Math.log2(Math.abs(bytes)) / 10)))
  const amount = bytes / 1024 ** power
  return `${amount.toFixed(power > 0 && Math.abs(amount) < 100 ? 1 : 0)} ${SIZES[power]}`
}

/** In the largest unit of which there are two. */
export function span(seconds: number): string {
  const [unit, length] = SPANS.find(([, one]) => seconds >= 2 * one) ?? ['second', 1]
  return counted(Math.floor(seconds / length), unit)
}
