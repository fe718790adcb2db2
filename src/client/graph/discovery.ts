import { HttpError, LimitError } from '../../errors.js'
import { fragmentOf, isHttp, withoutFragment } from '../../json/uri.js'
import { isContainer } from '../../json/value.js'
import { expectedAgain, expectedByLink } from '../documents/expectation.js'
import type { DataReference } from '../documents/identities.js'
import type { Call } from '../navigation/call.js'
import type { Navigator } from '../navigation/navigator.js'
import type { Snapshot } from '../navigation/snapshot.js'
import { extendRels } from '../navigation/trail.js'
import { readAhead } from '../read-ahead.js'
import {
  type DocumentValue,
  documentValueAt,
  GraphDocument,
  membersOf,
  referenceAt,
} from './graph-document.js'
import { type IdentityGroup, IdentityGroups } from './identity-groups.js'

/** A reference, and what came of it: a target, a reason why there is none, or nothing if it is too far. */
export interface Edge {
  readonly document: GraphDocument
  readonly reference: DataReference
  target?: DocumentValue
  failure?: string
}

const CONCURRENT_REQUESTS = 16

/** Finds all that is reachable from a resource, fetching the documents that references lead to. */
export class Discovery {
  readonly start: DocumentValue
  readonly groups = new IdentityGroups()
  readonly edges = new Map<DataReference, Edge>()
  /** The objects and arrays that were reached. */
  readonly reached = new Set<unknown>()
  readonly documents = new Set<GraphDocument>()
  /** By each URL that led to it; a string says why there is no document there. */
  readonly #byUrl = new Map<string, GraphDocument | string>()
  /** How many of each reached group's objects have been put on the agenda. */
  readonly #visitedCounts = new Map<IdentityGroup, number>()
  readonly #agenda: DocumentValue[] = []
  readonly #navigator: Pick<Navigator, 'fetch'>
  readonly #maxDocuments: number
  #requested = 1

  constructor(navigator: Pick<Navigator, 'fetch'>, resource: Snapshot, maxDocuments: number) {
    this.#maxDocuments = maxDocuments
    this.#navigator = navigator
    this.start = documentValueAt(this.#addDocument(resource, 0), resource.place)
  }

  /** Goes level by level, so that what is fetched does not depend on which answer comes first. */
  async run(maxDepth: number, call: Call): Promise<void> {
    this.#agenda.push(this.start)
    while (this.#agenda.length > 0) {
      const open = this.#explore().filter(({ document }) => document.depth < maxDepth)
      const wanted = new Map<string, Edge>()
      for (const edge of open) {
        const url = withoutFragment(edge.reference.target)
        if (!wanted.has(url)) wanted.set(url, edge)
      }
      this.#checkCount(wanted.size)
      const fetching = readAhead(
        wanted,
        CONCURRENT_REQUESTS - 1,
        call.signal,
        async ([url, edge], signal) => ({
          url,
          depth: edge.document.depth + 1,
          result: await this.#fetch(url, edge, { ...call, signal }),
        }),
      )
      for await (const { url, depth, result } of fetching) {
        this.#byUrl.set(url, typeof result === 'string' ? result : this.#addDocument(result, depth))
      }
      for (const edge of open) this.#resolve(edge)
      if (this.#agenda.length > 0) continue
      // A target that failed, or was too far away, may be embedded in a document that has come since.
      for (const edge of this.edges.values()) if (edge.target === undefined) this.#resolve(edge)
    }
  }

  /** The objects that share an identity with one that was reached, and are therefore merged with it. */
  get sameIdentity(): DocumentValue[] {
    return [...this.#visitedCounts.keys()].flatMap(({ objects }) => objects)
  }

  /** Visits all that needs no request, and returns the references that need one. */
  #explore(): Edge[] {
    const open: Edge[] = []
    for (let written = this.#agenda.pop(); written !== undefined; written = this.#agenda.pop()) {
      const reference = referenceAt(written)
      if (reference !== undefined) {
        if (this.edges.has(reference)) continue
        const edge = { document: written.document, reference }
        this.edges.set(reference, edge)
        if (!this.#resolve(edge)) open.push(edge)
      } else if (isContainer(written.value) && !this.reached.has(written.value)) {
        this.reached.add(written.value)
        this.#visitGroup(this.groups.of(written.value))
        for (const member of membersOf(written).reverse()) this.#agenda.push(member)
      }
    }
    return open
  }

  #visitGroup(group: IdentityGroup | undefined): void {
    if (group === undefined) return
    for (const written of group.objects.slice(this.#visitedCounts.get(group))) this.#agenda.push(written)
    this.#visitedCounts.set(group, group.objects.length)
  }

  /** Looks for the target among the documents at hand. False if that takes a request. */
  #resolve(edge: Edge): boolean {
    const { target } = edge.reference
    const url = withoutFragment(target)
    const document = this.#byUrl.get(url)
    if (document instanceof GraphDocument) {
      edge.target = this.#findIn(document, target)
      edge.failure = 'there is nothing there'
    } else {
      edge.target = this.groups.authoritativeValueFor(target)
      edge.failure = document ?? (isHttp(url) ? undefined : 'no object has that identity')
    }
    if (edge.target === undefined) return edge.failure !== undefined
    edge.failure = undefined
    this.#agenda.push(edge.target)
    return true
  }

  /** `document` is what the target's URL leads to, perhaps by a redirect. */
  #findIn(document: GraphDocument, target: string): DocumentValue | undefined {
    const fragment = fragmentOf(target)
    if (fragment !== '') {
      const identified =
        this.groups.authoritativeValueFor(target) ??
        this.groups.authoritativeValueFor(`${document.url}#${fragment}`)
      if (identified !== undefined) return identified
    }
    const place = document.parts.atFragment(fragment)
    return place?.value === undefined ? undefined : documentValueAt(document, place)
  }

  async #fetch(
    url: string,
    { document, reference: { link, place } }: Edge,
    call: Call,
  ): Promise<Snapshot | string> {
    const { trail, response } = document.resource
    const owner = isContainer(place.value) ? link.description.definedIn?.owner : undefined
    // A target that names no schema gets its links from the schema of the stub that refers to it.
    const expectation = expectedByLink(link, 'none') ?? (owner && expectedAgain(owner, document.url, 'none'))
    try {
      const next = { ...trail, rels: extendRels(trail.rels, link) }
      return await this.#navigator.fetch({ url, link, expectation, trail: next, from: response.source }, call)
    } catch (error) {
      if (error instanceof HttpError && [404, 410].includes(error.status)) {
        return `the server answers ${error.status}`
      }
      throw error
    }
  }

  #addDocument(resource: Snapshot, depth: number): GraphDocument {
    const known = this.#byUrl.get(resource.url)
    if (known instanceof GraphDocument) return known
    const document = new GraphDocument(resource, depth)
    this.documents.add(document)
    for (const url of [...resource.response.redirects, resource.url]) this.#byUrl.set(url, document)
    for (const group of this.groups.addDocument(document)) {
      if (group.objects.some(({ value }) => this.reached.has(value))) this.#visitGroup(group)
    }
    return document
  }

  #checkCount(more: number): void {
    this.#requested += more
    if (this.#requested <= this.#maxDocuments) return
    const { url } = this.start.document
    const summary = `The graph of ${url} has more than ${this.#maxDocuments} documents`
    const advice = 'Give graph() a `depth`, or raise limits.maxGraphDocuments.'
    throw new LimitError('limits.maxGraphDocuments', summary, { url, advice })
  }
}
