import { isContainer } from '../../json/value.js'
import type { AttachedLink } from '../../links/attached-link.js'
import { type DocumentValue, type GraphDocument, placeOf } from './graph-document.js'

/** The links of every part that a joined value leads to, each from the document that the part came from. */
export function deepLinks(
  start: object,
  origins: ReadonlyMap<unknown, DocumentValue>,
  relKey: string | undefined,
): AttachedLink[] {
  return [...pointersOfParts(start, origins)].flatMap(([document, pointers]) =>
    document.resource.evaluated.document.linksBelow('', relKey).filter(({ place, contextPointer }) => {
      const part = isContainer(place.value) ? place : (place.parent ?? place)
      return pointers.has(part.pointer) || pointers.has(contextPointer)
    }),
  )
}

/** Where the objects and arrays that `start` leads to are written, nearest document first. */
function pointersOfParts(
  start: object,
  origins: ReadonlyMap<unknown, DocumentValue>,
): Map<GraphDocument, Set<string>> {
  const found = new Map<GraphDocument, Set<string>>()
  const parts = new Set([start])
  for (const part of parts) {
    for (const child of Object.values(part)) if (isContainer(child)) parts.add(child)
    const origin = origins.get(part)
    if (origin === undefined) continue
    const pointers = found.get(origin.document) ?? new Set()
    found.set(origin.document, pointers.add(placeOf(origin).pointer))
  }
  return found
}
