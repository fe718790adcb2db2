import type { Tally } from '../../crawl/report/tally.js'
import { figure } from '../../crawl/report/wording.js'
import type { Output } from '../output.js'

const ERASE_LINE = '\r\x1b[K'
const INTERVAL = 200

/** A line on a terminal that says how far a crawl is. Anywhere else it writes nothing. */
export class Progress {
  readonly #stderr: Output
  readonly #timer: ReturnType<typeof setInterval> | undefined
  #isShown = false

  /** `remaining` counts the jobs that are left. */
  constructor(stderr: Output, tally: Tally, remaining: () => number | Promise<number>) {
    this.#stderr = stderr
    if (!stderr.isTerminal) return
    const [startedAt, before] = [performance.now(), tally.total]
    let left = 0
    const show = (): void => {
      const rate = Math.round((1000 * (tally.total - before)) / Math.max(performance.now() - startedAt, 1))
      const { broken, invalid } = tally.counts
      const counts = { visited: tally.total, 'to go': left, broken, invalid, 'a second': rate }
      const parts = Object.entries(counts).map(([what, count]) => `${figure(count)} ${what}`)
      stderr.write(ERASE_LINE + parts.join(', '))
      this.#isShown = true
    }
    const recount = async (): Promise<void> => {
      left = await remaining()
    }
    show()
    this.#timer = setInterval(() => {
      // If the frontier has failed, the crawl is about to say so.
      recount().catch(() => undefined)
      show()
    }, INTERVAL)
  }

  /** Makes room for other output, until the next update. */
  erase(): void {
    if (this.#isShown) this.#stderr.write(ERASE_LINE)
    this.#isShown = false
  }

  stop(): void {
    clearInterval(this.#timer)
    this.erase()
  }
}
