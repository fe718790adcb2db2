import { fragmentPaths } from '../../json/fragment.js'
import { percentDecode, valueAt } from '../../json/pointer.js'
import { fragmentOf, withoutFragment } from '../../json/uri.js'
import { isContainer } from '../../json/value.js'
import { declaredProperties } from '../../validator/compile/declarations.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import type { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import { type Application, Traversal, type Visitor } from '../../validator/evaluate/traversal.js'
import type { Document } from './document.js'
import { Identities } from './identities.js'

/** Finds the parts of a document: by fragment, by identity, and by the object itself. */
export class Parts {
  readonly identities: Identities
  readonly #document: Document
  #places: Map<unknown, InstanceLocation> | undefined
  #fragmentRoot: InstanceLocation | undefined

  constructor(document: Document) {
    const { value } = document
    this.#document = document
    const links = value.links({ rels: ['self', 'full'] }).concat(document.stated.body?.links() ?? [])
    this.identities = new Identities(value.root, document.url, links, value.descriptions, value.undecided)
  }

  /** The place that a fragment names: an anchor, or a path in any syntax. */
  atFragment(fragment: string): InstanceLocation | undefined {
    this.#fragmentRoot ??= this.#findFragmentRoot()
    if (fragment === '') return this.#fragmentRoot
    const anchored = fragment[0] === '/' ? undefined : this.identities.anchors.get(percentDecode(fragment))
    return anchored ?? this.#placeByPath(this.#fragmentRoot, fragment)
  }

  withIdentity(url: string): InstanceLocation | undefined {
    for (const [object, identities] of this.identities.ofObject) {
      if (identities.some(({ key }) => key === url)) return this.placeOf(object)
    }
    return undefined
  }

  /** The place of an object or array of the document. */
  placeOf(container: unknown): InstanceLocation | undefined {
    if (this.#places === undefined) {
      const { root } = this.#document.value
      this.#places = new Map([[root.value, root]])
      for (const place of this.#places.values()) {
        for (const [key, value] of Object.entries(isContainer(place.value) ? place.value : {})) {
          if (isContainer(value)) this.#places.set(value, place.child(key))
        }
      }
    }
    return this.#places.get(container)
  }

  /** A `root` link, or in the early drafts a property marked `root`, moves the start of fragments. */
  #findFragmentRoot(): InstanceLocation {
    const { value, url } = this.#document
    const targets = this.#document
      .linksAt('', 'root')
      .flatMap(({ href, description }) => (description.dialect.inputFillsGaps && href) || [])
    const linked = targets.find((target) => withoutFragment(target) === url && fragmentOf(target) !== '')
    if (linked !== undefined) return this.#placeByPath(value.root, fragmentOf(linked)) ?? value.root
    const atRoot = value.descriptions.filter(({ place }) => place === value.root)
    const properties = atRoot.flatMap(({ node }) => [...declaredProperties(node)])
    const marked = properties.find(([, node]) => node.keyword('root') === true)
    const place = marked && value.root.child(marked[0])
    return place?.value === undefined ? value.root : place
  }

  #placeByPath(start: InstanceLocation, fragment: string): InstanceLocation | undefined {
    const paths = fragmentPaths(fragment, this.#document.value.descriptions.some(isDotDelimited))
    const path = paths.find((keys) => valueAt(start.value, keys) !== undefined)
    return path && start.at(path)
  }
}

function isDotDelimited({ node }: Application): boolean {
  const stated = node.keyword('fragmentResolution')
  return stated === undefined ? node.location.dialect.dotFragments === true : stated === 'dot-delimited'
}

/** The outermost schemas that apply at the places that `isWanted` picks. */
export function applicationsAt(
  descriptions: readonly Application[],
  isWanted: (place: InstanceLocation) => boolean,
): Application[] {
  const found: Application[] = []
  for (const { node: root, place: start } of descriptions) {
    const evaluate = (): Application[] => {
      const applications: Application[] = []
      const visitor: Visitor<InstanceLocation | undefined> = {
        wants: () => true,
        // The only branch that can be meant applies, even if the value fails it, as a stub does.
        unmatched: (candidates) => (candidates.length === 1 ? candidates : []),
        enter(node: SchemaNode, place, outerPlace) {
          if (place !== outerPlace && isWanted(place)) applications.push({ node: node.resolved, place })
          return place
        },
      }
      new Traversal(visitor, root.guard).run(root, start, undefined)
      return applications
    }
    for (const application of root.guard.run(evaluate, undefined)) found.push(application)
  }
  return found
}
