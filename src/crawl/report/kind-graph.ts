import { withoutFragment } from '../../json/uri.js'
import type { Line } from '../lines/line.js'
import { failureOf } from './tally.js'

/** The resources of one kind, or the links that are broken in one way. */
export interface Kind {
  readonly name: string
  readonly isBroken: boolean
  isStart: boolean
  count: number
  invalid: number
  readonly rels: Map<string, Rel>
}

/** The links with one rel from one kind. */
export interface Rel {
  /** How many lead to each kind. */
  readonly targets: Map<Kind, number>
  /** The kinds that the crawl first came to by it. */
  readonly found: Set<Kind>
}

const MOST_KINDS = 1000
const MOST_RELS = 100
export const OTHER_KINDS = 'Other kinds'

/** Which kinds of resource link to which. It keeps a pointer for each URL, and nothing else of a resource. */
export class KindGraph {
  readonly #kinds = new Map<string, Kind>()
  readonly #kindAt = new Map<string, Kind>()
  /** The links to URLs whose kind is not known yet. */
  readonly #waiting = new Map<string, Rel[]>()

  get kinds(): Kind[] {
    return [...this.#kinds.values()]
  }

  add(line: Line): void {
    const { url, redirects = [], via, verdict, depth, links } = line
    const kind = this.#kindOf(line)
    kind.count++
    if (verdict === 'invalid') kind.invalid++
    if (depth === 0) kind.isStart = true
    if (via !== null) this.#kindAt.get(via.url)?.rels.get(via.rel)?.found.add(kind)
    for (const each of [url, ...redirects]) {
      if (!this.#kindAt.has(each)) this.#kindAt.set(each, kind)
      for (const rel of this.#waiting.get(each) ?? []) countLink(rel, kind)
      this.#waiting.delete(each)
    }
    for (const { rel: name, href, range } of links) {
      const target = withoutFragment(href)
      const rel = target === url && range === undefined ? undefined : relOf(kind, name)
      if (rel === undefined) continue
      const known = this.#kindAt.get(target)
      if (known !== undefined) countLink(rel, known)
      else if (!this.#waiting.get(target)?.push(rel)) this.#waiting.set(target, [rel])
    }
  }

  #kindOf(line: Line): Kind {
    const isBroken = line.verdict === 'broken'
    const given = isBroken ? failureOf(line) : (line.kind ?? OTHER_KINDS)
    const hasRoom = isBroken || this.#kinds.size < MOST_KINDS || this.#kinds.has(`${isBroken} ${given}`)
    const name = hasRoom ? given : OTHER_KINDS
    const key = `${isBroken} ${name}`
    const kind = this.#kinds.get(key) ?? {
      name,
      isBroken,
      isStart: false,
      count: 0,
      invalid: 0,
      rels: new Map(),
    }
    this.#kinds.set(key, kind)
    return kind
  }
}

function relOf({ rels }: Kind, name: string): Rel | undefined {
  if (!rels.has(name) && rels.size < MOST_RELS) rels.set(name, { targets: new Map(), found: new Set() })
  return rels.get(name)
}

function countLink({ targets }: Rel, kind: Kind): void {
  targets.set(kind, (targets.get(kind) ?? 0) + 1)
}
