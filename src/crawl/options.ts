import type { RequestOptions } from '../client/options.js'
import { invalidOption } from '../errors.js'
import { preview } from '../json/preview.js'
import { isHttp } from '../json/uri.js'
import { isArray, isObject, isString } from '../json/value.js'
import type { LinkInput } from '../links/link.js'
import { relKeyOf } from '../links/link-description.js'
import type { Frontier } from './frontier.js'

/** The options of `crawl`. */
export interface CrawlOptions extends RequestOptions {
  /** How many resources may be requested, or wait to be consumed, at once. Default: 8. */
  readonly concurrency?: number | undefined
  /** Requests a second to each origin, redirects and retries included. Default: no limit until a 429. */
  readonly rate?: number | undefined
  /** How many links away from the start to go. A next page is one link away. Default: any. */
  readonly maxDepth?: number | undefined
  /** How many visits to make. Default: any. */
  readonly maxResources?: number | undefined
  /** The rels to follow. Default: all. */
  readonly rels?: readonly string[] | undefined
  /** Follow the links that are inferred from the paths of the API, if there is one. Default: true. */
  readonly infer?: boolean | undefined
  /** Values for the links that lack one of that name. An array gives several. */
  readonly input?: LinkInput | undefined
  /** How many resources to visit of each operation or kind. Default: all. */
  readonly sample?: number | undefined
  /** Patterns such as `/apps/*`. Only the paths at or below them are visited, and those on the way there. */
  readonly include?: readonly string[] | undefined
  /** Patterns for the paths at or below which nothing is visited. */
  readonly exclude?: readonly string[] | undefined
  /** Origins to visit beside the start's and the client's trusted ones. They get no credentials. */
  readonly origins?: readonly (string | URL)[] | undefined
  /** Default: 'no-store', so that every visit reaches the server and no body is kept. */
  readonly cache?: RequestOptions['cache']
  /** The queue and the seen set. Default: a new MemoryFrontier. */
  readonly frontier?: Frontier | undefined
}

/** The options, checked and with their defaults. Lists are normalised and sorted. */
export interface CrawlSettings {
  readonly concurrency: number
  readonly rate: number
  readonly maxDepth: number
  readonly maxResources: number
  readonly rels: readonly string[] | undefined
  readonly origins: readonly string[]
  readonly infer: boolean
  readonly input: LinkInput
  readonly sample: number
  readonly include: readonly string[] | undefined
  readonly exclude: readonly string[] | undefined
}

const DEFAULT_CONCURRENCY = 8

export function resolveCrawlSettings(options: CrawlOptions): CrawlSettings {
  const { rate = Infinity, rels, origins = [], infer = true, input = {} } = options
  if (typeof rate !== 'number' || !(rate > 0))
    throw invalidOption(`rate must be a number above 0, not ${preview(rate)}`)
  if (rels !== undefined && !(isArray(rels) && rels.every(isString)))
    throw invalidOption(`rels must be an array of rels, not ${preview(rels)}`)
  if (!isArray(origins)) throw invalidOption(`origins must be an array of origins, not ${preview(origins)}`)
  if (typeof infer !== 'boolean') throw invalidOption(`infer must be true or false, not ${preview(infer)}`)
  if (!isObject(input))
    throw invalidOption(`input must be an object of values by name, not ${preview(input)}`)
  return {
    infer,
    input,
    sample: count('sample', options.sample ?? Infinity, 1),
    include: patterns('include', options.include),
    exclude: patterns('exclude', options.exclude),
    concurrency: count('concurrency', options.concurrency ?? DEFAULT_CONCURRENCY, 1),
    rate,
    maxDepth: count('maxDepth', options.maxDepth ?? Infinity, 0),
    maxResources: count('maxResources', options.maxResources ?? Infinity, 0),
    rels: rels && [...new Set(rels.map(relKeyOf))].sort(),
    origins: [...new Set(origins.map((origin) => toOrigin(String(origin))))].sort(),
  }
}

function count(name: string, value: number, least: number): number {
  if ((Number.isInteger(value) || value === Infinity) && value >= least) return value
  throw invalidOption(`${name} must be a whole number of at least ${least}, not ${preview(value)}`)
}

function patterns(name: string, given: readonly string[] | undefined): string[] | undefined {
  if (given === undefined) return undefined
  if (isArray(given) && given.every((each) => isString(each) && /^[/*][^?#]*$/.test(each)))
    return given.length === 0 ? undefined : [...new Set(given)].sort()
  throw invalidOption(
    `${name} takes patterns for paths, not ${preview(given)}`,
    'Write each as /apps/*, without a host or query.',
  )
}

function toOrigin(url: string): string {
  if (isHttp(url) && URL.canParse(url)) return new URL(url).origin
  throw invalidOption(`"${url}" is not an origin`, 'Write it as https://cdn.shop.example.')
}
