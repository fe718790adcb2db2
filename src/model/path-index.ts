import type { Endpoint } from './endpoint.js'

/** Finds the few endpoints that a path can be for, without trying each: a tree with a level for each segment. */
export class PathIndex<Each extends Endpoint> {
  readonly #byLiteral = new Map<string, PathIndex<Each>>()
  #byVariable: PathIndex<Each> | undefined
  /** Those whose path ends here, and those that go on in a way that is not one segment for one segment. */
  readonly #ending: Each[] = []
  readonly #open: Each[] = []

  add(endpoint: Each, depth = 0): void {
    const segment = endpoint.segments[depth]
    if (segment === undefined) (endpoint.hasFixedSegments ? this.#ending : this.#open).push(endpoint)
    else this.#childFor(segment).add(endpoint, depth + 1)
  }

  /** Adds to `found` those for the rest of a path, from the slash at `start`. One at its end makes no difference. */
  collect(path: string, start: number, found: Each[]): void {
    for (const endpoint of this.#open) found.push(endpoint)
    if (start >= path.length - 1) for (const endpoint of this.#ending) found.push(endpoint)
    if (start >= path.length) return
    const slash = path.indexOf('/', start + 1)
    const end = slash < 0 ? path.length : slash
    if (this.#byLiteral.size > 0) this.#byLiteral.get(path.slice(start + 1, end))?.collect(path, end, found)
    this.#byVariable?.collect(path, end, found)
  }

  #childFor(segment: string): PathIndex<Each> {
    if (segment.includes('{}')) {
      this.#byVariable ??= new PathIndex()
      return this.#byVariable
    }
    const child = this.#byLiteral.get(segment) ?? new PathIndex()
    this.#byLiteral.set(segment, child)
    return child
  }
}
