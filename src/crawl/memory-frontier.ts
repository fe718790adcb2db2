import type { Frontier, Plan } from './frontier.js'
import { type Job, keyOf } from './job.js'
import { Wakeup } from './wakeup.js'

/** The jobs of one depth. Two stacks make a queue whose operations take constant time. */
interface Level {
  incoming: Job[]
  outgoing: Job[]
  readonly taken: Set<Job>
}

/** The default frontier. It goes breadth first. Give one to a second crawl, and that goes on where the first stopped. */
export class MemoryFrontier implements Frontier {
  /** The depth at which each is queued; 0 once it has been taken, since nothing can replace it then. */
  readonly #seen = new Map<string, number>()
  readonly #levels = new Map<number, Level>()
  readonly #changed = new Wakeup()
  #isOpen = false
  #goesLevelByLevel = false

  /** `seen` are URLs that are not to be visited. */
  constructor(seen: Iterable<string> = []) {
    for (const key of seen) this.#seen.set(key, 0)
  }

  /** How many jobs are queued or unfinished. */
  size(): number {
    let size = 0
    for (const { incoming, outgoing, taken } of this.#levels.values())
      size += incoming.length + outgoing.length + taken.size
    return size
  }

  open({ maxDepth }: Plan): void {
    this.#isOpen = true
    // With a `maxDepth`, each depth is finished before the next starts. Otherwise a long but quick path could reach a
    // resource first, and its links would count as too deep.
    this.#goesLevelByLevel = maxDepth !== undefined
  }

  add(jobs: Iterable<Job>): void {
    for (const job of jobs) {
      const key = keyOf(job)
      const depth = this.#seen.get(key)
      // A redirect adds no depth, so it can be a shorter way to what is queued already.
      if (depth !== undefined && !(this.#goesLevelByLevel && job.depth < depth)) continue
      this.#seen.set(key, job.depth)
      const level = this.#levels.get(job.depth)
      if (level === undefined)
        this.#levels.set(job.depth, { incoming: [job], outgoing: [], taken: new Set() })
      else level.incoming.push(job)
    }
    this.#changed.wake()
  }

  async take(): Promise<Job | undefined> {
    while (this.#isOpen && this.#levels.size > 0) {
      const level = this.#nextLevel()
      if (level?.outgoing.length === 0) [level.outgoing, level.incoming] = [level.incoming.reverse(), []]
      const job = level?.outgoing.pop()
      if (job === undefined) await this.#changed.wait()
      // It has been queued again at a lower depth.
      else if (this.#seen.get(keyOf(job)) !== job.depth) this.finish(job)
      else {
        this.#seen.set(keyOf(job), 0)
        level?.taken.add(job)
        return job
      }
    }
    return undefined
  }

  finish(job: Job): void {
    const level = this.#levels.get(job.depth)
    level?.taken.delete(job)
    if (level?.taken.size === 0 && !hasQueued(level)) this.#levels.delete(job.depth)
    this.#changed.wake()
  }

  close(): void {
    this.#isOpen = false
    for (const level of this.#levels.values()) {
      for (const job of level.taken) this.#seen.set(keyOf(job), job.depth)
      level.outgoing = level.outgoing.concat([...level.taken].reverse())
      level.taken.clear()
    }
    this.#changed.wake()
  }

  #nextLevel(): Level | undefined {
    let lowest = Infinity
    for (const [depth, level] of this.#levels) {
      if (depth < lowest && (this.#goesLevelByLevel || hasQueued(level))) lowest = depth
    }
    return this.#levels.get(lowest)
  }
}

function hasQueued({ incoming, outgoing }: Level): boolean {
  return incoming.length + outgoing.length > 0
}
