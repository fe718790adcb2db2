import { BullMqFrontier } from '../../crawl/bullmq/index.js'
import { importPeers } from '../../crawl/bullmq/peers.js'
import { invalidOption } from '../../errors.js'
import type { CrawlFlags } from './crawl-flags.js'

/** The frontier that the flags name; undefined for a crawl in one process. */
export async function sharedFrontier(flags: CrawlFlags): Promise<BullMqFrontier | undefined> {
  const { redis: url, name, lease } = flags
  if (url === undefined) {
    if (name === undefined && lease === undefined) return undefined
    throw invalidOption(`${name === undefined ? '--lease' : '--name'} needs --redis <url>`)
  }
  if (name === undefined)
    throw invalidOption('--redis needs --name <name>', 'Workers that give the same name share a crawl.')
  if (lease !== undefined && !(lease >= 0.1 && lease <= 86_400))
    throw invalidOption(`--lease must be from 0.1 to 86400 seconds, not ${lease}`)
  // Now, so that no file is opened for a crawl that cannot start.
  await importPeers()
  return new BullMqFrontier({ url, name, lease: lease && Math.round(lease * 1000) })
}
