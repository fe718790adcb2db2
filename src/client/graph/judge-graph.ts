import type { Issue } from '../../errors.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { type Fault, toIssue } from '../../validator/evaluate/faults.js'
import { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import { judge } from '../../validator/evaluate/judge.js'
import type { Application } from '../../validator/evaluate/traversal.js'
import type { ValidationResult } from '../../validator/schema.js'
import { applicationsAt } from '../documents/parts.js'
import type { Navigator } from '../navigation/navigator.js'
import type { Discovery } from './discovery.js'
import { type DocumentValue, documentValueAt, type GraphDocument, placeOf } from './graph-document.js'
import type { JoinedData } from './joined-data.js'

/** Validates each target against its own schemas and its link's; the places of references follow from those. */
export async function judgeGraph(
  navigator: Navigator,
  discovery: Discovery,
  data: JoinedData,
  signal: AbortSignal | undefined,
): Promise<ValidationResult> {
  const applications: Application[] = []
  const starts = new Map<InstanceLocation, DocumentValue>()
  const apply = (node: SchemaNode, spot: DocumentValue): void => {
    const place = new InstanceLocation(data.valueOf(spot))
    starts.set(place, spot)
    applications.push({ node, place })
  }

  const entries = new Map<GraphDocument, DocumentValue[]>()
  const enter = (spot: DocumentValue): void => {
    const spots = entries.get(spot.document) ?? []
    spots.push(spot)
    entries.set(spot.document, spots)
  }
  const { schemas } = navigator
  enter(discovery.start)
  for (const { reference, target } of discovery.edges.values()) {
    if (target === undefined) continue
    enter(target)
    const { targetSchema } = reference.link.description
    if (targetSchema === undefined) continue
    apply(schemas.peekLinkSchema(targetSchema) ?? (await schemas.ofLink(targetSchema, signal)), target)
  }
  for (const like of discovery.sameIdentity) enter(like)
  for (const [document, spots] of entries) {
    for (const { node, place } of ownSchemas(document, spots, discovery.reached)) {
      apply(node, documentValueAt(document, place))
    }
  }

  const describe = (fault: Fault): Issue => {
    const { place } = fault
    const holder = data.origins.get(place.parent?.value)
    const spot =
      data.origins.get(place.value) ??
      starts.get(place) ??
      (holder && { document: holder.document, value: place.value, parent: holder.value, key: place.key })
    return spot === undefined
      ? toIssue(fault)
      : { ...toIssue({ ...fault, place: placeOf(spot) }), document: spot.document.url }
  }
  const { strict } = navigator.settings
  return judge(applications, { strict, isGraph: true, describe, excuse: (value) => data.stubs.has(value) })
}

/** The schemas of a document, for the parts of it that are in the graph. */
function ownSchemas(
  document: GraphDocument,
  entries: readonly DocumentValue[],
  reached: ReadonlySet<unknown>,
): Application[] {
  const descriptions = document.resource.evaluated.document.value.descriptions.filter(
    ({ validates }) => validates,
  )
  const { value: whole } = document.root
  if (reached.has(whole) || entries.some(({ value }) => value === whole)) return descriptions
  const pointers = new Set(entries.map((spot) => placeOf(spot).pointer))
  const isEntry = ({ pointer }: InstanceLocation): boolean => pointers.has(pointer)
  return [
    ...applicationsAt(descriptions, isEntry),
    ...descriptions.filter(({ place }) => reached.has(place.value)),
  ]
}
