import { type Identity, memberCount } from '../documents/identities.js'
import type { DocumentValue, GraphDocument } from './graph-document.js'

/** The objects that share an identity. */
export interface IdentityGroup {
  readonly objects: DocumentValue[]
  readonly keys: string[]
  readonly identity: Identity
}

/** Groups the objects of a graph's documents by identity. An object with several joins their groups. */
export class IdentityGroups {
  readonly #byKey = new Map<string, IdentityGroup>()
  readonly #byObject = new Map<unknown, IdentityGroup>()

  /** Takes in a document's objects, and returns the groups that have grown by them. */
  addDocument(document: GraphDocument): Set<IdentityGroup> {
    const objects = [...document.parts.identities.ofObject]
    for (const [value, identities] of objects) {
      const written = { document, value, parent: undefined, key: '' }
      for (const identity of identities) this.#add(written, document.keyOf(identity), identity)
    }
    return new Set(objects.flatMap(([value]) => this.of(value) ?? []))
  }

  of(object: unknown): IdentityGroup | undefined {
    return this.#byObject.get(object)
  }

  /** An object that has this URL as its `self`, in a document that is trusted to say so. See `keyOf`. */
  authoritativeValueFor(url: string): DocumentValue | undefined {
    return this.#byKey.get(url)?.objects[0]
  }

  #add(written: DocumentValue, key: string, identity: Identity): void {
    const named = this.#byKey.get(key)
    const own = this.#byObject.get(written.value)
    const group = named ?? own ?? { objects: [], keys: [], identity }
    if (named === undefined) this.#adopt(group, { keys: [key], objects: [] })
    if (own === undefined) this.#adopt(group, { keys: [], objects: [written] })
    else if (own !== group) this.#merge(own, group)
  }

  /** The smaller group joins the larger, which keeps a long series of merges from taking quadratic time. */
  #merge(first: IdentityGroup, second: IdentityGroup): void {
    if (first.objects.length > second.objects.length) this.#adopt(first, second)
    else this.#adopt(second, first)
  }

  #adopt(group: IdentityGroup, { keys, objects }: Pick<IdentityGroup, 'keys' | 'objects'>): void {
    for (const key of keys) {
      group.keys.push(key)
      this.#byKey.set(key, group)
    }
    for (const written of objects) {
      group.objects.push(written)
      this.#byObject.set(written.value, group)
    }
  }
}

/** The objects of a group, those with most members first. Among equals, a whole document comes before an embedded copy. */
export function fullestFirst({ objects }: IdentityGroup): DocumentValue[] {
  const rank = ({ value, document }: DocumentValue): number =>
    2 * memberCount(value ?? {}) + Number(value === document.root.value)
  return objects.length === 1 ? objects : objects.toSorted((left, right) => rank(right) - rank(left))
}
