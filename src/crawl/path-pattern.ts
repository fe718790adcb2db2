import { escapeRegExp } from '../json/escape-regexp.js'
import { percentDecode } from '../json/pointer.js'

/**
 * A pattern for paths, with `*` or `{name}` for any text within a segment, and `**` for any number of segments. It
 * matches the paths that it describes, and all below them.
 */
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
    return this.#positionsAfter(segmentsOf(path), false).has(this.#segments.length)
  }

  /**
   * Whether a path matches, or is on the way to those that do, as `/apps` is for `/apps/web`. The way ends at a `**`, below
   * which every path would be on it. In a template, `{}` may be anything.
   */
  admits(path: string, isTemplate: boolean): boolean {
    const segments = segmentsOf(path)
    const positions = this.#positionsAfter(segments, isTemplate)
    if (positions.has(this.#segments.length)) return true
    return positions.size > 0 && !this.#segments.slice(0, segments.length).includes(undefined)
  }

  /** The positions in the pattern that a path can lead to. A `**` makes for several. */
  #positionsAfter(segments: readonly string[], isTemplate: boolean): Set<number> {
    const end = this.#segments.length
    const withSkips = (positions: Set<number>): Set<number> => {
      for (const position of positions)
        if (position < end && !this.#segments[position]) positions.add(position + 1)
      return positions
    }
    const step = (position: number, segment: string): number[] => {
      const pattern = this.#segments[position]
      if (pattern === undefined) return [position]
      return pattern.test(segment) || (isTemplate && segment.includes('{}')) ? [position + 1] : []
    }
    let positions = withSkips(new Set([0]))
    for (const segment of segments)
      positions = withSkips(new Set([...positions].flatMap((position) => step(position, segment))))
    return positions
  }
}

const segmentsOf = (path: string): string[] => path.split('/').filter(Boolean).map(percentDecode)
