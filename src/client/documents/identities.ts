import { stringifyJson } from '../../json/stringify.js'
import { asArray, isContainer, isObject, isString, member } from '../../json/value.js'
import type { AttachedLink } from '../../links/attached-link.js'
import { linkMapOf } from '../../links/collect-links.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import type { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import { type Application, Traversal, type Visitor } from '../../validator/evaluate/traversal.js'
import { TraversalFilter } from '../../validator/evaluate/traversal-filter.js'

/** A value with a `full` link to something else. */
export interface DataReference {
  readonly place: InstanceLocation
  /** Absolute; an empty fragment is left out. */
  readonly target: string
  readonly link: AttachedLink
}

/** What an object is: the URL of its `self` link, or a schema together with its `identityProperties`. */
export interface Identity {
  readonly key: string
  readonly isUrl: boolean
  /** It comes from a link in the body, so no schema promises that all copies of the object are alike. */
  readonly mayDisagree: boolean
  /** The link or keyword that gives it. */
  readonly schemaLocation: () => string
}

const namesObjects = (node: SchemaNode): boolean =>
  node.keyword('identityProperties') !== undefined || node.keyword('anchor') === true

const namingFilter = (root: SchemaNode): TraversalFilter => new TraversalFilter(root, namesObjects)

/** Whether a schema can make a value a reference to another. */
export function canRefer(node: SchemaNode): boolean {
  const { rels } = linkMapOf(node)
  return rels.has('full') || rels.has('self') || !node.memo(namingFilter).isEmpty
}

/** Which objects of one document have an identity, and which values refer to others. */
export class Identities {
  readonly ofObject = new Map<object, Identity[]>()
  /** The objects that a property with `anchor: true` names. */
  readonly anchors = new Map<string, InstanceLocation>()
  /** By the object itself, or for a scalar by its parent and then its key. */
  readonly #objectReferences = new Map<unknown, DataReference>()
  readonly #scalarReferences = new Map<unknown, Map<string, DataReference>>()
  readonly #url: string
  readonly #undecided: Set<unknown>

  /** `undecided` are the objects that got their links from several branches of a choice, having passed none. */
  constructor(
    root: InstanceLocation,
    url: string,
    links: readonly AttachedLink[],
    applications: readonly Application[],
    undecided: ReadonlySet<unknown>,
  ) {
    this.#url = url
    this.#undecided = new Set(undecided)
    const scalarsByUrl = new Map<string, Map<string, unknown>>()
    for (const { place, target, link } of targetsOf(links, 'self')) {
      const mayDisagree = link.description.definedIn === undefined
      if (mayDisagree && !agrees(place.value, target, scalarsByUrl)) continue
      const schemaLocation = (): string => link.description.definedIn?.location.fullUri ?? ''
      this.#identify(place.value, { key: target, isUrl: true, mayDisagree, schemaLocation })
    }
    for (const full of targetsOf(links, 'full')) if (!this.#isItself(full, root)) this.#refer(full)
    for (const application of applications) this.#readKeywords(application)
    // A stub only refers to an object, so it must not be merged with that object as a copy of it.
    for (const stub of this.#objectReferences.keys()) if (isContainer(stub)) this.ofObject.delete(stub)
    this.#dropGuesses()
  }

  get hasScalarReferences(): boolean {
    return this.#scalarReferences.size > 0
  }

  /** The reference that the member `key` of `parent` is, if it is one. The root has no parent. */
  referenceAt(value: unknown, parent: unknown, key: string): DataReference | undefined {
    return isContainer(value)
      ? this.#objectReferences.get(value)
      : this.#scalarReferences.get(parent)?.get(key)
  }

  /** The objects that are references: by a `full` link, or by sharing their identity with a fuller one. */
  stubs(): Set<unknown> {
    const stubs = new Set(this.#objectReferences.keys())
    const fullest = this.#fullestByKey()
    for (const [object, identities] of this.ofObject) {
      if (identities.some(({ key }) => memberCount(object) < (fullest.get(key)?.size ?? 0))) stubs.add(object)
    }
    return stubs
  }

  #fullestByKey(): Map<string, { readonly object: object; readonly size: number }> {
    const fullest = new Map<string, { object: object; size: number }>()
    for (const [object, identities] of this.ofObject) {
      const size = memberCount(object)
      for (const { key } of identities) {
        if (size > (fullest.get(key)?.size ?? -1)) fullest.set(key, { object, size })
      }
    }
    return fullest
  }

  /**
   * `{ id: 1 }` under a choice of people and pets must not make person 1 and pet 1 one object. It keeps an
   * identity only if the document has just one object that it can stand for.
   */
  #dropGuesses(): void {
    const guessed = [...this.ofObject].filter(
      ([object, { length }]) => length > 1 && this.#undecided.has(object),
    )
    if (guessed.length === 0) return
    for (const [object] of guessed) this.ofObject.delete(object)
    const fullest = this.#fullestByKey()
    for (const [object, identities] of guessed) {
      const shared = identities.filter(({ key }) => fullest.has(key))
      const candidates = new Set(shared.map(({ key }) => fullest.get(key)?.object))
      if (candidates.size === 1) this.ofObject.set(object, shared)
    }
  }

  #identify(value: unknown, identity: Identity): void {
    if (!isContainer(value)) return
    const known = this.ofObject.get(value) ?? []
    if (!known.some(({ key }) => key === identity.key)) this.ofObject.set(value, [...known, identity])
  }

  #isItself({ place, target }: DataReference, root: InstanceLocation): boolean {
    const subject = isContainer(place.value) ? place : (place.parent ?? place)
    const identities = isContainer(subject.value) ? this.ofObject.get(subject.value) : undefined
    if (identities?.some(({ key }) => key === target)) return true
    return subject.value === root.value && target === this.#url
  }

  #refer(reference: DataReference): void {
    const { value, parent, key } = reference.place
    if (this.referenceAt(value, parent?.value, String(key)) !== undefined) return
    if (isContainer(value)) {
      this.#objectReferences.set(value, reference)
    } else {
      const siblings = this.#scalarReferences.get(parent?.value) ?? new Map<string, DataReference>()
      this.#scalarReferences.set(parent?.value, siblings.set(String(key), reference))
    }
  }

  #readKeywords({ node: root, place: start }: Application): void {
    const filter = root.memo(namingFilter)
    if (filter.isEmpty) return
    const visitor: Visitor = {
      wants: (node) => filter.has(node),
      stepsOf: (node) => filter.stepsOf(node),
      unmatched: everyCandidate(this.#undecided),
      enter: (node, place) => {
        if (node.keyword('anchor') === true) this.#readAnchor(place)
        this.#readIdentityProperties(node, place.value)
      },
    }
    root.guard.run(() => new Traversal(visitor, root.guard).run(root, start, undefined), undefined)
  }

  #readAnchor({ value, parent }: InstanceLocation): void {
    if (parent === undefined || isContainer(value) || this.anchors.has(String(value))) return
    this.anchors.set(String(value), parent)
  }

  #readIdentityProperties(node: SchemaNode, value: unknown): void {
    const names = asArray(node.keyword('identityProperties')).filter(isString)
    const values = names.map((name) => member(value, name))
    if (!isObject(value) || values.length === 0 || values.includes(undefined)) return
    const space = node.memo(identitySpace)
    this.#identify(value, {
      key: `${space} ${stringifyJson(values)}`,
      isUrl: false,
      mayDisagree: false,
      schemaLocation: () => space,
    })
  }
}

/** Enters every branch that a value may have been meant for, and notes the values that have several. */
export function everyCandidate(undecided: Set<unknown>): Visitor['unmatched'] {
  return (candidates, { value }) => {
    if (candidates.length > 1) undecided.add(value)
    return candidates
  }
}

/** The targets of the links with a rel key that are about the place where they are attached. */
function targetsOf(links: readonly AttachedLink[], relKey: string): DataReference[] {
  return links.flatMap((link) => {
    const { description, place } = link
    const isAboutPlace =
      (description.anchor ?? description.anchorPointer) === undefined && link.contextPlace === place
    if ((description.inGraph ?? description.relKey) !== relKey || !isAboutPlace || link.method !== 'GET')
      return []
    const target = link.attempt('identity')
    return target === undefined ? [] : [{ place, link, target: target.replace(/#$/, '') }]
  })
}

/** Whether an object's scalars are those of the earlier objects with its URL, which `known` collects. */
function agrees(object: unknown, url: string, known: Map<string, Map<string, unknown>>): boolean {
  const earlier = known.get(url) ?? new Map<string, unknown>()
  const scalars = Object.entries(object ?? {}).filter(([, value]) => !isContainer(value))
  if (scalars.some(([name, value]) => earlier.has(name) && earlier.get(name) !== value)) return false
  for (const [name, value] of scalars) earlier.set(name, value)
  known.set(url, earlier)
  return true
}

/** Where the keyword is written, so that a schema and a `$use` of it name the same objects. */
const identitySpace = ({ location }: SchemaNode): string => location.child('identityProperties').fullUri

export function memberCount(object: object): number {
  return Object.keys(object).length
}
