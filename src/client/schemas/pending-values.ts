import { describesLinks } from '../../links/collect-links.js'
import { deferredIn } from '../../validator/compile/resume.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { declaredMetaSchema } from '../../validator/dialects/meta-schema-uris.js'
import { type PendingValues, probe } from '../../validator/evaluate/load-reached.js'
import type { Application } from '../../validator/evaluate/traversal.js'

/** The values, if validating them would need a schema that is not loaded yet; for `SchemaStore.loadReached`. */
export function pendingValuesOf(
  applications: readonly Application[],
  { strict = false, isGraph = false } = {},
): PendingValues | undefined {
  if (applications.every(({ node }) => deferredIn(node).length === 0)) return undefined
  const pending = { applications, isGraph, needsAll: (root: SchemaNode) => strict || root.memo(mayHaveLinks) }
  return probe(pending).reached.size === 0 ? undefined : pending
}

/**
 * After one branch of an `anyOf` has passed, the others are needed only for their links. Redfish has dozens of versions
 * of each schema there, so they are not loaded for a document that says it is no hyper-schema, where none has links.
 */
function mayHaveLinks(root: SchemaNode): boolean {
  const mayBeHyper = ({ location }: SchemaNode): boolean =>
    declaredMetaSchema(location.document.value)?.includes('hyper') ?? true
  return describesLinks(root) || deferredIn(root).some(mayBeHyper)
}
