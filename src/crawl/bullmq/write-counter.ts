import { randomUUID } from 'node:crypto'
import type { Redis } from 'ioredis'
import { HypernavError } from '../../errors.js'

// KEYS: the counters, and the hash to write to. ARGV: the worker, its confirmed number, its new one, a field, a value.
const COUNT = `
  local stored = tonumber(redis.call('HGET', KEYS[1], ARGV[1]) or 0)
  if stored < tonumber(ARGV[2]) then return stored end
  redis.call('HSET', KEYS[1], ARGV[1], ARGV[3])
  if ARGV[4] then redis.call('HSET', KEYS[2], ARGV[4], ARGV[5]) end
  return stored`

/**
 * Numbers a worker's writes, in Redis. ioredis reconnects without a word, so a number that has gone or gone back is the
 * only sign that Redis was flushed, or has restarted empty or from an older snapshot.
 */
export class WriteCounter {
  readonly #redis: Redis
  readonly #key: string
  readonly #name: string
  readonly #worker = randomUUID()
  #sent = 0
  #confirmed = 0

  constructor(redis: Redis, key: string, name: string) {
    this.#redis = redis
    this.#key = key
    this.#name = name
  }

  /** Throws if earlier writes are lost. Otherwise it sets the field of a hash, if one is given, in the same step. */
  async count(write?: { key: string; field: string; value: string }): Promise<void> {
    const number = ++this.#sent
    const keys = [this.#key, write?.key ?? this.#key]
    const entry = write === undefined ? [] : [write.field, write.value]
    const stored = await this.#redis.eval(COUNT, 2, ...keys, this.#worker, this.#confirmed, number, ...entry)
    if (Number(stored) < this.#confirmed) throw lostData(this.#name)
    this.#confirmed = number
  }

  async leave(): Promise<void> {
    await this.#redis.hdel(this.#key, this.#worker)
  }
}

export function lostData(name: string): HypernavError {
  return new HypernavError('frontier', `Redis has lost data of the crawl "${name}"`, {
    advice:
      'It was restarted or flushed, or it evicts keys. Join the files of the workers and use --resume without --redis, or start again under another name.',
  })
}
