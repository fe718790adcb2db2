import { type Issue, invalidOption } from '../../errors.js'
import { deepFreeze } from '../../json/value.js'
import { withErrorsCapped } from '../../validator/evaluate/judge.js'
import type { Document } from '../documents/document.js'
import { type Address, splitPointer } from '../navigation/address.js'
import { onTheWay, toCall } from '../navigation/call.js'
import type { Snapshot } from '../navigation/snapshot.js'
import type { GraphOptions } from '../options.js'
import type { ClientServices } from '../services.js'
import { Discovery } from './discovery.js'
import { GraphSnapshot } from './graph-snapshot.js'
import { JoinedData } from './joined-data.js'
import { judgeGraph } from './judge-graph.js'
import { References } from './references.js'

/** Gets a resource, finds what its references lead to, joins it all into one value, and validates that. */
export async function graph(
  { navigator, schemas, settings }: ClientServices,
  address: Address,
  options: GraphOptions = {},
): Promise<Snapshot> {
  const { depth = Infinity } = options
  if (!(depth >= 0)) throw invalidOption(`depth must be a number that is not negative, not ${depth}`)
  const call = toCall(options)
  const { whole, pointer } = splitPointer(address)
  const { target } = await navigator.locate(whole, 'GET', call)
  const resource = (await navigator.fetch(target, call)).at(pointer)

  const discovery = new Discovery(navigator, resource, schemas.limits.maxGraphDocuments)
  await discovery.run(depth, onTheWay(call))
  const references = new References(discovery.edges)
  const data = new JoinedData(discovery.groups, references, { joinsScalars: true })
  const root = data.valueOf(discovery.start)

  const documents = [...discovery.documents]
  const gather = (issuesOf: (document: Document) => readonly Issue[]): Issue[] =>
    documents.flatMap(({ url, resource }) =>
      issuesOf(resource.evaluated.document).map((issue) => ({ ...issue, document: url })),
    )
  let errors = [...gather(({ schemaProblems }) => schemaProblems.errors), ...references.issues]
  let warnings = [
    ...gather(({ schemaProblems }) => schemaProblems.warnings),
    ...gather(({ stated }) => stated.body?.warnings ?? []),
  ]
  if (settings.validation !== 'off') {
    const hasScalars = documents.some(({ parts }) => parts.identities.hasScalarReferences)
    const judged = hasScalars ? new JoinedData(discovery.groups, references, { joinsScalars: false }) : data
    const result = await judgeGraph(discovery, judged, schemas, settings.strict, call.signal)
    errors = [...errors, ...data.conflicts({ mayDisagree: false }), ...result.errors]
    warnings = [...warnings, ...data.conflicts({ mayDisagree: true }), ...result.warnings]
  }
  const issues = deepFreeze(
    withErrorsCapped({ valid: errors.length === 0, errors, warnings }, schemas.limits.maxErrors),
  )
  const sources = new Map(documents.map(({ url, resource }) => [url, resource.response.source]))
  const joined = { ...issues, root, origins: data.origins, sources }
  return navigator.checked(new GraphSnapshot(joined, root, resource.evaluated, resource.place))
}
