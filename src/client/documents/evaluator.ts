import { essenceOf } from '../../http/media-type.js'
import type { HttpResponse } from '../../http/messages.js'
import type { BodyLinksReader } from '../../links/body-links.js'
import { describesLinks } from '../../links/collect-links.js'
import { LinkContext } from '../../links/link-context.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import type { Excuse } from '../../validator/evaluate/faults.js'
import { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import { OnDemand } from '../../validator/on-demand.js'
import type { ValidationResult } from '../../validator/schema.js'
import type { ApiAnswer } from '../api/api-answer.js'
import { namedSchemas } from '../schemas/named-schemas.js'
import type { SchemaStore } from '../schemas/schema-store.js'
import type { ClientSettings } from '../settings.js'
import { decode } from './decode.js'
import { describeParts } from './describe-parts.js'
import { DescribedValue, judgeValue, VALID } from './described-value.js'
import { Document } from './document.js'
import { type Evaluations, recall, remember } from './evaluations.js'
import { type Expectation, expectedByApi, isTentative } from './expectation.js'
import { HeaderLinks, LinkHeaderCache } from './header-links.js'
import {
  expectedRootSchema,
  isSameRootSchema,
  mayGiveLinks,
  namedRootSchemas,
  nodeOf,
  type RootSchema,
} from './root-schemas.js'
import { SchemaLoader } from './schema-loader.js'

/** What is known of a response before it comes. */
export interface Expected {
  readonly expectation?: Expectation | undefined
  /** It is no fault if the body is not JSON, and does not claim to be. */
  readonly mayBeAnything?: boolean | undefined
}

/** Turns a response into a Document: decodes it, finds and loads its schemas, and validates it. */
export class Evaluator {
  readonly #store: SchemaStore
  readonly #settings: ClientSettings
  readonly #linkHeaders = new LinkHeaderCache()
  readonly #bodyReader = new OnDemand<BodyLinksReader>(async () => {
    const { bodyReader } = await import('../../links/body-links.js')
    return bodyReader(this.#settings.linkFormats)
  })

  constructor(store: SchemaStore, settings: ClientSettings) {
    this.#store = store
    this.#settings = settings
  }

  /** The document that `evaluate` would give, if it has given it before and its schemas are still fresh. */
  peek(
    response: HttpResponse<Evaluations>,
    given: Expectation | undefined,
    answer: ApiAnswer | undefined,
  ): Document | undefined {
    const expectation = expectationOf(given, answer)
    const node = expectation?.peek(this.#store)
    if (expectation !== undefined && (node === undefined || isTentative(expectation))) {
      return undefined
    }
    for (const { headers, named, expected, api, document } of response.body.memo ?? []) {
      const isComplete = document.schemaProblems.warnings.length === 0 && api === answer?.document
      if (headers !== response.headers || document.url !== response.url || !isComplete) continue
      const expectedNow = expectedRootSchema(expectation, node, named, response.url, this.#store)
      if (!isSameRootSchema(expected, expectedNow)) continue
      const { descriptions } = document.value
      if (descriptions.every((each) => each.node === node || this.#store.isFresh(each.node))) return document
    }
    return undefined
  }

  /** `url` is that of the resource that the body represents. */
  async evaluate(
    response: HttpResponse<Evaluations>,
    url: string,
    wanted: Expected,
    answer: ApiAnswer | undefined,
    signal: AbortSignal | undefined,
  ): Promise<Document> {
    const { expectation: given, mayBeAnything } = wanted
    const api = answer?.document
    const expectation = expectationOf(given, answer)
    const { headers } = response
    const store = this.#store
    const loader = this.#loader(response, signal)
    const { errors, warnings } = loader
    const data = decode(
      response,
      mayBeAnything || answer?.mayBeAnything || response.method !== 'GET',
      warnings,
    )
    const links = this.#linkHeaders.read(headers.link)

    const names = data === undefined ? [] : namedSchemas(response.url, headers, links, data)
    store.checkCount(names.length, url)
    const nodes: (SchemaNode | undefined)[] = []
    for (const name of names) nodes.push(loader.ifSchema(store.peek(name.uri) ?? (await loader.named(name))))
    const named = namedRootSchemas(nodes, url)
    const place = new InstanceLocation(data)
    const loadingNamed = loader.loadReached(named.map(({ node }) => ({ node, place })))
    if (loadingNamed) await loadingNamed

    let expected: RootSchema | undefined
    const isNeedless = expectation?.demand === 'fallback' && named.length > 0
    if (expectation !== undefined && data !== undefined && !isNeedless) {
      const isWorthLoading =
        this.#settings.validation !== 'off' || mayGiveLinks(expectation, named.map(nodeOf), url, store)
      const node =
        expectation.peek(store) ?? (isWorthLoading ? await loader.expected(expectation) : undefined)
      const loading = node && !nodes.includes(node) && loader.loadReached([{ node, place }])
      if (loading) await loading
      const applies = node && (!isTentative(expectation) || judgeValue(data, [node], url).valid)
      if (applies) expected = expectedRootSchema(expectation, node, named, url, store)
    }
    const roots = expected ? [...named, expected] : named
    const readBody = this.#readsBody(roots)
      ? (this.#bodyReader.loaded ?? (await this.#bodyReader.load()))
      : undefined
    const known =
      errors.length === 0 && !loader.isOutdated && recall(response, url, { named, expected, api }, store)
    if (known) return known

    const { node } = expected ?? named[0] ?? {}
    for (const warning of answer?.warnings(data !== undefined, node !== undefined) ?? [])
      warnings.push(warning)
    const context = new LinkContext(url, this.#settings.apiRoot ?? answer?.root, store.limits)
    const value = new DescribedValue(place, context)
    for (const { node, validates, givesLinks } of roots) {
      value.add({ node, place: value.root, validates, givesLinks })
    }
    if (value.mayHave('describedby')) await describeParts(value, store, loader)
    if (loader.isOutdated) return this.evaluate(response, url, wanted, answer, signal)
    const header = new HeaderLinks(links, response, value)
    const body = readBody?.(value.root, context, essenceOf(headers['content-type']))
    const stated = { header, body, api: answer?.linksOf(value.root, context, node) }
    const result = this.#judge(value, node && answer?.excuseFor(node, data))
    const document = new Document(value, result, stated, { errors, warnings })
    // A schema that failed to load is tried again next time.
    if (errors.length === 0) remember(response, { headers, named, expected, api, document })
    return document
  }

  /** The document with a further schema for one of its parts. Only that part is validated. */
  async describePart(
    { document, response }: { readonly document: Document; readonly response: HttpResponse },
    place: InstanceLocation,
    expectation: Expectation,
    signal: AbortSignal | undefined,
  ): Promise<Document> {
    const { root, context } = document.value
    const loader = this.#loader(response, signal)
    const node = expectation.peek(this.#store) ?? (await loader.expected(expectation))
    const { url, headers } = response
    const names = namedSchemas(url, headers, this.#linkHeaders.read(headers.link), root.value)
    const named = names.map(({ uri }) => this.#store.peek(uri))
    const givesLinks = mayGiveLinks(expectation, named, document.url, this.#store)
    const part = new DescribedValue(root, context)
    if (node !== undefined) part.add({ node, place, validates: true, givesLinks })
    await loader.loadReached(part.descriptions)
    return document.with(part, this.#judge(part), loader.errors)
  }

  #readsBody(roots: readonly RootSchema[]): boolean {
    const { formats, isAuto } = this.#settings.linkFormats
    if (!isAuto) return formats.length > 0
    return !roots.some(({ node, givesLinks }) => givesLinks && describesLinks(node))
  }

  #loader({ source }: HttpResponse, signal: AbortSignal | undefined): SchemaLoader {
    return new SchemaLoader(this.#store, this.#settings, source, signal)
  }

  #judge(value: DescribedValue, excuse?: Excuse): ValidationResult {
    const { validation, strict } = this.#settings
    return validation === 'off' ? VALID : value.judge(strict, excuse)
  }
}

/** The API's schema counts unless the caller or a link has demanded another. */
function expectationOf(
  given: Expectation | undefined,
  answer: ApiAnswer | undefined,
): Expectation | undefined {
  const schema = answer?.schema
  return schema === undefined || given?.demand === 'always' ? given : expectedByApi(schema)
}
