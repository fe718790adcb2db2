import type { Issue } from '../../errors.js'
import { groupBy } from '../../json/group-by.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { type Fault, toIssue } from '../../validator/evaluate/faults.js'
import { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import { judge } from '../../validator/evaluate/judge.js'
import type { Application } from '../../validator/evaluate/traversal.js'
import type { ValidationResult } from '../../validator/schema.js'
import { applicationsAt } from '../documents/parts.js'
import { pendingValuesOf } from '../schemas/pending-values.js'
import type { SchemaStore } from '../schemas/schema-store.js'
import type { Discovery } from './discovery.js'
import { type DocumentValue, documentValueAt, type GraphDocument, placeOf } from './graph-document.js'
import type { JoinedData } from './joined-data.js'

/** Validates the joined data: each document against its own schemas, and each target against its link's too. */
export async function judgeGraph(
  discovery: Discovery,
  data: JoinedData,
  schemas: SchemaStore,
  strict: boolean,
  signal: AbortSignal | undefined,
): Promise<ValidationResult> {
  const applications: Application[] = []
  const starts = new Map<InstanceLocation, DocumentValue>()
  const apply = (node: SchemaNode, written: DocumentValue): void => {
    const place = new InstanceLocation(data.valueOf(written))
    starts.set(place, written)
    applications.push({ node, place })
  }

  const entries = [discovery.start]
  for (const { reference, target } of discovery.edges.values()) {
    if (target === undefined) continue
    entries.push(target)
    const { targetSchema } = reference.link.description
    if (targetSchema === undefined) continue
    apply(schemas.peekLinkSchema(targetSchema) ?? (await schemas.ofLink(targetSchema, signal)), target)
  }
  for (const [document, values] of groupBy(entries.concat(discovery.sameIdentity), (each) => each.document)) {
    for (const { node, place } of ownSchemas(document, values, discovery.reached)) {
      apply(node, documentValueAt(document, place))
    }
  }

  await schemas.loadReachedOrThrow(pendingValuesOf(applications, { strict, isGraph: true }), signal)

  const describe = (fault: Fault): Issue => {
    const { place } = fault
    const parent = data.origins.get(place.parent?.value)
    const written =
      data.origins.get(place.value) ??
      starts.get(place) ??
      (parent && { document: parent.document, value: place.value, parent: parent.value, key: place.key })
    return written === undefined
      ? toIssue(fault)
      : { ...toIssue({ ...fault, place: placeOf(written) }), document: written.document.url }
  }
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
  const pointers = new Set(entries.map((written) => placeOf(written).pointer))
  const isEntry = ({ pointer }: InstanceLocation): boolean => pointers.has(pointer)
  return [
    ...applicationsAt(descriptions, isEntry),
    ...descriptions.filter(({ place }) => reached.has(place.value)),
  ]
}
