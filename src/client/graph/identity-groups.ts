import { type Identity, memberCount } from '../documents/identities.js'
import type { DocumentValue, GraphDocument } from './graph-document.js'

/** The objects that share an identity. */
export interface IdentityGroup {
  readonly spots: DocumentValue[]
  readonly keys: string[]
  readonly identity: Identity
}

/** Groups the objects of a graph's documents by identity. An object with several joins their groups. */
export class IdentityGroups {
  readonly #byKey = new Map<string, IdentityGroup>()
  readonly #byObject = new Map<unknown, IdentityGroup>()

  /** Takes in a document's objects, and returns the entities that have grown by them. */
  addDocument(document: GraphDocument): Set<IdentityGroup> {
    const objects = [...document.parts.identities.ofObject]
    for (const [value, identities] of objects) {
      const spot = { document, value, parent: undefined, key: '' }
      for (const identity of identities) this.#add(spot, document.keyOf(identity), identity)
    }
    return new Set(objects.flatMap(([value]) => this.of(value) ?? []))
  }

  of(object: unknown): IdentityGroup | undefined {
    return this.#byObject.get(object)
  }

  /** An object that speaks for a URL. */
  authoritativeValueFor(url: string): DocumentValue | undefined {
    return this.#byKey.get(url)?.spots[0]
  }

  #add(spot: DocumentValue, key: string, identity: Identity): void {
    const named = this.#byKey.get(key)
    const own = this.#byObject.get(spot.value)
    const entity = named ?? own ?? { spots: [], keys: [], identity }
    if (named === undefined) this.#adopt(entity, { keys: [key], spots: [] })
    if (own === undefined) this.#adopt(entity, { keys: [], spots: [spot] })
    else if (own !== entity) this.#merge(own, entity)
  }

  /** The smaller moves, which keeps a long series of merges from taking quadratic time. */
  #merge(first: IdentityGroup, second: IdentityGroup): void {
    if (first.spots.length > second.spots.length) this.#adopt(first, second)
    else this.#adopt(second, first)
  }

  #adopt(entity: IdentityGroup, { keys, spots }: Pick<IdentityGroup, 'keys' | 'spots'>): void {
    for (const key of keys) {
      entity.keys.push(key)
      this.#byKey.set(key, entity)
    }
    for (const spot of spots) {
      entity.spots.push(spot)
      this.#byObject.set(spot.value, entity)
    }
  }
}

/** The objects of an entity, fullest first. Among equals, a whole document comes before an embedded copy. */
export function fullestFirst({ spots }: IdentityGroup): DocumentValue[] {
  const rank = ({ value, document }: DocumentValue): number =>
    2 * memberCount(value ?? {}) + Number(value === document.root.value)
  return spots.length === 1 ? spots : spots.toSorted((left, right) => rank(right) - rank(left))
}
