import type { Issue } from '../../errors.js'
import { equal } from '../../json/equal.js'
import { preview } from '../../json/preview.js'
import { isContainer, member, setMember } from '../../json/value.js'
import { type DocumentValue, membersOf, placeOf, referenceAt } from './graph-document.js'
import { fullestFirst, type IdentityGroup, type IdentityGroups } from './identity-groups.js'
import type { References } from './references.js'

/** Two objects of one identity that give a property different values, as they stand in their documents. */
interface PropertyConflict {
  readonly entity: IdentityGroup
  readonly holder: object
  readonly kept: DocumentValue
  readonly other: DocumentValue
  readonly otherValue: unknown
}

/** A copy of the documents' data in which references are replaced by their targets. The documents stay as they are. */
export class JoinedData {
  /** Where each object and array of the copy came from. */
  readonly origins = new Map<unknown, DocumentValue>()
  /** The references that stayed as they were. */
  readonly stubs = new Set<unknown>()
  readonly #copies = new Map<unknown, object>()
  readonly #unfilled: { copy: object; spots: readonly DocumentValue[]; entity: IdentityGroup | undefined }[] =
    []
  readonly #rivalries: PropertyConflict[] = []
  readonly #entities: IdentityGroups
  readonly #references: References
  readonly #joinsScalars: boolean

  /** For validation, a scalar reference stays a scalar, which is what the schema at its place describes. */
  constructor(entities: IdentityGroups, references: References, { joinsScalars }: { joinsScalars: boolean }) {
    this.#entities = entities
    this.#references = references
    this.#joinsScalars = joinsScalars
  }

  /** The joined value of a spot, complete with all that it leads to. */
  valueOf(spot: DocumentValue): unknown {
    const value = this.#shellOf(spot)
    for (let next = this.#unfilled.pop(); next !== undefined; next = this.#unfilled.pop()) {
      this.#fill(next.copy, next.spots, next.entity)
    }
    return value
  }

  /** The properties on which objects of one identity disagree: those that may, or those that must not. */
  conflicts({ mayDisagree }: { mayDisagree: boolean }): Issue[] {
    return this.#rivalries.flatMap(({ entity, holder, kept, other, otherValue }) => {
      if (entity.identity.mayDisagree !== mayDisagree) return []
      const value = member(holder, kept.key)
      if (this.stubs.has(value) || this.stubs.has(otherValue) || equal(value, otherValue)) return []
      const rival = `${placeOf(kept).pointer} in ${kept.document.url}`
      return {
        document: other.document.url,
        instanceLocation: placeOf(other).pointer,
        schemaLocation: entity.identity.schemaLocation(),
        keyword: 'identity',
        message: `is ${preview(other.value)}, but the same object has ${preview(kept.value)} at ${rival}`,
      }
    })
  }

  #shellOf(written: DocumentValue): unknown {
    const reference = this.#joinsScalars || isContainer(written.value) ? referenceAt(written) : undefined
    const end = reference && this.#references.endOf(reference)
    const spot = end ?? written
    if (!isContainer(spot.value)) return spot.value
    const entity = this.#entities.of(spot.value)
    const known = this.#copies.get(entity ?? spot.value)
    if (known !== undefined) return known

    const spots = entity === undefined ? [spot] : fullestFirst(entity)
    const [fullest = spot] = spots
    const copy = Array.isArray(fullest.value) ? [] : {}
    this.#copies.set(entity ?? spot.value, copy)
    this.origins.set(copy, fullest)
    if (reference !== undefined && end === undefined) this.stubs.add(copy)
    this.#unfilled.push({ copy, spots, entity })
    return copy
  }

  /** The fullest object gives the values; what only a lesser one has is added, so that nothing is lost. */
  #fill(copy: object, spots: readonly DocumentValue[], entity: IdentityGroup | undefined): void {
    const givers = spots.length > 1 ? new Map<unknown, DocumentValue>() : undefined
    for (const spot of spots) {
      if (Array.isArray(spot.value) !== Array.isArray(copy)) continue
      for (const each of membersOf(spot)) {
        const kept = givers?.get(each.key)
        if (kept === undefined) {
          setMember(copy, each.key, this.#shellOf(each))
          givers?.set(each.key, each)
        } else if (entity !== undefined && !equal(kept.value, each.value)) {
          this.#rivalries.push({ entity, holder: copy, kept, other: each, otherValue: this.#shellOf(each) })
        }
      }
    }
  }
}
