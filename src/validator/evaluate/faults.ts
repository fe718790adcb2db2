import type { Issue } from '../../errors.js'
import { concerns } from '../compile/checks.js'
import type { SchemaNode } from '../compile/schema-node.js'
import type { SchemaLocation } from '../documents/schema-location.js'
import { typeOf } from '../json-types.js'
import { InstanceLocation } from './instance-location.js'
import { type Application, Traversal, type Visitor } from './traversal.js'

/** An issue before its locations are written out. */
export interface Fault {
  readonly place: InstanceLocation
  readonly node: SchemaNode
  readonly keyword: string
  readonly message: string
  /** It is about a choice, and the faults of the closest branch follow. */
  readonly isSummary?: boolean
}

/** Whether an object may lack a required property, as a stub that only refers to a resource may. */
export type Excuse = (object: unknown, name: string) => boolean

/** Trying out branches nests, and can multiply. Beyond this a choice is reported without its details. */
const MAX_NESTED_TRIALS = 24
const MAX_TRIALS = 20_000
const FAULTS_PER_TRIAL = 20

export function toIssue({ place, node: { location }, keyword, message }: Fault): Issue {
  const instanceLocation = place.pointer
  if (location.value === false) {
    // A false schema has no keyword of its own: blame the one that holds it.
    const holder = location.parent && holdsSchemas(location.parent) ? location.parent : location
    return { instanceLocation, schemaLocation: location.fullUri, keyword: holder.key || 'false', message }
  }
  return { instanceLocation, schemaLocation: location.keywordLocation(keyword).fullUri, keyword, message }
}

/** In the result of a re-use keyword locations have no role, so there the name or shape has to tell. */
function holdsSchemas({ role, key, value, dialect }: SchemaLocation): boolean {
  if (role !== 'data') return role === 'schemas'
  return Array.isArray(value) || dialect.keywords.get(key)?.holds === 'named-schemas'
}

/** Up to `most` of the reasons why a value is invalid. */
export function faultsIn(node: SchemaNode, value: unknown, most: number): Fault[] {
  return node.guard.run(
    (place) => new FaultFinder().find([{ node, place }], most),
    new InstanceLocation(value),
  )
}

/** Finds out why a value is invalid. Use it inside `EvaluationGuard.run`. */
export class FaultFinder {
  readonly #excuse: Excuse | undefined
  #trials = 0
  #nesting = 0
  #excused = 0

  constructor(excuse?: Excuse) {
    this.#excuse = excuse
  }

  /** Up to `most` faults; none if the values are valid or all their faults are excused. */
  find(applications: readonly Application[], most: number): Fault[] {
    const failed = applications.filter(({ node, place }) => !node.test(place.value))
    const [first] = failed
    if (first === undefined) return []
    const faults: Fault[] = []
    const excusedBefore = this.#excused
    const add = (fault: Fault): void => {
      if (faults.length < most) faults.push(fault)
      if (faults.length >= most) traversal.stop()
    }
    const visitor: Visitor = {
      wants: (node, value) => faults.length < most && !node.test(value),
      enter(node, place) {
        for (const { rule, keyword } of node.steps) {
          const explainsItself = rule.walk !== undefined && rule.message === undefined
          if (explainsItself || !concerns(rule, typeOf(place.value)) || rule.test(place.value)) continue
          add({ place, node, keyword, message: rule.message?.(place.value) ?? `must satisfy "${keyword}"` })
        }
      },
      fail: (node, place, keyword, message, missing) => {
        if (missing !== undefined && this.#excuse?.(place.value, missing)) this.#excused++
        else add({ place, node, keyword, message })
      },
      unmatched: (candidates, place, node, keyword) => {
        if (candidates.length === 1) return candidates
        const closest = this.#closest(candidates, place)
        if (closest?.length === 0) return []
        const message = `must match one of the alternatives${closest ? '; the closest is explained next' : ''}`
        add({ place, node, keyword, message, isSummary: closest !== undefined })
        for (const fault of closest ?? []) add(fault)
        return []
      },
    }
    const traversal = new Traversal(visitor, first.node.guard)
    for (const { node, place } of failed) traversal.run(node, place, undefined)
    if (faults.length > 0 || this.#excused > excusedBefore) return faults
    // A cycle without a consistent verdict, or a custom keyword that gives no reason.
    return [{ place: first.place, node: first.node, keyword: 'schema', message: 'must match the schema' }]
  }

  /** The faults of the branch that got deepest into the value, or else has the fewest. */
  #closest(candidates: readonly SchemaNode[], place: InstanceLocation): Fault[] | undefined {
    const isCostly = this.#nesting > 0 && ++this.#trials > MAX_TRIALS
    if (isCostly || this.#nesting >= MAX_NESTED_TRIALS) return undefined
    this.#nesting++
    const trials = candidates.map((candidate) => this.find([{ node: candidate, place }], FAULTS_PER_TRIAL))
    this.#nesting--
    const depthOf = (faults: Fault[]): number =>
      Math.min(Number.MAX_SAFE_INTEGER, ...faults.map((fault) => fault.place.depth))
    return trials.sort((left, right) => depthOf(right) - depthOf(left) || left.length - right.length)[0]
  }
}
