import type { ClientFlags } from '../navigation/client-flags.js'

/** The parsed options of `hypernav crawl`. */
export interface CrawlFlags extends ClientFlags {
  readonly out?: string
  readonly resume?: boolean
  readonly overwrite?: boolean
  readonly report?: string
  readonly junit?: string
  readonly data?: boolean
  readonly concurrency?: number
  readonly rate?: number
  readonly maxDepth?: number
  readonly maxResources?: number
  readonly rel?: readonly string[]
  readonly infer: boolean
  readonly input?: readonly string[]
  readonly sample?: number
  readonly include?: readonly string[]
  readonly exclude?: readonly string[]
  readonly minCoverage?: number
  readonly requireSchema?: boolean
  readonly origin?: readonly string[]
  readonly redis?: string
  readonly name?: string
  /** In seconds. */
  readonly lease?: number
}
