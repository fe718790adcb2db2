import { closest } from '../../json/closest.js'
import { preview } from '../../json/preview.js'
import { isContainer, isObject } from '../../json/value.js'
import type { SchemaNode } from '../compile/schema-node.js'
import type { EvaluationGuard } from './evaluation-guard.js'
import type { Fault } from './faults.js'
import { InstanceLocation } from './instance-location.js'
import { type Application, Traversal, type Visitor } from './traversal.js'

/** What all the schemas that apply to one object say of its properties. */
interface Declarations {
  readonly place: InstanceLocation
  readonly listing: SchemaNode[]
  readonly mentioned: Set<unknown>
}

/**
 * Strict mode: the properties that no schema at their place mentions, where at least one lists
 * `properties`. Use it inside `EvaluationGuard.run`.
 */
export function findUndeclared(
  applications: readonly Application[],
  guard: EvaluationGuard,
  most: number,
): Fault[] {
  const objects = new Map<unknown, Declarations>()
  let current: Declarations | undefined
  const visitor: Visitor = {
    wants(_node, value, key) {
      current?.mentioned.add(key)
      return isContainer(value)
    },
    enter(node, place) {
      current = objects.get(place.value) ?? { place, listing: [], mentioned: new Set() }
      objects.set(place.value, current)
      if (node.keyword('properties') !== undefined) current.listing.push(node)
    },
    unmatched: (candidates) => candidates,
  }
  const traversal = new Traversal(visitor, guard)
  for (const { node, place } of applications) traversal.run(node, place, undefined)

  const faults: Fault[] = []
  for (const { place, listing, mentioned } of objects.values()) {
    const [node] = listing
    if (node === undefined || !isObject(place.value)) continue
    for (const [name, value] of Object.entries(place.value)) {
      if (mentioned.has(name)) continue
      if (faults.length >= most) return faults
      const similar = closest(
        name,
        listing.flatMap((each) => Object.keys(each.keyword('properties') ?? {})),
      )
      const message = `is not declared${similar === undefined ? '' : `; did you mean ${preview(similar)}?`}`
      faults.push({ place: new InstanceLocation(value, place, name), node, keyword: 'undeclared', message })
    }
  }
  return faults
}
