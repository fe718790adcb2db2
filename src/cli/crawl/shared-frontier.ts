import type { BullMqFrontier } from '../../crawl/bullmq/index.js'
import { invalidOption, messageOf } from '../../errors.js'
import { member } from '../../json/value.js'
import type { CrawlFlags } from './crawl-flags.js'

/** The frontier that the flags name; undefined for a crawl in one process. */
export async function sharedFrontier({
  redis: url,
  name,
  lease,
}: CrawlFlags): Promise<BullMqFrontier | undefined> {
  if (url === undefined) {
    if (name === undefined && lease === undefined) return undefined
    throw invalidOption(`${name === undefined ? '--lease' : '--name'} needs --redis <url>`)
  }
  if (name === undefined)
    throw invalidOption('--redis needs --name <name>', 'Workers that give the same name share a crawl.')
  const bullmq = await import('../../crawl/bullmq/index.js').catch((error: unknown) => {
    const isMissing =
      member(error, 'code') === 'ERR_MODULE_NOT_FOUND' && /'(?:bullmq|ioredis)'/.test(messageOf(error))
    throw isMissing
      ? invalidOption('--redis needs two more packages', 'Run: npm install bullmq ioredis')
      : error
  })
  return new bullmq.BullMqFrontier({
    url,
    name,
    lease: lease === undefined ? undefined : Math.round(lease * 1000),
  })
}
