import type { SchemaNode } from '../../validator/compile/schema-node.js'
import type { Router } from '../routes/router.js'
import { pathsOf } from '../routes/variables.js'
import { type Outline, outlineOf } from '../schemas/outline.js'

interface Key {
  readonly outline: Outline
  readonly name: string
}

const ID_NAME = /(?:^|[_-])(?:uu)?id$|[a-z]I[dD]$/

/** Which schemas are those of a record's key, and which hold the key of another record. */
export class Keys {
  /** The records that each key belongs to. */
  readonly #owners = new Map<SchemaNode | undefined, Set<SchemaNode | undefined>>()
  readonly #sources = new Map<SchemaNode | undefined, Key>()

  constructor(router: Router) {
    const items = router.routes.filter(({ isItem }) => isItem)
    for (const { record, keyPaths } of items) {
      for (const path of keyPaths) {
        const key = record.at(path)?.origin
        if (key === undefined) continue
        const owners = this.#owners.get(key) ?? new Set()
        this.#owners.set(key, new Set([...owners, ...record.nodes]))
      }
    }
    for (const { record, keyPaths, operations } of items) {
      const [path = []] = keyPaths
      const outline = path.length > 0 ? record.at(path) : undefined
      for (const slot of operations.flatMap(({ slots }) => slots.slice(-1))) {
        const owner = slot.link.definedIn?.owner
        const [from] = owner ? pathsOf(slot, owner) : []
        const holder = owner && from && outlineOf(owner).at(from)?.origin
        if (outline && holder && !this.#owners.has(holder))
          this.#sources.set(holder, { outline, name: path.at(-1) ?? '' })
      }
    }
  }

  /** Whether the values of a property tell records apart. */
  has({ origin }: Outline, name: string): boolean {
    return this.#owners.has(origin) || this.#sources.has(origin) || ID_NAME.test(name)
  }

  /** Whether a property of `holder` names another record. */
  isForeign(outline: Outline, name: string, holder: Outline): boolean {
    return this.has(outline, name) && name !== 'id' && !this.#owners.get(outline.origin)?.has(holder.origin)
  }

  /** Whether a property of `holder` names another record of the same kind, as a `parentId` does. */
  namesKindOf(outline: Outline, holder: Outline): boolean {
    const source = this.sourceOf(outline)
    return source !== undefined && this.#owners.get(source.outline.origin)?.has(holder.origin) === true
  }

  /** The key that a link fills from this schema: a user's `id`, for a post's `author`. */
  sourceOf({ origin }: Outline): Key | undefined {
    return this.#sources.get(origin)
  }
}
