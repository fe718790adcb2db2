import type { Endpoint } from '../../model/endpoint.js'
import { parametersOn } from '../../model/parameters.js'
import { shapeOf } from '../../model/shape.js'
import type { ApiOperations } from '../api-operations.js'
import type { CrawlInput } from '../crawl-input.js'
import type { CrawlLink } from '../job.js'
import type { Line } from '../lines/line.js'
import type { Redirects } from '../redirects.js'
import type { CrawlScope } from '../scope.js'
import { failureOf } from './tally.js'

/** Which of an API's GET operations a crawl has reached, by their templates. */
export interface CoverageResult {
  readonly reached: readonly string[]
  readonly missed: readonly { readonly template: string; readonly reason: string }[]
  readonly total: number
  /** 0 for an API without a GET operation. */
  readonly percent: number
}

/** Rounded down, so that 89.99 does not look like 90. */
export function shownPercent({ percent }: CoverageResult): string {
  return `${Math.floor(10 * percent) / 10}%`
}

/** Works out the coverage from the lines, so that it holds for a resumed crawl and for joined files. */
export class Coverage {
  readonly #api: ApiOperations
  readonly #scope: CrawlScope
  readonly #input: CrawlInput
  readonly #reached = new Set<Endpoint>()
  /** Each URL that has a line, with how it failed; undefined if it did not. */
  readonly #outcomes = new Map<string, string | undefined>()
  readonly #failures = new Map<Endpoint, string>()
  /** Each operation that a link leads to, with why no such link was followed; undefined if one was. */
  readonly #linked = new Map<Endpoint, string | undefined>()

  constructor(api: ApiOperations, scope: CrawlScope, input: CrawlInput) {
    this.#api = api
    this.#scope = scope
    this.#input = input
  }

  add(line: Line): void {
    const { url, redirects = [], verdict, links, depth } = line
    const failure = verdict === 'broken' || verdict === 'not-reached' ? failureOf(line) : undefined
    this.#outcomes.set(url, failure)
    for (const each of [url, ...redirects]) this.#count(each, failure)
    this.addLinks(links, depth)
  }

  /** A URL that redirects is reached, or has failed, as its destination is or has. */
  addRedirects(redirects: Redirects): void {
    for (const { source, destination } of redirects.all())
      if (this.#outcomes.has(destination)) this.#count(source, this.#outcomes.get(destination))
  }

  addLinks(links: readonly CrawlLink[], depth?: number): void {
    for (const link of links) {
      const operation = this.#api.operationOf(link.href)
      if (operation === undefined) continue
      const isFollowed = this.#linked.has(operation) && this.#linked.get(operation) === undefined
      if (!isFollowed) this.#linked.set(operation, this.#scope.whyNot(link, depth))
    }
  }

  result(isComplete: boolean): CoverageResult {
    const sorted = this.#api.all.toSorted((first, second) => (first.template < second.template ? -1 : 1))
    const known = [...this.#linked.keys(), ...this.#reached, ...this.#failures.keys()]
    const filled = new Set(known.flatMap(({ path }) => pathsUpToVariables(path)))
    return {
      reached: sorted.filter((each) => this.#reached.has(each)).map(({ template }) => template),
      missed: sorted
        .filter((each) => !this.#reached.has(each))
        .map((each) => ({ template: each.template, reason: this.#reasonFor(each, filled, isComplete) })),
      total: sorted.length,
      percent: (100 * this.#reached.size) / Math.max(sorted.length, 1),
    }
  }

  #count(url: string, failure: string | undefined): void {
    const operation = this.#api.operationOf(url)
    if (operation === undefined) return
    if (failure === undefined) this.#reached.add(operation)
    else this.#failures.set(operation, failure)
  }

  /** `filled` are the paths, up to a variable, that the crawl has met with values. */
  #reasonFor(operation: Endpoint, filled: ReadonlySet<string>, isComplete: boolean): string {
    const failure = this.#failures.get(operation)
    if (failure !== undefined) return `failed: ${failure}`
    const refusal = this.#linked.get(operation) ?? this.#scope.whyNotAtTemplate(operation.path)
    if (refusal !== undefined) return refusal
    if (!isComplete) return 'the crawl stopped before it was reached'
    if (this.#linked.has(operation)) return 'redirects elsewhere, or was visited by another worker'
    const lacking =
      operation.pathVariables[pathsUpToVariables(operation.path).findIndex((path) => !filled.has(path))]
    if (lacking !== undefined)
      return `needs {${lacking.name}}, ${this.#misfitAmong([lacking]) ?? 'which no resource gave'}`
    const inQuery = parametersOn(operation.operation, shapeOf(), false).filter(
      ({ isRequired, variable }) => isRequired && !variable?.inPath,
    )
    if (inQuery.length === 0) return 'no link that the crawl met leads to it'
    const names = inQuery.map(({ name }) => `{${name}}`).join(' and ')
    return `needs ${names} in its query, ${this.#misfitAmong(inQuery) ?? 'which no input gave'}`
  }

  #misfitAmong(parameters: readonly { readonly name: string }[]): string | undefined {
    const hasMisfit = parameters.some(({ name }) => this.#input.misfits.has(name))
    return hasMisfit ? 'and the input for that does not fit' : undefined
  }
}

/** `/a/{}/b/{}` has `/a/{}` and `/a/{}/b/{}`. */
function pathsUpToVariables(path: string): string[] {
  return [...path.matchAll(/\{\}/g)].map(({ index }) => path.slice(0, index + 2))
}
