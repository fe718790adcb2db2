import { type LinkDescription, methodOf } from '../links/link-description.js'
import { linksOf } from '../links/read-links.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import { OBJECT } from '../validator/json-types.js'
import { applicableWith, membersOf, requiredOf, typesOf } from './shape.js'

// Where a value may stand for another: client/documents/identities.ts, read from the schema alone.

function isFullLink(link: LinkDescription): boolean {
  return (
    link.relKey === 'full' && methodOf(link) === 'GET' && (link.anchor ?? link.anchorPointer) === undefined
  )
}

export const makesReferences = (node: SchemaNode): boolean =>
  linksOf(node).descriptions.some(isFullLink) || node.keyword('identityProperties') !== undefined

export const fullLinksOf = (node: SchemaNode): LinkDescription[] =>
  applicableWith(node).flatMap((each) => linksOf(each).descriptions.filter(isFullLink))

/** Whether an object here may be a stub, which is not held to the properties that the schema requires. */
export function mayLackRequired(node: SchemaNode): boolean {
  const nodes = applicableWith(node)
  return nodes.some(makesReferences) && nodes.some((each) => requiredOf(each).length > 0)
}

/** Whether a `full` link makes every value of a schema, null apart, a reference to something else. */
export function alwaysRefers(link: LinkDescription, node: SchemaNode): boolean {
  if (!node.conjuncts.some((each) => each === link.definedIn?.owner)) return false
  if (typesOf(node) !== OBJECT) return !mayLeadToParent(link)
  const hasSelf = applicableWith(node).some((each) =>
    linksOf(each).descriptions.some(({ relKey }) => relKey === 'self'),
  )
  return !hasSelf && link.href.variables.every(({ name }) => requiredOf(node).includes(name))
}

/** Whether a scalar's `full` link may lead to the object that it is in, as an id's does. Then it stays. */
function mayLeadToParent({ definedIn, targetSchema }: LinkDescription): boolean {
  const target = targetSchema?.compiled?.node
  const hasLink = (node: SchemaNode): boolean =>
    applicableWith(node).some((each) => each === definedIn?.owner)
  return target === undefined || membersOf(target).some(({ node }) => hasLink(node))
}
