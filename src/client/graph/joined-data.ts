import type { Issue } from '../../errors.js'
import { equal } from '../../json/equal.js'
import { preview } from '../../json/preview.js'
import { isContainer, member, setMember } from '../../json/value.js'
import { type DocumentValue, membersOf, placeOf, referenceAt } from './graph-document.js'
import { fullestFirst, type IdentityGroup, type IdentityGroups } from './identity-groups.js'
import type { References } from './references.js'

/** Two objects of one identity that give a property different values, as they stand in their documents. */
interface PropertyConflict {
  readonly group: IdentityGroup
  readonly copy: object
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
  readonly #unfilled: {
    copy: object
    objects: readonly DocumentValue[]
    group: IdentityGroup | undefined
  }[] = []
  readonly #conflicts: PropertyConflict[] = []
  readonly #groups: IdentityGroups
  readonly #references: References
  readonly #joinsScalars: boolean

  /** For validation, a scalar reference stays a scalar, which is what the schema at its place describes. */
  constructor(groups: IdentityGroups, references: References, { joinsScalars }: { joinsScalars: boolean }) {
    this.#groups = groups
    this.#references = references
    this.#joinsScalars = joinsScalars
  }

  /** The joined copy of a value, complete with all that it leads to. */
  valueOf(source: DocumentValue): unknown {
    const value = this.#copyOf(source)
    for (let next = this.#unfilled.pop(); next !== undefined; next = this.#unfilled.pop()) {
      this.#fill(next.copy, next.objects, next.group)
    }
    return value
  }

  /** The properties on which objects of one identity disagree: those that may, or those that must not. */
  conflicts({ mayDisagree }: { mayDisagree: boolean }): Issue[] {
    return this.#conflicts.flatMap(({ group, copy, kept, other, otherValue }) => {
      if (group.identity.mayDisagree !== mayDisagree) return []
      const value = member(copy, kept.key)
      if (this.stubs.has(value) || this.stubs.has(otherValue) || equal(value, otherValue)) return []
      const elsewhere = `${placeOf(kept).pointer} in ${kept.document.url}`
      return {
        document: other.document.url,
        instanceLocation: placeOf(other).pointer,
        schemaLocation: group.identity.schemaLocation(),
        keyword: 'identity',
        message: `is ${preview(other.value)}, but the same object has ${preview(kept.value)} at ${elsewhere}`,
      }
    })
  }

  /** A scalar, or the copy of an object or array, which stays empty until `#fill` comes to it. */
  #copyOf(written: DocumentValue): unknown {
    const reference = this.#joinsScalars || isContainer(written.value) ? referenceAt(written) : undefined
    const end = reference && this.#references.endOf(reference)
    const source = end ?? written
    if (!isContainer(source.value)) return source.value
    const group = this.#groups.of(source.value)
    const known = this.#copies.get(group ?? source.value)
    if (known !== undefined) return known

    const objects = group === undefined ? [source] : fullestFirst(group)
    const [fullest = source] = objects
    const copy = Array.isArray(fullest.value) ? [] : {}
    this.#copies.set(group ?? source.value, copy)
    this.origins.set(copy, fullest)
    if (reference !== undefined && end === undefined) this.stubs.add(copy)
    this.#unfilled.push({ copy, objects, group })
    return copy
  }

  /** Of the objects that are merged, the first that has a member gives its value. */
  #fill(copy: object, objects: readonly DocumentValue[], group: IdentityGroup | undefined): void {
    const sources = objects.length > 1 ? new Map<unknown, DocumentValue>() : undefined
    for (const source of objects) {
      if (Array.isArray(source.value) !== Array.isArray(copy)) continue
      for (const each of membersOf(source)) {
        const kept = sources?.get(each.key)
        if (kept === undefined) {
          setMember(copy, each.key, this.#copyOf(each))
          sources?.set(each.key, each)
        } else if (group !== undefined && !equal(kept.value, each.value)) {
          this.#conflicts.push({ group, copy, kept, other: each, otherValue: this.#copyOf(each) })
        }
      }
    }
  }
}
