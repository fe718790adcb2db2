import { groupBy } from '../json/group-by.js'
import { type LinkDescription, methodOf } from '../links/link-description.js'
import type { ApiDocument } from '../model/api-document.js'
import type { Endpoint } from '../model/endpoint.js'
import type { Operation } from '../model/operation.js'

/** Those that a Ref can send. */
const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE']

/** Tells what else a document says can be done at the URL of a link, and what cannot. */
export class UrlOperations {
  readonly #byLink: ReadonlyMap<unknown, readonly Endpoint[]>
  readonly #byPath: ReadonlyMap<string, readonly Endpoint[]>

  constructor(document: ApiDocument | undefined) {
    // A variable that spans segments, as in `{+href}`, says nothing about which URL it is.
    const endpoints = document?.api.endpoints.filter(({ hasFixedSegments }) => hasFixedSegments) ?? []
    this.#byLink = groupBy(endpoints, ({ operation }) => operation.link.definedIn)
    this.#byPath = groupBy(endpoints, ({ path }) => path)
  }

  /** The writes that other links describe at the same URL. */
  otherWrites(link: LinkDescription): Operation[] {
    return this.#at(link).filter((each) => each.isOwnWrite && each.link.definedIn !== link.definedIn)
  }

  /** The methods that the URL is known not to allow. OpenAPI lists all that it does; a hyper-schema may, in `allow`. */
  refusedAt(link: LinkDescription): string[] {
    const operations = this.#at(link)
    if (operations.some((each) => each.link.contract ?? each.link.allow))
      return allBut([methodOf(link), ...operations.map(({ method }) => method)])
    // The `allow` of an inferred link is only the one method that it stands for.
    return link.allow && link.source !== 'inferred' ? allBut([methodOf(link), ...link.allow]) : []
  }

  /** Those, and the methods for which the client would refuse to use this link. */
  refusedBy(link: LinkDescription): string[] {
    const method = methodOf(link)
    if (method !== 'GET') return allBut([method, ...(link.allow ?? [])])
    return [...new Set([...(link.method === 'GET' ? ['POST'] : []), ...this.refusedAt(link)])]
  }

  #at({ definedIn }: LinkDescription): Operation[] {
    const [path, other] = new Set(this.#byLink.get(definedIn)?.map((each) => each.path))
    const endpoints = path === undefined || other !== undefined ? [] : this.#byPath.get(path)
    return endpoints?.map(({ operation }) => operation) ?? []
  }
}

const allBut = (allowed: readonly string[]): string[] => METHODS.filter((each) => !allowed.includes(each))
