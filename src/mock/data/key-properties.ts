import { isString } from '../../json/value.js'
import type { LinkDescription } from '../../links/link-description.js'
import { addressVariableOf, leadsToOwner, linkVariable, ownerOf, pathsOf } from '../../model/link-variable.js'
import { Operation } from '../../model/operation.js'
import { parametersOn } from '../../model/parameters.js'
import type { Shape } from '../../model/shape.js'
import { referencesTo } from '../routes/named-keys.js'
import { listPathOf, type Route } from '../routes/route.js'
import type { Router } from '../routes/router.js'

interface KeyProperty {
  readonly shape: Shape
  readonly name: string
}

const ID_NAME = /(?:^|[_-])(?:uu)?id$|[a-z]I[dD]$/

/** Which schemas are those of a record's key, and which hold the key of another record. */
export class KeyProperties {
  /** For the schema of each key, those of the records that have it: `user` for `user.id`. */
  readonly #owners = new Map<Shape | undefined, Set<Shape | undefined>>()
  /** For the schema of each reference, the key that it holds: `user.id` for `post.authorId`. */
  readonly #referredKeys = new Map<Shape | undefined, KeyProperty>()
  readonly #linkedNames = new WeakMap<Shape, ReadonlySet<string>>()

  constructor(router: Router) {
    const items = router.routes.filter(({ isItem }) => isItem)
    for (const route of items) this.#addKeys(route)
    for (const route of items) this.#addReferencesByLinks(route)
    for (const route of router.routes) if (route.hasContract) this.#addReferencesByNames(router, route)
  }

  #addKeys({ recordShape, keyPaths }: Route): void {
    for (const key of keyPaths.flatMap((path) => recordShape.at(path)?.origin ?? []))
      this.#owners.set(key, new Set([...(this.#owners.get(key) ?? []), ...recordShape.conjuncts]))
  }

  /** A post's link to `/users/{authorId}` shows that its `authorId` has the values of a user's key. */
  #addReferencesByLinks({ recordShape, keyPaths: [path = []], endpoints }: Route): void {
    const shape = path.length > 0 ? recordShape.at(path) : undefined
    for (const variable of endpoints.flatMap(({ pathVariables }) => pathVariables.slice(-1))) {
      const owner = variable.link.contract ? undefined : ownerOf(variable.link)
      const [from] = pathsOf(variable)
      const holder = owner && from && owner.at(from)?.origin
      if (shape && holder && !this.#owners.has(holder))
        this.#referredKeys.set(holder, { shape, name: path.at(-1) ?? '' })
    }
  }

  /** A `userId` in the records below `/users/{id}` has the values of a user's key. */
  #addReferencesByNames(router: Router, route: Route): void {
    const item = route.layout?.list && route.variables.length > 0 ? router.itemRouteOf(route) : undefined
    // `withParentKeys` sees to the parents that are in the shortest URL of a record, so this is for the others.
    const depth = item ? router.canonicalRouteOf(item).variables.length - 1 : Infinity
    for (const [index, variable] of [...route.variables.entries()].slice(depth)) {
      const parent = router.parentOf(route, index)
      const [name] = parent?.keyPaths[0] ?? []
      const shape = name === undefined ? undefined : parent?.recordShape.at([name])
      if (name === undefined || shape === undefined) continue
      for (const path of referencesTo(variable, listPathOf(route.path, index), route.recordShape)) {
        const holder = route.recordShape.at(path)?.origin
        if (holder && !this.#owners.has(holder)) this.#referredKeys.set(holder, { shape, name })
      }
    }
  }

  /** Whether the values of a property tell records apart. */
  isKey({ origin }: Shape, name: string): boolean {
    return this.#owners.has(origin) || this.#referredKeys.has(origin) || ID_NAME.test(name)
  }

  /** Whether a property of `holder` names another record. */
  isForeign(shape: Shape, name: string, holder: Shape): boolean {
    return this.isKey(shape, name) && name !== 'id' && !this.#owners.get(shape.origin)?.has(holder.origin)
  }

  /** Whether a property of `holder` names another record of the same kind, as a `parentId` does. */
  namesKindOf(shape: Shape, holder: Shape): boolean {
    const key = this.keyReferredToBy(shape)
    return key !== undefined && this.#owners.get(key.shape.origin)?.has(holder.origin) === true
  }

  /**
   * The properties that an object needs to fill its links' variables, where input cannot fill them. A stub has only
   * those of its `full` link: if it could fill `self`, a client would take it for the whole record.
   */
  linkedNames(shape: Shape, isStub = false): ReadonlySet<string> {
    if (isStub) return findLinkedNames(shape, true)
    const names = this.#linkedNames.get(shape) ?? findLinkedNames(shape, false)
    this.#linkedNames.set(shape, names)
    return names
  }

  /** A user's `id`, for the schema of a post's `authorId`. */
  keyReferredToBy({ origin }: Shape): KeyProperty | undefined {
    return this.#referredKeys.get(origin)
  }
}

function findLinkedNames(shape: Shape, isStub: boolean): Set<string> {
  const takesNoInput = (link: LinkDescription): boolean =>
    link.inputSchema === undefined &&
    addressVariableOf(link) === undefined &&
    parametersOn(new Operation(link), shape, true).length === 0
  const paths = shape.links
    .filter(({ href }) => href.variables.length > 0)
    .filter((link) => (isStub ? link.relKey === 'full' : leadsToOwner(link) || takesNoInput(link)))
    .flatMap((link) =>
      link.href.variables
        .filter(({ inPath }) => inPath || link.relKey === 'full')
        .map((variable) => pathsOf(linkVariable(variable, link))[0]),
    )
  return new Set(paths.map((path) => path?.[0]).filter(isString))
}
