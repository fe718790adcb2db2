import type { Redis } from 'ioredis'
import { HypernavError, invalidOption, messageOf } from '../../errors.js'
import type { Peers } from './peers.js'

const RECONNECTIONS = 10

export function checkRedisUrl(url: string): string {
  if (/^rediss?:\/\//i.test(url) && URL.canParse(url)) return url
  // The URL is not repeated: if it is malformed, its password cannot be found and left out.
  throw invalidOption('The Redis URL is not valid', 'Write it as redis://host:6379, or rediss:// for TLS.')
}

/** A connection that fails at once if there is no server, and rides out a short break once there has been one. */
export async function connect(peers: Peers, url: string): Promise<Redis> {
  let wasReady = false
  let failure: unknown
  const redis = new peers.Redis(url, {
    lazyConnect: true,
    // As BullMQ demands. Commands fail when the reconnections are used up.
    maxRetriesPerRequest: null,
    retryStrategy: (attempt) => (wasReady && attempt <= RECONNECTIONS ? attempt * 200 : null),
  })
  redis.on('error', (error) => {
    failure = error
  })
  try {
    await redis.connect()
    await redis.ping()
  } catch (error) {
    redis.disconnect()
    throw redisError(url, failure ?? error)
  }
  wasReady = true
  return redis
}

/** The cause is left out, since ioredis keeps the arguments of a failed AUTH on its errors. */
export function redisError(url: string, error: unknown): HypernavError {
  if (error instanceof HypernavError) return error
  const reason = messageOf(error).replace(/\.$/, '') || 'it cannot be reached'
  return new HypernavError('frontier', `Redis at ${new URL(url).host} failed: ${reason}`, {
    advice: 'Check that it is running, and the URL. What the crawl has stored there is kept.',
  })
}
