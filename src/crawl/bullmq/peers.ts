import type { Queue, Worker } from 'bullmq'
import type { Redis } from 'ioredis'
import { HypernavError } from '../../errors.js'

/** What is used of the optional peer dependencies. */
export interface Peers {
  readonly Queue: typeof Queue
  readonly Worker: typeof Worker
  readonly Redis: typeof Redis
}

export async function importPeers(): Promise<Peers> {
  try {
    const { Queue, Worker } = await import('bullmq')
    const { Redis } = await import('ioredis')
    return { Queue, Worker, Redis }
  } catch (cause) {
    const summary = 'A shared crawl needs the packages bullmq and ioredis, which cannot be loaded'
    throw new HypernavError('missing-dependency', summary, {
      advice: 'Install them with `npm install bullmq ioredis`.',
      cause,
    })
  }
}
