import { invalidOption } from './errors.js'
import { checkNonNegative } from './option-values.js'

/** Bounds on what a server or schema can make hypernav do. */
export interface Limits {
  /** The size of one body after decompression. Default: 64 MiB. */
  readonly maxBodyBytes: number
  /** How deeply a body or schema may nest. Default: 512. */
  readonly maxDepth: number
  /** Redirects followed for one request. Default: 10. */
  readonly maxRedirects: number
  /** Documents loaded to compile one schema. Default: 1,000. */
  readonly maxSchemaDocuments: number
  /** Errors reported for one value; a warning says when there are more. Default: 100. */
  readonly maxErrors: number
  /** Subschemas applied in one evaluation. Default: 10,000,000. */
  readonly maxSteps: number
  /** Documents in one object graph. Default: 1,000. */
  readonly maxGraphDocuments: number
  /** Links in one document; it also bounds their length in all. Default: 500,000. */
  readonly maxLinks?: number
  /** Characters in a URL that is expanded from a template. Default: 1,000,000. */
  readonly maxUrlLength?: number
}

/** Limits with every default filled in. */
export type ResolvedLimits = Required<Limits>

export const DEFAULT_LIMITS: ResolvedLimits = Object.freeze({
  maxBodyBytes: 64 * 1024 * 1024,
  maxDepth: 512,
  maxRedirects: 10,
  maxSchemaDocuments: 1000,
  maxErrors: 100,
  maxSteps: 10_000_000,
  maxGraphDocuments: 1000,
  maxLinks: 500_000,
  maxUrlLength: 1_000_000,
})

/** The defaults, overridden by the limits that the caller gave. */
export function resolveLimits(given?: Partial<Limits>): ResolvedLimits {
  if (given === undefined) return DEFAULT_LIMITS
  const stated = Object.entries(given).filter(([, value]) => value !== undefined)
  for (const [name, value] of stated) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name)) {
      const known = Object.keys(DEFAULT_LIMITS).join(', ')
      throw invalidOption(`There is no limit "${name}"`, `The limits are: ${known}.`)
    }
    checkNonNegative(`limits.${name}`, value)
  }
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(stated) }
}
