import { type LinkDescription, methodOf } from '../links/link-description.js'
import type { Shape } from '../model/shape.js'

// Where a value may stand for another: client/documents/identities.ts, read from the schema alone.

export function isFullLink(link: LinkDescription): boolean {
  return (
    link.relKey === 'full' && methodOf(link) === 'GET' && (link.anchor ?? link.anchorPointer) === undefined
  )
}

export const makesReferences = (shape: Shape): boolean =>
  shape.ownLinks.descriptions.some(isFullLink) || shape.keyword('identityProperties') !== undefined

/** Whether an object here may be a stub, which is not held to the properties that the schema requires. */
export function mayLackRequired({ applicable }: Shape): boolean {
  return applicable.some(makesReferences) && applicable.some(({ required }) => required.size > 0)
}
