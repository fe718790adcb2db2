import type { Redis } from 'ioredis'
import { invalidOption } from '../../errors.js'
import { equal } from '../../json/equal.js'
import { preview } from '../../json/preview.js'
import { member } from '../../json/value.js'
import { FormerMasks } from '../former-masks.js'
import type { Plan } from '../frontier.js'
import { redisKey } from './shared-queue.js'

/** The version of all that is kept in Redis: the keys, the ids and the data of jobs. */
const VERSION = 1
const PARTS = ['start', 'maxDepth', 'rels', 'origins', 'include', 'exclude', 'sample', 'infer'] as const

/**
 * Stores the plan of a new crawl, or checks that it is the plan of the crawl that is there. If an earlier release began
 * that crawl and masked more of its URLs, it gives those masks. New jobs need them too, or their ids would differ.
 */
export async function agreeOnPlan(redis: Redis, name: string, plan: Plan): Promise<FormerMasks> {
  const key = redisKey(name, 'plan')
  const none = new FormerMasks([])
  if (await redis.set(key, JSON.stringify({ version: VERSION, ...plan }), 'NX')) return none
  const stored: unknown = JSON.parse((await redis.get(key)) ?? 'null')
  const version = member(stored, 'version')
  if (version !== VERSION) {
    throw invalidOption(
      `The crawl "${name}" is stored in format ${preview(version)}, and this hypernav knows only ${VERSION}`,
      'Run the same version of hypernav on every worker, or choose another name.',
    )
  }
  const masks = new FormerMasks(plan.start)
  const maskedStart = plan.start.map((url) => masks.mask(url))
  const isMasked = equal(member(stored, 'start'), maskedStart)
  const expected = isMasked ? { ...plan, start: maskedStart } : plan
  const part = PARTS.find((each) => !equal(member(stored, each) ?? null, expected[each] ?? null))
  if (part === undefined) return isMasked ? masks : none
  const show = (value: unknown): string => (value === undefined ? 'none' : preview(value))
  throw invalidOption(
    `The crawl "${name}" has the ${part} ${show(member(stored, part))}, not ${show(plan[part])}`,
    'Give every worker the same, or choose another name for a new crawl.',
  )
}
