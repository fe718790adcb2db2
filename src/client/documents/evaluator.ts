import { type Issue, ParseError } from '../../errors.js'
import { isJsonMediaType, parseMediaType } from '../../http/media-type.js'
import type { HeaderMap, HttpResponse } from '../../http/messages.js'
import { preview } from '../../json/preview.js'
import { sameOrigin } from '../../json/uri.js'
import type { AttachedLink } from '../../links/attached-link.js'
import { LinkContext } from '../../links/link-context.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { Place } from '../../validator/evaluate/place.js'
import type { ValidationResult } from '../../validator/schema.js'
import type { ValidationMode } from '../options.js'
import { namedSchemas, pickByPathStart } from '../schemas/named-schemas.js'
import type { SchemaStore } from '../schemas/schema-store.js'
import { DescribedValue, type Description } from './described-value.js'
import { Document } from './document.js'
import type { Expectation } from './expectation.js'
import { HeaderLinks } from './header-links.js'
import { LinkHeaderReader } from './link-header-reader.js'
import { SchemaLoader } from './schema-loader.js'

/** What is kept with a body in the cache: its evaluations, newest first. */
export type Evaluations = Evaluation[]

interface Evaluation {
  readonly url: string
  readonly headers: HeaderMap
  /** The schemas of the whole body: first those that the response names, `ownCount` of them, then any expected. */
  readonly roots: readonly Role[]
  readonly ownCount: number
  /** Every schema that the response names was loaded. */
  readonly isComplete: boolean
  readonly document: Document
}

type Role = Omit<Description, 'place'>

export interface EvaluatorSettings {
  readonly validation: ValidationMode
  readonly strict: boolean
  readonly apiRoot: string | undefined
}

const MOST_EVALUATIONS = 4

/** Turns a response into a Document: decodes it, finds and loads its schemas, and validates it. */
export class Evaluator {
  readonly #store: SchemaStore
  readonly #settings: EvaluatorSettings
  readonly #linkHeaders = new LinkHeaderReader()

  constructor(store: SchemaStore, settings: EvaluatorSettings) {
    this.#store = store
    this.#settings = settings
  }

  /** The document that `evaluate` would give, if it has given it before and its schemas are still fresh. */
  peek(response: HttpResponse<Evaluations>, expectation: Expectation | undefined): Document | undefined {
    const expected = expectation?.peek(this.#store)
    if (expectation !== undefined && expected === undefined) return undefined
    for (const known of response.body.memo ?? []) {
      if (known.headers !== response.headers || known.url !== response.url || !known.isComplete) continue
      if (!this.#wouldAddNothing(known, expectation, expected)) continue
      const { descriptions } = known.document.value
      if (descriptions.every(({ node }) => node === expected || this.#store.isFresh(node)))
        return known.document
    }
    return undefined
  }

  /** `url` is that of the resource that the body represents. */
  async evaluate(
    response: HttpResponse<Evaluations>,
    url: string,
    expectation: Expectation | undefined,
    signal: AbortSignal | undefined,
  ): Promise<Document> {
    const { headers } = response
    const links = this.#linkHeaders.read(headers.link)
    const loader = this.#loader(response, signal)
    const data = decode(response, loader.warnings)
    const roots: Role[] = []
    let ownCount = 0
    if (data !== undefined) {
      const own: SchemaNode[] = []
      const names = namedSchemas(response.url, headers, links, data)
      this.#store.checkCount(names.length, url)
      for (const named of names) {
        const node = this.#store.peek(named.uri) ?? (await loader.named(named))
        if (node !== undefined && !own.includes(node)) own.push(node)
      }
      for (const node of pickByPathStart(own, url)) roots.push({ node, validates: true, givesLinks: true })
      ownCount = roots.length
      const givesLinks = expectation !== undefined && this.#givesLinks(expectation, ownCount > 0, url)
      if (expectation !== undefined && (givesLinks || this.#settings.validation !== 'off')) {
        const node = expectation.peek(this.#store) ?? (await loader.expected(expectation))
        const { demand } = expectation
        const applies = node !== undefined && (demand !== 'if-valid' || fits(node, data, url))
        if (applies && !roots.some((root) => root.node === node))
          roots.push({ node, validates: demand !== 'none', givesLinks })
      }
    }
    const known = this.#recall(response, url, roots)
    if (known !== undefined && loader.errors.length === 0) return known

    const value = new DescribedValue(new Place(data), new LinkContext(url, this.#settings.apiRoot))
    for (const { node, validates, givesLinks } of roots)
      value.add({ node, place: value.root, validates, givesLinks })
    if (value.mayHave('describedby')) await this.#describeParts(value, loader)
    const { errors, warnings } = loader
    const headerLinks = new HeaderLinks(links, headers.location, response.url, value)
    const document = new Document(value, this.#judge(value), headerLinks, { errors, warnings })
    // A schema that failed to load is tried again next time.
    if (errors.length === 0) {
      const evaluation = { url, headers, roots, ownCount, isComplete: warnings.length === 0, document }
      const { body } = response
      body.memo = body.memo ? [evaluation, ...body.memo.slice(0, MOST_EVALUATIONS - 1)] : [evaluation]
    }
    return document
  }

  /** The document with a further schema for one of its parts. Only that part is validated. */
  async describePart(
    { document, response }: { readonly document: Document; readonly response: HttpResponse },
    place: Place,
    expectation: Expectation,
    signal: AbortSignal | undefined,
  ): Promise<Document> {
    const { root, context } = document.value
    const loader = this.#loader(response, signal)
    const node = expectation.peek(this.#store) ?? (await loader.expected(expectation))
    const { url, headers } = response
    const namesSchema =
      namedSchemas(url, headers, this.#linkHeaders.read(headers.link), root.value).length > 0
    const givesLinks = this.#givesLinks(expectation, namesSchema, document.url)
    const part = new DescribedValue(root, context)
    if (node !== undefined) part.add({ node, place, validates: true, givesLinks })
    return document.with(part, this.#judge(part), loader.errors)
  }

  #givesLinks({ linksFrom }: Expectation, namesSchema: boolean, url: string): boolean {
    if (linksFrom === undefined) return true
    return !namesSchema && (sameOrigin(linksFrom.url, url) || this.#store.isFromCaller(linksFrom.site))
  }

  /** Whether an evaluation has the expected schema, in the role that it would get now, and no other. */
  #wouldAddNothing(
    { url, roots, ownCount }: Evaluation,
    expectation?: Expectation,
    expected?: SchemaNode,
  ): boolean {
    const added = roots[ownCount]
    if (added === undefined) return expected === undefined || roots.some(({ node }) => node === expected)
    if (expectation?.demand !== 'always' || added.node !== expected || !added.validates) return false
    return added.givesLinks === this.#givesLinks(expectation, ownCount > 0, url)
  }

  #recall(
    { body, headers }: HttpResponse<Evaluations>,
    url: string,
    roots: readonly Role[],
  ): Document | undefined {
    const isSame = (role: Role, other: Role | undefined): boolean =>
      role.node === other?.node && role.validates === other.validates && role.givesLinks === other.givesLinks
    return body.memo?.find(
      (known) =>
        known.url === url &&
        known.headers.link === headers.link &&
        known.roots.length === roots.length &&
        roots.every((role, index) => isSame(role, known.roots[index])) &&
        known.document.value.descriptions.every(
          ({ node }, index) => index < roots.length || this.#store.isFresh(node),
        ),
    )?.document
  }

  /** Applies the target of each `describedby` link to its part, and so on for the links that brings. */
  async #describeParts(value: DescribedValue, loader: SchemaLoader): Promise<void> {
    const applied = new Map(value.descriptions.map(({ node }) => [node, new Set([''])]))
    const loaded = new Map<string, SchemaNode | undefined>()
    for (let done = 0; done < value.descriptions.length; ) {
      const links = value.links({ rels: ['describedby'] }, value.descriptions.slice(done)).flatMap(describing)
      done = value.descriptions.length
      const missing = [...new Set(links.map(({ uri }) => uri))].filter((uri) => !loaded.has(uri))
      this.#store.checkCount(loaded.size + missing.length, value.context.uri)
      await Promise.all(
        missing.map(async (uri) =>
          loaded.set(uri, this.#store.peek(uri) ?? (await loader.named({ uri, by: 'describedby' }))),
        ),
      )
      for (const { uri, place } of links) {
        const node = loaded.get(uri)
        if (node === undefined || applied.get(node)?.has(place.pointer)) continue
        applied.set(node, (applied.get(node) ?? new Set<string>()).add(place.pointer))
        value.add({ node, place, validates: true, givesLinks: true })
      }
    }
  }

  #loader({ source }: HttpResponse, signal: AbortSignal | undefined): SchemaLoader {
    return new SchemaLoader(this.#store, this.#settings.validation, source, signal)
  }

  #judge(value: DescribedValue): ValidationResult {
    const { validation, strict } = this.#settings
    return validation === 'off' ? { valid: true, errors: [], warnings: [] } : value.judge(strict)
  }
}

function describing(link: AttachedLink): { uri: string; place: Place }[] {
  const uri = link.description.relKey === 'describedby' ? link.attempt('identity') : undefined
  return uri === undefined || link.description.anchor
    ? []
    : [{ uri, place: link.description.anchorPointer?.placeFrom(link.place) ?? link.place }]
}

function fits(node: SchemaNode, data: unknown, url: string): boolean {
  const value = new DescribedValue(new Place(data), new LinkContext(url))
  value.add({ node, place: value.root, validates: true, givesLinks: true })
  return value.judge(false).valid
}

/** A write that succeeded is not turned into a failure by an answer such as "OK" in plain text. */
function decode({ body, headers, method }: HttpResponse, warnings: Issue[]): unknown {
  try {
    return body.json()
  } catch (error) {
    const { essence } = parseMediaType(headers['content-type'])
    if (method === 'GET' || !(error instanceof ParseError) || isJsonMediaType(essence)) throw error
    const message = `the answer is not JSON: ${preview(body.text())}`
    warnings.push({ instanceLocation: '', schemaLocation: '', keyword: 'mediaType', message })
    return undefined
  }
}
