import { type Issue, invalidOption } from '../../errors.js'
import { deepFreeze } from '../../json/value.js'
import { capped } from '../../validator/evaluate/judge.js'
import { type Address, splitPointer } from '../navigation/address.js'
import { onTheWay, toCall } from '../navigation/call.js'
import type { Navigator } from '../navigation/navigator.js'
import type { Snapshot } from '../navigation/snapshot.js'
import type { GraphOptions } from '../options.js'
import { Discovery } from './discovery.js'
import { GraphSnapshot } from './graph-snapshot.js'
import { JoinedData } from './joined-data.js'
import { judgeGraph } from './judge-graph.js'
import { References } from './references.js'

/** Gets a resource, finds what its references lead to, joins it all into one value, and validates that. */
export async function graph(
  navigator: Navigator,
  address: Address,
  options: GraphOptions = {},
): Promise<Snapshot> {
  const { depth = Infinity } = options
  if (!(depth >= 0)) throw invalidOption(`depth must be a number that is not negative, not ${depth}`)
  const call = toCall(options)
  const { whole, pointer } = splitPointer(address)
  const { target } = await navigator.locate(whole, 'GET', call)
  const resource = (await navigator.fetch(target, call)).at(pointer)

  const discovery = new Discovery(navigator, resource)
  await discovery.run(depth, onTheWay(call))
  const references = new References(discovery.edges)
  const data = new JoinedData(discovery.entities, references, { joinsScalars: true })
  const root = data.valueOf(discovery.start)

  const documents = [...discovery.documents]
  const schemaProblems = (kind: 'errors' | 'warnings'): Issue[] =>
    documents.flatMap(({ url, resource }) =>
      resource.evaluated.document.schemaProblems[kind].map((issue) => ({ ...issue, document: url })),
    )
  let errors = [...schemaProblems('errors'), ...references.issues]
  let warnings = [
    ...schemaProblems('warnings'),
    ...documents.flatMap(({ url, resource }) =>
      (resource.evaluated.document.stated.body?.warnings ?? []).map((issue) => ({ ...issue, document: url })),
    ),
  ]
  if (navigator.settings.validation !== 'off') {
    const hasScalars = documents.some(({ parts }) => parts.identities.hasScalarReferences)
    const judged = hasScalars ? new JoinedData(discovery.entities, references, { joinsScalars: false }) : data
    const result = await judgeGraph(navigator, discovery, judged, call.signal)
    errors = [...errors, ...data.conflicts({ mayDisagree: false }), ...result.errors]
    warnings = [...warnings, ...data.conflicts({ mayDisagree: true }), ...result.warnings]
  }
  const issues = deepFreeze(
    capped({ valid: errors.length === 0, errors, warnings }, navigator.schemas.limits.maxErrors),
  )
  const sources = new Map(documents.map(({ url, resource }) => [url, resource.response.source]))
  const joined = { ...issues, root, origins: data.origins, sources }
  return navigator.checked(new GraphSnapshot(joined, root, resource.evaluated, resource.place))
}
