import { equal } from '../../json/equal.js'
import { isArray, isObject, type JsonObject, member } from '../../json/value.js'
import { Shape } from '../../model/shape.js'
import { branchFor } from '../data/branches.js'
import type { MockStore } from './mock-store.js'

interface SentDataRules {
  /** The link asks for read-only properties, so those that were sent count. */
  readonly setsReadOnly?: boolean
  /** It must be valid as it is, so only what is read-only is added. */
  readonly isWhole?: boolean
}

/** Makes what a request sent fit to be stored. At any depth, what is read-only is as it was stored, or else generated. */
export class SentData {
  constructor(
    readonly store: MockStore,
    readonly rules: SentDataRules,
  ) {}

  /** The members of `sent` that may be written. Each is completed, but `sent` as a whole is not. */
  changes(given: Shape, sent: unknown, stored: unknown): unknown {
    return isObject(sent)
      ? this.#writable(branchFor(given, sent), sent, stored)
      : this.complete(given, sent, stored)
  }

  /**
   * What was sent in place of `stored`, with the members that it lacks. `siblings` is undefined for the record itself.
   * For a value within it, they are the other items of its array, if any, whose ids it must not be given.
   */
  complete(given: Shape, sent: unknown, stored: unknown, siblings?: readonly unknown[]): unknown {
    if (given.nodes.length === 0) return sent
    if (isArray(sent)) return this.#items(given, sent, isArray(stored) ? stored : [])
    if (!isObject(sent)) return sent
    const shape = branchFor(given, sent)
    // The key of an embedded record that has a URL of its own says which record is meant.
    const keys = siblings && this.store.router.itemRouteFor(given)?.keyPaths.map((path) => path.join())
    const written = this.#writable(shape, sent, stored, keys)
    const isOptional = (name: string): boolean => !shape.required.has(name)
    const isAdded = (name: string): boolean =>
      shape.marks(name, 'readOnly') || !(this.rules.isWhole || isOptional(name))
    let made: unknown
    const added = [...new Set([...shape.properties.keys(), ...shape.required])]
      .filter((name) => isAdded(name) && !Object.hasOwn(written, name))
      .map((name) => {
        const kept = member(stored, name)
        const stays =
          kept === undefined ? isObject(stored) && isOptional(name) : shape.member(name).accepts(kept)
        if (!stays) made ??= this.#makeWithFreeId(shape, siblings ?? [])
        return [name, stays ? kept : member(made, name)] as const
      })
      .filter(([, value]) => value !== undefined)
    const [all, needed] = [added, added.filter(([name]) => !isOptional(name))].map((entries) => ({
      ...Object.fromEntries(entries),
      ...written,
    }))
    return !given.accepts(all) && given.accepts(needed) ? needed : all
  }

  #writable(shape: Shape, sent: JsonObject, stored: unknown, keys: readonly string[] = []): JsonObject {
    const { setsReadOnly, isWhole } = this.rules
    const members = Object.entries(sent)
      .filter(([name]) => setsReadOnly || keys.includes(name) || !shape.marks(name, 'readOnly'))
      .filter(([name]) => isWhole || shape.member(name).types !== 0)
      .map(([name, value]) => [name, this.complete(shape.member(name), value, member(stored, name), [])])
    return Object.fromEntries(members)
  }

  /** An item takes the place of the stored one that it equals, or whose `id` or other read-only value it has. */
  #items(given: Shape, sent: readonly unknown[], stored: readonly unknown[]): unknown[] {
    const arrays = given.choices.flatMap(({ branches }) => branches.filter((each) => each.isArray))
    const shape = arrays.length === 1 ? Shape.all([given, ...arrays]) : given
    const [unclaimed, siblings] = [[...stored], [...stored]]
    return sent.map((item, index) => {
      const itemShape = shape.member(index)
      const readOnly = Object.keys(item ?? {}).filter((name) => itemShape.marks(name, 'readOnly'))
      const key = ['id', ...readOnly].find((name) => member(item, name) !== undefined)
      const identity = (value: unknown): unknown => (key === undefined ? value : member(value, key))
      const at = unclaimed.findIndex((each) => equal(identity(each), identity(item)))
      const result = this.complete(itemShape, item, at < 0 ? undefined : unclaimed.splice(at, 1)[0], siblings)
      siblings.push(result)
      return result
    })
  }

  #makeWithFreeId(shape: Shape, siblings: readonly unknown[]): unknown {
    for (let attempt = 0; ; attempt++) {
      const made = this.store.maker.value(shape, this.store.nextNestedOrdinal++, [])
      const id = member(made, 'id')
      const isTaken = id !== undefined && siblings.some((each) => member(each, 'id') === id)
      if (!isTaken || attempt >= siblings.length) return made
    }
  }
}
