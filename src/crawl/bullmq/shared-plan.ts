import type { Redis } from 'ioredis'
import { invalidOption } from '../../errors.js'
import { equal } from '../../json/equal.js'
import { preview } from '../../json/preview.js'
import { member } from '../../json/value.js'
import type { Plan } from '../frontier.js'

/** The version of all that is kept in Redis: the keys, the ids and the data of jobs. */
const VERSION = 1
const PARTS = ['start', 'maxDepth', 'rels', 'origins', 'include', 'exclude', 'sample', 'infer'] as const

/** Stores the plan of a new crawl, or checks that it is the plan of the crawl that is there. */
export async function agreeOnPlan(redis: Redis, key: string, name: string, plan: Plan): Promise<void> {
  if (await redis.set(key, JSON.stringify({ version: VERSION, ...plan }), 'NX')) return
  const stored: unknown = JSON.parse((await redis.get(key)) ?? 'null')
  const version = member(stored, 'version')
  if (version !== VERSION) {
    throw invalidOption(
      `The crawl "${name}" is stored in format ${preview(version)}, and this hypernav knows only ${VERSION}`,
      'Run the same version of hypernav on every worker, or choose another name.',
    )
  }
  const part = PARTS.find((each) => !equal(member(stored, each) ?? null, plan[each] ?? null))
  if (part === undefined) return
  const show = (value: unknown): string => (value === undefined ? 'none' : preview(value))
  throw invalidOption(
    `The crawl "${name}" has the ${part} ${show(member(stored, part))}, not ${show(plan[part])}`,
    'Give every worker the same, or choose another name for a new crawl.',
  )
}
