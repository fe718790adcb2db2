import { stringifyJson } from '../../json/stringify.js'
import { asArray, isContainer, isObject, isString, member } from '../../json/value.js'
import type { AttachedLink } from '../../links/attached-link.js'
import { linkMapOf } from '../../links/collect-links.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { Interest } from '../../validator/evaluate/interest.js'
import type { Place } from '../../validator/evaluate/place.js'
import { type Application, Traversal, type Visitor } from '../../validator/evaluate/traversal.js'

/** A value with a `full` link to something else. */
export interface Reference {
  readonly place: Place
  /** Absolute; an empty fragment is left out. */
  readonly target: string
  readonly link: AttachedLink
}

/** What an object is: the URL of its `self` link, or a schema together with its `identityProperties`. */
export interface Identity {
  readonly key: string
  readonly isUrl: boolean
  /** The link or keyword that gives it. */
  readonly schemaLocation: () => string
}

const namesObjects = (node: SchemaNode): boolean =>
  node.keyword('identityProperties') !== undefined || node.keyword('anchor') === true

const namingInterest = (root: SchemaNode): Interest => new Interest(root, namesObjects)

/** Whether a schema can make a value a reference to another. */
export function canRefer(node: SchemaNode): boolean {
  const { rels } = linkMapOf(node)
  return rels.has('full') || rels.has('self') || !node.memo(namingInterest).isEmpty
}

/** Which objects of one document have an identity, and which values refer to others. */
export class Identities {
  readonly ofObject = new Map<object, Identity[]>()
  /** The objects that a property with `anchor: true` names. */
  readonly anchors = new Map<string, Place>()
  /** By the object itself, or for a scalar by its parent and then its key. */
  readonly #objectReferences = new Map<unknown, Reference>()
  readonly #scalarReferences = new Map<unknown, Map<string, Reference>>()
  readonly #url: string

  constructor(
    root: Place,
    url: string,
    links: readonly AttachedLink[],
    applications: readonly Application[],
  ) {
    this.#url = url
    const targetsOf = (relKey: string): Reference[] =>
      links.flatMap((link) => {
        const { description, place } = link
        const isAboutPlace = description.anchor === undefined && description.anchorPointer === undefined
        const target =
          description.relKey === relKey && isAboutPlace && link.method === 'GET' && link.attempt('identity')
        return target ? [{ place, link, target: target.replace(/#$/, '') }] : []
      })
    const selves = targetsOf('self')
    const identify = ({ place, target, link }: Reference): void =>
      this.#identify(place.value, {
        key: target,
        isUrl: true,
        schemaLocation: () => link.description.source?.site.location ?? '',
      })
    for (const self of selves) identify(self)
    for (const full of targetsOf('full')) if (!this.#isItself(full, root)) this.#refer(full)
    for (const application of applications) this.#readKeywords(application)
    // What stands for another object does not speak for it.
    for (const stub of this.#objectReferences.keys()) if (isContainer(stub)) this.ofObject.delete(stub)
  }

  get hasScalarReferences(): boolean {
    return this.#scalarReferences.size > 0
  }

  /** The reference that the member `key` of `parent` is, if it is one. The root has no parent. */
  referenceAt(value: unknown, parent: unknown, key: string): Reference | undefined {
    return isContainer(value)
      ? this.#objectReferences.get(value)
      : this.#scalarReferences.get(parent)?.get(key)
  }

  /** The objects that are references: by a `full` link, or by sharing their identity with a fuller one. */
  stubs(): Set<unknown> {
    const stubs = new Set(this.#objectReferences.keys())
    const most = new Map<string, number>()
    for (const [object, identities] of this.ofObject) {
      for (const { key } of identities) most.set(key, Math.max(most.get(key) ?? 0, fullness(object)))
    }
    for (const [object, identities] of this.ofObject) {
      if (identities.some(({ key }) => fullness(object) < (most.get(key) ?? 0))) stubs.add(object)
    }
    return stubs
  }

  #identify(value: unknown, identity: Identity): void {
    if (!isContainer(value)) return
    const known = this.ofObject.get(value) ?? []
    if (!known.some(({ key }) => key === identity.key)) this.ofObject.set(value, [...known, identity])
  }

  #isItself({ place, target }: Reference, root: Place): boolean {
    const subject = isContainer(place.value) ? place : (place.parent ?? place)
    const identities = isContainer(subject.value) ? this.ofObject.get(subject.value) : undefined
    if (identities?.some(({ key }) => key === target)) return true
    return subject.value === root.value && target === this.#url
  }

  #refer(reference: Reference): void {
    const { value, parent, key } = reference.place
    if (this.referenceAt(value, parent?.value, String(key)) !== undefined) return
    if (isContainer(value)) this.#objectReferences.set(value, reference)
    else
      this.#scalarReferences.set(
        parent?.value,
        (this.#scalarReferences.get(parent?.value) ?? new Map()).set(String(key), reference),
      )
  }

  #readKeywords({ node: root, place: start }: Application): void {
    const interest = root.memo(namingInterest)
    if (interest.isEmpty) return
    const visitor: Visitor = {
      wants: (node) => interest.has(node),
      stepsOf: (node) => interest.stepsOf(node),
      unmatched: (candidates) => candidates,
      enter: (node, place) => {
        const { value, parent } = place
        if (
          node.keyword('anchor') === true &&
          parent !== undefined &&
          !isContainer(value) &&
          !this.anchors.has(String(value))
        ) {
          this.anchors.set(String(value), parent)
        }
        const values = asArray(node.keyword('identityProperties'))
          .filter(isString)
          .map((name) => member(value, name))
        if (!isObject(value) || values.length === 0 || values.includes(undefined)) return
        const schemaLocation = (): string => node.memo(identitySpace)
        this.#identify(value, {
          key: `${node.memo(identitySpace)} ${stringifyJson(values)}`,
          isUrl: false,
          schemaLocation,
        })
      },
    }
    root.guard.run(() => new Traversal(visitor, root.guard).run(root, start, undefined), undefined)
  }
}

/** Where the keyword is written, so that a schema and a `$use` of it name the same objects. */
const identitySpace = ({ site }: SchemaNode): string => site.child('identityProperties').location

export function fullness(object: object): number {
  return Object.keys(object).length
}
