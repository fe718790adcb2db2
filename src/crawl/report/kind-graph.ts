import { withoutFragment } from '../../json/uri.js'
import type { Line } from '../lines/line.js'
import { pathOf, pathWithoutIds } from '../url-paths.js'
import { failureOf } from './tally.js'

/** The resources of one kind, or the links from one kind that are broken in one way. */
export interface Kind {
  name: string
  readonly isBroken: boolean
  /** How the crawl came to the first of them; undefined for a start. */
  readonly via: { readonly kind: Kind; readonly rel: string } | undefined
  /** Where they are, with a variable for each id. */
  readonly paths: Set<string>
  count: number
  invalid: number
  unchecked: number
  /** For each rel, how many links lead to each kind. */
  readonly rels: Map<string, Targets>
}

type Targets = Map<Kind, number>

const MOST_KINDS = 1000
const MOST_RELS = 100
const MOST_PATHS = 20

/** Which kinds of resource link to which. It keeps a pointer for each URL, and nothing else of a resource. */
export class KindGraph {
  /** In the order in which they were found. */
  readonly kinds: Kind[] = []
  /** How many resources are of kinds that there was no room for. */
  omitted = 0
  readonly #byKey = new Map<string, Kind>()
  readonly #kindAt = new Map<string, Kind>()
  /** The links to URLs whose kind is not known yet. */
  readonly #waiting = new Map<string, Targets[]>()

  add(line: Line): void {
    const { url, redirects = [], verdict, links } = line
    if (verdict === 'not-reached') return
    const kind = this.#kindOf(line)
    if (kind === undefined) {
      this.omitted++
      return
    }
    kind.count++
    if (verdict === 'invalid' || verdict === 'unchecked') kind[verdict]++
    if (kind.paths.size < MOST_PATHS) kind.paths.add(kind.name.startsWith('/') ? kind.name : patternOf(line))
    for (const each of [url, ...redirects]) {
      if (!this.#kindAt.has(each)) this.#kindAt.set(each, kind)
      for (const targets of this.#waiting.get(each) ?? []) countLink(targets, kind)
      this.#waiting.delete(each)
    }
    for (const { rel, href, range } of links) {
      const target = withoutFragment(href)
      const targets = target === url && range === undefined ? undefined : targetsOf(kind, rel)
      if (targets === undefined) continue
      const known = this.#kindAt.get(target)
      const waiting = known ? undefined : this.#waiting.get(target)
      if (known !== undefined) countLink(targets, known)
      else if (waiting !== undefined) waiting.push(targets)
      else this.#waiting.set(target, [targets])
    }
  }

  #kindOf(line: Line): Kind | undefined {
    const from = line.via === null ? undefined : this.#kindAt.get(line.via.url)
    const via = from && { kind: from, rel: line.via?.rel ?? '' }
    const isBroken = line.verdict === 'broken'
    const name = isBroken ? failureOf(line) : nameOf(line)
    const key = isBroken ? `broken ${this.#idOf(from)} ${name}` : `kind ${name}`
    const known = this.#byKey.get(key)
    if (known !== undefined) return known

    const siblingKey =
      via !== undefined && isOneOfMany(line, name)
        ? `sibling ${this.#idOf(from)} ${name.split('/').length} ${via.rel}`
        : undefined
    const sibling = siblingKey === undefined ? undefined : this.#byKey.get(siblingKey)
    if (sibling !== undefined) {
      sibling.paths.clear()
      sibling.name = commonPattern(sibling.name, name)
      return sibling
    }

    if (this.kinds.length >= MOST_KINDS) return undefined
    const counts = { count: 0, invalid: 0, unchecked: 0 }
    const kind: Kind = { name, isBroken, via, paths: new Set(), rels: new Map(), ...counts }
    this.kinds.push(kind)
    this.#byKey.set(key, kind)
    if (siblingKey !== undefined) this.#byKey.set(siblingKey, kind)
    return kind
  }

  #idOf(kind: Kind | undefined): number {
    return kind === undefined ? -1 : this.kinds.indexOf(kind)
  }
}

function nameOf(line: Line): string {
  return line.kind === undefined || line.kind.startsWith('/') ? patternOf(line) : line.kind
}

/** What lies below its own `collection` is an element of that, whatever its id looks like. */
function patternOf({ operation, url, links }: Line): string {
  if (operation !== undefined) return operation
  const path = pathOf(url).replace(/\/$/, '')
  const list = links.find(({ rel, href }) => rel === 'collection' && path.startsWith(`${pathOf(href)}/`))
  return list === undefined ? pathWithoutIds(url) : `${pathWithoutIds(list.href)}/{id}`
}

/**
 * Whether a resource shares its kind with the others that the same rel leads to from the same kind. This is for those
 * that only their path names, where an id without a digit, as in /users/ann, would make each a kind of its own. An index
 * may list unlike things as `self`, so that rel counts only if the resource has a `self` link to itself too.
 */
function isOneOfMany({ operation, via, url, links }: Line, name: string): boolean {
  if (operation !== undefined || !name.startsWith('/')) return false
  return via?.rel !== 'self' || links.some(({ rel, href }) => rel === 'self' && href === url)
}

function commonPattern(first: string, second: string): string {
  const others = second.split('/')
  return first
    .split('/')
    .map((segment, index) => (segment === others[index] ? segment : '{id}'))
    .join('/')
}

function targetsOf({ rels }: Kind, rel: string): Targets | undefined {
  if (!rels.has(rel) && rels.size < MOST_RELS) rels.set(rel, new Map())
  return rels.get(rel)
}

function countLink(targets: Targets, kind: Kind): void {
  targets.set(kind, (targets.get(kind) ?? 0) + 1)
}
