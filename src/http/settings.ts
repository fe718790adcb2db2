import { invalidOption } from '../errors.js'
import { isHttp } from '../json/uri.js'
import { isArray } from '../json/value.js'
import { type ResolvedLimits, resolveLimits } from '../limits.js'
import { nonNegativeOption, objectOption } from '../option-values.js'
import type { HttpOptions } from './options.js'
import { resolveUrl } from './url.js'

export interface CacheSettings {
  readonly maxEntries: number
  readonly maxBytes: number
  readonly defaultTtl: number
}

export interface RetrySettings {
  readonly limit: number
  readonly delay: number
  readonly maxDelay: number
  readonly statuses: readonly number[]
}

/** The options, checked and with their defaults. */
export interface HttpSettings {
  readonly baseUrl: string | undefined
  readonly trustedOrigins: ReadonlySet<string>
  readonly cache: CacheSettings
  readonly timeout: number
  readonly maxConnections: number
  readonly retry: RetrySettings
  readonly limits: ResolvedLimits
}

export function resolveSettings(options: HttpOptions): HttpSettings {
  checkFunctions(options)
  const timeout = nonNegativeOption('timeout', options.timeout, 30_000)
  if (timeout === 0) throw invalidOption('timeout must be more than 0', 'Give Infinity for no timeout.')
  return {
    baseUrl: options.baseUrl === undefined ? pageUrl() : httpUrl('baseUrl', options.baseUrl, pageUrl()),
    trustedOrigins: trustedOrigins(options),
    cache: cacheSettings(options),
    timeout,
    maxConnections: maxConnections(options),
    retry: retrySettings(options),
    limits: resolveLimits(options.limits),
  }
}

function checkFunctions(options: HttpOptions): void {
  for (const name of ['allow', 'fetch', 'lookup', 'proxy'] as const) {
    if (options[name] !== undefined && typeof options[name] !== 'function') {
      throw invalidOption(`${name} must be a function`)
    }
  }
  const { middleware = [], dispatcher, fetch } = options
  if (!isArray(middleware) || middleware.some((step) => typeof step !== 'function')) {
    throw invalidOption('middleware must be an array of functions (request, next) => response')
  }
  if (options.proxy !== undefined && (fetch ?? dispatcher) !== undefined) {
    throw invalidOption('proxy cannot be used with fetch or dispatcher', 'Have that one use the proxy.')
  }
  if (dispatcher === undefined) return
  if (typeof dispatcher?.dispatch !== 'function') {
    throw invalidOption('dispatcher must be an undici Dispatcher')
  }
  if (fetch !== undefined) throw invalidOption('Give fetch or dispatcher, not both')
}

function maxConnections(options: HttpOptions): number {
  const count = nonNegativeOption('maxConnections', options.maxConnections, 64)
  if (count >= 1 && Math.floor(count) === count) return count
  throw invalidOption('maxConnections must be a whole number above 0', 'Give Infinity for no bound.')
}

function trustedOrigins({ baseUrl, apiRoot, trustedOrigins = [], headers }: HttpOptions): Set<string> {
  if (!isArray(trustedOrigins)) throw invalidOption('trustedOrigins must be an array of origins')
  const urls = trustedOrigins.map((origin) => httpUrl('Each of trustedOrigins', origin))
  if (urls.some((url) => url.includes('*'))) {
    throw invalidOption('trustedOrigins takes no wildcards', 'List each origin.')
  }
  const base = baseUrl === undefined ? undefined : httpUrl('baseUrl', baseUrl, pageUrl())
  if (base !== undefined) urls.push(base)
  if (apiRoot !== undefined) urls.push(httpUrl('apiRoot', apiRoot, base ?? pageUrl()))
  if (headers !== undefined && urls.length === 0) {
    throw invalidOption(
      'headers are sent only to trusted origins, and there are none',
      'Give baseUrl, apiRoot or trustedOrigins as well.',
    )
  }
  return new Set(urls.map((url) => new URL(url).origin))
}

function cacheSettings({ cache = true }: HttpOptions): CacheSettings {
  if (cache === false) return { maxEntries: 0, maxBytes: 0, defaultTtl: 0 }
  const given = objectOption('cache', cache === true ? {} : cache, ['maxEntries', 'maxBytes', 'defaultTtl'])
  return {
    maxEntries: nonNegativeOption('cache.maxEntries', given.maxEntries, 1000),
    maxBytes: nonNegativeOption('cache.maxBytes', given.maxBytes, 32 * 1024 * 1024),
    defaultTtl: nonNegativeOption('cache.defaultTtl', given.defaultTtl, 0),
  }
}

function retrySettings({ retry = {} }: HttpOptions): RetrySettings {
  const stated = retry === false || typeof retry === 'number' ? { limit: Number(retry) } : retry
  const given = objectOption('retry', stated, ['limit', 'delay', 'maxDelay', 'statuses'])
  const { statuses = [408, 429, 502, 503, 504] } = given
  if (!isArray(statuses) || !statuses.every(Number.isInteger)) {
    throw invalidOption('retry.statuses must be an array of status codes')
  }
  return {
    limit: nonNegativeOption('retry.limit', given.limit, 2),
    delay: nonNegativeOption('retry.delay', given.delay, 200),
    maxDelay: nonNegativeOption('retry.maxDelay', given.maxDelay, 10_000),
    statuses: statuses.map(Number),
  }
}

function httpUrl(name: string, value: string | URL, base?: string): string {
  const url = resolveUrl(String(value), base)
  if (url !== undefined && isHttp(url)) return url
  throw invalidOption(`${name} must be an absolute http(s) URL, not "${String(value)}"`)
}

function pageUrl(): string | undefined {
  return globalThis.location?.href
}
