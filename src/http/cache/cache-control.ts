import { HeaderReader } from '../header-reader.js'

/** The directives that matter to a private cache. Durations are in milliseconds. */
interface CacheControl {
  readonly noStore: boolean
  readonly noCache: boolean
  readonly mustRevalidate: boolean
  readonly mustUnderstand: boolean
  readonly maxAge: number | undefined
  readonly minFresh: number | undefined
  readonly staleWhileRevalidate: number
  readonly staleIfError: number
}

export function parseCacheControl(value: string): CacheControl {
  const directives = new Map<string, string>()
  const reader = new HeaderReader(value)
  do {
    // Some servers separate directives with semicolons.
    const [name, argument] = reader.pair(',;')
    if (!directives.has(name)) directives.set(name, argument)
  } while (reader.take(',') || reader.take(';'))

  // RFC 9111, section 4.2.1: a lifetime that cannot be read counts as over.
  const duration = (name: string): number | undefined =>
    directives.has(name) ? (parseSeconds(directives.get(name)) ?? 0) : undefined
  return {
    noStore: directives.has('no-store'),
    noCache: directives.has('no-cache'),
    mustRevalidate: directives.has('must-revalidate'),
    mustUnderstand: directives.has('must-understand'),
    maxAge: duration('max-age'),
    minFresh: duration('min-fresh'),
    staleWhileRevalidate: duration('stale-while-revalidate') ?? 0,
    staleIfError: duration('stale-if-error') ?? 0,
  }
}

/** Delta-seconds (RFC 9111, section 1.2.2) as milliseconds. */
export function parseSeconds(text: string | undefined): number | undefined {
  return text !== undefined && /^\d+$/.test(text) ? Math.min(Number(text), 2 ** 31) * 1000 : undefined
}
