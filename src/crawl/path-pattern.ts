import { escapeRegExp } from '../json/escape-regexp.js'
import { percentDecode } from '../json/pointer.js'

/** A pattern for paths, with `*` or `{name}` within a segment and `**` for any number. It matches the paths that it describes, and all below them. */
export class PathPattern {
  /** Undefined stands for any number of segments. */
  readonly #segments: readonly (RegExp | undefined)[]

  constructor(readonly text: string) {
    this.#segments = segmentsOf(text).map((segment) => {
      const literals = segment.split(/\*+|\{[^{}]*\}/).map(escapeRegExp)
      return segment === '**' ? undefined : new RegExp(`^${literals.join('.*')}$`, 's')
    })
  }

  matches(path: string): boolean {
    return this.#positionsAfter(path).has(this.#segments.length)
  }

  /** Whether a path is on the way to those that match, as `/apps` is for `/apps/web`. */
  liesBelow(path: string): boolean {
    return [...this.#positionsAfter(path)].some(
      (position) => !this.#segments.slice(0, position + 1).includes(undefined),
    )
  }

  /** How many of its segments may have been used up by the path. */
  #positionsAfter(path: string): Set<number> {
    const end = this.#segments.length
    const withSkips = (positions: Set<number>): Set<number> => {
      for (const position of positions)
        if (position < end && !this.#segments[position]) positions.add(position + 1)
      return positions
    }
    const step = (position: number, segment: string): number[] => {
      const pattern = this.#segments[position]
      return pattern === undefined ? [position] : pattern.test(segment) ? [position + 1] : []
    }
    let positions = withSkips(new Set([0]))
    for (const segment of segmentsOf(path))
      positions = withSkips(new Set([...positions].flatMap((position) => step(position, segment))))
    return positions
  }
}

const segmentsOf = (path: string): string[] => path.split('/').filter(Boolean).map(percentDecode)
