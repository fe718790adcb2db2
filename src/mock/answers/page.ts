import type { Layout, PagingLink } from '../../model/layout.js'
import { addressVariableOf, type LinkVariable, linkVariable } from '../../model/link-variable.js'
import type { RoutedUrl } from '../routes/router.js'

const PAGE_SIZE = 5

// The names of paging parameters. The mock's cursors are page numbers, but `starting_after` takes a key too.
export const SIZE = /^(?:page\[)?(?:limit|size|per.?page|page.?size|max.?results)\]?$/i
const OFFSET = /offset|start|skip/i
const POSITION = /^(?:page\[)?(?:page|number|offset|start|skip|cursor)\]?$/i
const CURSOR =
  /^(?:(?:next|page|continuation).?(?:token|cursor)|(?:starting.?)?after|marker|page.?(?:number|index))$/i

/** Which part of a list a URL asks for. */
export class Page {
  /** The index of its first record. */
  readonly start: number
  /** Infinity for a list that is not paged. */
  readonly size: number
  /** The parameter that says where a page is, whether it counts records rather than pages, and its first value. */
  readonly #position: { readonly name: string; readonly isOffset: boolean; readonly first: number }

  /** `keys` are those of the records in the list. */
  constructor(
    readonly layout: Layout,
    readonly target: RoutedUrl,
    readonly url: string,
    keys: readonly unknown[],
  ) {
    const { route, texts, query } = target
    const inPath = route.variables.map(({ name }, index) => [name, texts[index] ?? ''] as const)
    const given = new Map([...inPath, ...query])
    const givenNames = [...given.keys()]
    const declared = route.hasContract ? [...(route.readEndpoint?.input?.properties ?? [])] : []

    const linked = layout.paging.map(({ link }) => parameterNameOf(positionVariableOf(link))).find(Boolean)
    const offered = declared.map(([name]) => name).filter((name) => POSITION.test(name) || CURSOR.test(name))
    const used = offered.find((name) => query.has(name)) ?? givenNames.find((name) => POSITION.test(name))
    const name = linked ?? used ?? offered[0] ?? 'page'
    const isOffset = OFFSET.test(name)
    const inputs = route.endpoints.flatMap(({ input }) => input ?? [])
    const startsAtZero =
      [layout.body, ...inputs].some((shape) => shape.at([name])?.annotations('default').includes(0)) ||
      declared.some(([each, shape]) => each === name && shape.numbers('minimum').includes(0))
    const first = isOffset || startsAtZero ? 0 : 1
    this.#position = { name, isOffset, first }

    const askedSize = wholeNumberIn(given.get(givenNames.find((each) => SIZE.test(each)) ?? ''))
    const [defaultSize] = declared.flatMap(([each, shape]) =>
      SIZE.test(each) ? shape.numbers('default') : [],
    )
    const isPaged = layout.paging.length > 0 || given.has(name)
    const size = askedSize || defaultSize || (isPaged ? PAGE_SIZE : Infinity)
    const list = layout.body.at(layout.path)
    const atLeastMinimum = Math.max(size, ...(list?.numbers('minItems') ?? []))
    this.size = Math.min(atLeastMinimum, ...(list?.numbers('maxItems') ?? []))

    const steps = Math.max(0, (wholeNumberIn(given.get(name)) ?? first) - first)
    const afterKey = /starting.?after/i.test(name) ? keys.indexOf(query.get(name) ?? '') + 1 : 0
    this.start = afterKey || (isOffset || steps === 0 ? steps : steps * this.size)
  }

  /** The number that a body gives its first page. */
  get firstNumber(): number {
    return this.#position.isOffset ? 1 : this.#position.first
  }

  /** Whether a parameter is about paging, rather than about which records are wanted. */
  uses(name: string): boolean {
    return name === this.#position.name || SIZE.test(name)
  }

  /** The position of the page that starts at an index, as a number and as text. */
  positionsOf(start: number): [number, string] {
    const { isOffset, first } = this.#position
    const position = isOffset ? start : Math.floor(start / this.size) + first
    return [position, String(position)]
  }

  /** The URL of the page that starts at an index, absolute and relative. */
  urlsOf(start: number): string[] {
    const url = new URL(this.url)
    url.searchParams.set(this.#position.name, this.positionsOf(start)[1])
    return [url.href, url.pathname + url.search]
  }
}

function wholeNumberIn(text = ''): number | undefined {
  return /^\d+$/.test(text) ? Number(text) : undefined
}

/** The variable in which a link to another page differs from the link to this one. */
export function positionVariableOf(link: PagingLink['link']): LinkVariable | undefined {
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
function parameterNameOf(variable: LinkVariable | undefined): string | undefined {
  if (variable === undefined || addressVariableOf(variable.link) !== undefined) return undefined
  const { parts } = variable.link.href
  const before =
    parts[
      parts.findIndex((part) => typeof part !== 'string' && part.variables.includes(variable.variable)) - 1
    ]
  const written =
    typeof before === 'string' && !variable.variable.isQueryParameter
      ? /[?&]([^&=]+=)$/.exec(before)?.[1]
      : undefined
  return [...new URLSearchParams(written).keys()][0] ?? variable.name
}
