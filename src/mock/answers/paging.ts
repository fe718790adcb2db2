import { valueAt } from '../../json/pointer.js'
import { type Layout, type PagingLink, shallowPartsOf } from '../../model/layout.js'
import {
  addressVariableOf,
  type LinkVariable,
  linkVariable,
  type Path,
  pathsOf,
} from '../../model/link-variable.js'
import { readingsOf, withValidValue } from '../data/edit.js'
import type { RoutedUrl } from '../routes/router.js'
import { NO_PAGE, pagingMembersOf } from './paging-members.js'

const PAGE_SIZE = 5
const SIZE = /^(?:page\[)?(?:limit|size|per.?page|page.?size|max.?results)\]?$/i
const OFFSET = /offset|start|skip/i
const POSITION = /^(?:page\[)?(?:page|number|offset|start|skip|cursor)\]?$/i
const CURSOR =
  /^(?:(?:next|page|continuation).?(?:token|cursor)|(?:starting.?)?after|marker|page.?(?:number|index))$/i

/** Which part of a list a URL asks for, and how a body says so. */
export class Page {
  readonly start: number
  readonly size: number
  readonly #parameters: ReadonlyMap<string, string>
  /** The parameter that says where the page is, and its value on the first page. */
  readonly #name: string
  readonly #first: number

  constructor(
    readonly layout: Layout,
    readonly target: RoutedUrl,
    readonly url: string,
    /** Of the records in the list. */
    keys: readonly unknown[],
  ) {
    const { route, texts, query } = target
    const inPath = route.variables.map(({ name }, index) => [name, texts[index] ?? ''] as const)
    this.#parameters = new Map([...inPath, ...query])
    const names = [...this.#parameters.keys()]
    const linked = layout.paging.map(({ link }) => parameterOf(positionVariableOf(link))).find(Boolean)
    const inputs = route.endpoints.flatMap(({ input }) => input ?? [])
    const listed = route.hasContract ? [...(route.readEndpoint?.input?.properties ?? [])] : []
    const offered = listed.map(([name]) => name).filter((name) => POSITION.test(name) || CURSOR.test(name))
    const used = offered.find((name) => query.has(name))
    this.#name = linked ?? used ?? names.find((name) => POSITION.test(name)) ?? offered[0] ?? 'page'
    const startsAtZero =
      [layout.body, ...inputs].some((shape) => shape.at([this.#name])?.annotations('default').includes(0)) ||
      listed.some(([name, shape]) => name === this.#name && shape.numbers('minimum').includes(0))
    this.#first = OFFSET.test(this.#name) || startsAtZero ? 0 : 1
    const [usual] = listed.flatMap(([name, shape]) => (SIZE.test(name) ? shape.numbers('default') : []))
    const asked = this.#number(names.find((name) => SIZE.test(name))) || usual || undefined
    const isPaged = layout.paging.length > 0 || this.#parameters.has(this.#name)
    const list = layout.body.at(layout.path)
    const size = Math.max(asked ?? (isPaged ? PAGE_SIZE : Infinity), ...(list?.numbers('minItems') ?? []))
    this.size = Math.min(size, ...(list?.numbers('maxItems') ?? []))
    const steps = Math.max(0, (this.#number(this.#name) ?? this.#first) - this.#first)
    const after = /starting.?after/i.test(this.#name) ? keys.indexOf(query.get(this.#name) ?? '') + 1 : 0
    this.start = after || (OFFSET.test(this.#name) || steps === 0 ? steps : steps * this.size)
  }

  /** Whether a parameter is about paging, rather than about which records are wanted. */
  uses(name: string): boolean {
    return name === this.#name || SIZE.test(name)
  }

  /** The body, with its counts, its echo of the URL and its links to other pages set right. */
  describe(body: unknown, total: number): unknown {
    const { layout, start } = this
    const size = Number.isFinite(this.size) ? this.size : total
    const last = Math.floor(Math.max(0, total - 1) / (size || 1)) * size
    const facts: readonly (readonly [RegExp, unknown])[] = [
      [/^(?:total|count|total.?(?:count|items|results|elements|entries))$/i, total],
      [/^(?:total.?pages|page.?count|pages)$/i, Math.ceil(total / (size || 1))],
      [
        /^(?:current.?)?page(?:.?number)?$/i,
        Math.floor(start / (size || 1)) + (OFFSET.test(this.#name) ? 1 : this.#first),
      ],
      [/^(?:offset|start|skip)$/i, start],
      [SIZE, size],
      [/^first$/, this.target.route.hasContract ? start === 0 : undefined],
      [/^last$/, this.target.route.hasContract ? start >= last : undefined],
      [/^end$/, Math.max(start, Math.min(start + size, total) - 1)],
      [/^(?:ur[il]|self|href)$/, this.target.route.hasContract ? this.url : undefined],
      [/^has.?(?:more|next)/i, start + size < total],
    ]
    const variables = new Set(
      layout.body.links.flatMap(({ href }) =>
        href.variables.filter((each) => !each.inPath).map(({ name }) => name),
      ),
    )
    let result = body
    const set = (path: Path, values: readonly unknown[]): void => {
      result = withValidValue(layout.body, result, path, values) ?? result
    }
    for (const { path } of shallowPartsOf(layout.body).slice(1)) {
      const name = path.at(-1) ?? ''
      const fact = facts.find(([pattern, value]) => value !== undefined && pattern.test(name))
      const echo = this.target.query.get(name)
      if (valueAt(result, path) === undefined || path.join() === layout.path.join()) continue
      if (fact !== undefined) set(path, [fact[1]])
      else if (echo !== null) set(path, readingsOf(echo))
      else if (variables.has(name)) set(path, [undefined, ''])
    }
    const starts: Readonly<Record<string, number | undefined>> = {
      next: start + size < total ? start + size : undefined,
      first: 0,
      last,
    }
    const startOf = (relKey: string): number | undefined =>
      relKey.startsWith('prev') && start > 0 ? Math.max(0, start - size) : starts[relKey]
    for (const { relKey, path, textPath, isUrl } of this.target.route.hasContract
      ? pagingMembersOf(layout.body)
      : []) {
      const target = startOf(relKey)
      if (valueAt(result, path.slice(0, -1)) == null) continue
      set(textPath, [
        ...(isUrl ? this.#naming(target ?? start, true) : []),
        ...this.#naming(target ?? start, false),
      ])
      if (target === undefined) set(path, NO_PAGE)
    }
    for (const paging of layout.paging) {
      const target = startOf(paging.link.relKey)
      const path = placeOf(paging)
      // Where the schema demands a next page even of the last, that names itself.
      const values = [
        ...(target === undefined ? [undefined, null] : []),
        ...this.#naming(target ?? start, addressVariableOf(paging.link) !== undefined),
      ]
      if (path !== undefined) set(path, values)
    }
    return result
  }

  /** The values that may lead a link to the page that starts at an index. */
  #naming(start: number, isUrl: boolean): unknown[] {
    const position = OFFSET.test(this.#name) ? start : Math.floor(start / this.size) + this.#first
    if (!isUrl) return [position, String(position)]
    const url = new URL(this.url)
    url.searchParams.set(this.#name, String(position))
    return [url.href, url.pathname + url.search]
  }

  #number(name: string | undefined): number | undefined {
    const text = this.#parameters.get(name ?? '') ?? ''
    return /^\d+$/.test(text) ? Number(text) : undefined
  }
}

/** The variable in which a link to another page differs from the link to this one. */
function positionVariableOf(link: PagingLink['link']): LinkVariable | undefined {
  const candidates = link.href.variables
    .filter(({ name }) => !SIZE.test(name))
    .map((each) => linkVariable(each, link))
  const words = ({ name }: LinkVariable): string => `${name} ${link.pointers?.get(name)?.keys?.join() ?? ''}`
  const byWords = (pattern: RegExp): LinkVariable | undefined =>
    candidates.findLast((variable) => pattern.test(words(variable)))
  return (
    addressVariableOf(link) ??
    byWords(/next|prev|first|last/i) ??
    byWords(/page|offset|start|cursor|after|token/i) ??
    candidates.at(-1)
  )
}

/** The name of the parameter that a variable fills: "page" in `?page={nextPage}`. */
function parameterOf(variable: LinkVariable | undefined): string | undefined {
  if (variable === undefined || addressVariableOf(variable.link) !== undefined) return undefined
  const { parts } = variable.link.href
  const before =
    parts[
      parts.findIndex((part) => typeof part !== 'string' && part.variables.includes(variable.variable)) - 1
    ]
  const written =
    typeof before === 'string' && !variable.variable.optional ? /[?&]([^&=]+=)$/.exec(before)?.[1] : undefined
  return [...new URLSearchParams(written).keys()][0] ?? variable.name
}

function placeOf({ link, path }: PagingLink): Path | undefined {
  const variable = positionVariableOf(link)
  const pointer = variable && link.pointers?.get(variable.variable.name)
  if (pointer?.keys !== undefined)
    return [...path.slice(0, Math.max(0, path.length - (pointer.up ?? path.length))), ...pointer.keys]
  const [inner] = variable ? pathsOf(variable) : []
  return inner && [...path, ...inner]
}
