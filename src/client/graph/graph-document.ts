import type { Key } from '../../json/pointer.js'
import { isHttp, sameOrigin, withoutFragment, withoutQueryOrFragment } from '../../json/uri.js'
import type { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import type { DataReference, Identity } from '../documents/identities.js'
import { Parts } from '../documents/parts.js'
import type { Snapshot } from '../navigation/snapshot.js'

/** One of the documents that a graph is joined from. */
export class GraphDocument {
  readonly parts: Parts
  readonly url: string
  readonly root: InstanceLocation
  readonly #directory: string

  constructor(
    readonly resource: Snapshot,
    /** How many references away from the first document it is. */
    readonly depth: number,
  ) {
    const { document } = resource.evaluated
    this.parts = new Parts(document)
    this.url = document.url
    this.root = document.value.root
    this.#directory = withoutQueryOrFragment(this.url).replace(/[^/]*$/, '')
  }

  /**
   * The key under which the objects with this identity are merged. A document is trusted only for URLs on its own
   * origin and below its own folder. An object that claims another URL is merged only within its own document.
   */
  keyOf({ key, isUrl }: Identity): string {
    const address = withoutFragment(key)
    const isTrusted =
      !isUrl || !isHttp(key) || (sameOrigin(address, this.url) && address.startsWith(this.#directory))
    return isTrusted ? key : `${key} according to ${this.url}`
  }
}

/** A value where it stands in its document. */
export interface DocumentValue {
  readonly document: GraphDocument
  readonly value: unknown
  /** The object or array that holds the value, which is what tells one scalar from another. */
  readonly parent: unknown
  readonly key: Key
}

export function documentValueAt(
  document: GraphDocument,
  { value, parent, key }: InstanceLocation,
): DocumentValue {
  return { document, value, parent: parent?.value, key }
}

export function membersOf({ document, value: parent }: DocumentValue): DocumentValue[] {
  return Object.entries(parent ?? {}).map(([key, value]) => ({ document, value, parent, key }))
}

export function referenceAt({ document, value, parent, key }: DocumentValue): DataReference | undefined {
  return document.parts.identities.referenceAt(value, parent, String(key))
}

export function placeOf({ document, value, parent, key }: DocumentValue): InstanceLocation {
  return document.parts.placeOf(value) ?? document.parts.placeOf(parent)?.child(key) ?? document.root
}
