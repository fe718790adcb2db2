import { isPaging, type LinkDescription } from '../../links/link-description.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { type Outline, outlineOf } from '../schemas/outline.js'
import { isAboutOwner, type Path } from './variables.js'

/** Where a body has what it is about: a record, or a list of them. */
export interface Layout {
  readonly body: Outline
  /** Empty, unless the body is an envelope. */
  readonly path: Path
  /** The record, or one item of the list. */
  readonly record: Outline
  /** A map is an object that has the records under their keys. */
  readonly list: 'array' | 'map' | undefined
  readonly paging: readonly PagingLink[]
}

/** A link to another page, and the place in the body that it is attached to. */
export interface PagingLink {
  readonly link: LinkDescription
  readonly path: Path
}

const LIST_NAMES = /^(?:items|data|results|elements|entries|members?|values?|list|records)$/
const ENVELOPE_NAMES = /^(?:data|result)$/

/** `path` is that of the route, whose last segment may name the list. */
export function layoutOf(node: SchemaNode, path: string): Layout {
  const body = outlineOf(node)
  const places = placesIn(body)
  const paging = places.flatMap(({ path, outline }) =>
    outline.links.filter(isPaging).map((link) => ({ link, path })),
  )
  const itemsOf = ({ outline }: BodyPath): Outline => outlineOf(...outline.items)
  const isRecordLike = (item: Outline): boolean =>
    item.isObject || item.links.length > 0 || item.choices.flat().some((branch) => outlineOf(branch).isObject)
  const arrays = places
    .filter(({ outline }) => outline.isArray && outline.items.length > 0)
    .filter((place) => paging.length > 0 || isRecordLike(itemsOf(place)))
  const isNamed = (place: BodyPath): boolean => {
    const name = place.path.at(-1) ?? ''
    return place.path.length === 0 || LIST_NAMES.test(name) || path.endsWith(`/${name}`)
  }
  // An order has "items" too, but it has an id of its own.
  const isRecord = body.properties.has('id') && (path.endsWith('}') || paging.length === 0)
  const candidates = isRecord && !(paging.length > 0 && arrays.some(isNamed)) ? [] : arrays
  const list =
    candidates.find((place) => itemsOf(place).links.some(({ relKey }) => relKey === 'item')) ??
    candidates.find((place) => isNamed(place) && (place.path.length < 2 || !isEnvelope(body, place.path))) ??
    candidates.find((place) => paging.length > 0 && itemsOf(place).links.some(isAboutOwner)) ??
    (paging.length > 0 ? candidates[0] : undefined)
  if (list !== undefined) return { body, path: list.path, record: itemsOf(list), list: 'array', paging }

  const values = outlineOf(...body.subschemas('additionalProperties'))
  if (body.properties.size === 0 && values.links.some(isAboutOwner))
    return { body, path: [], record: values, list: 'map', paging }
  const inner = places.find((place) => place.path.length === 1 && isEnvelope(body, place.path))
  const isWrapped = inner?.outline.isObject === true
  return {
    body,
    path: isWrapped ? inner.path : [],
    record: isWrapped ? inner.outline : body,
    list: undefined,
    paging,
  }
}

interface BodyPath {
  readonly path: Path
  readonly outline: Outline
}

/** The body and its declared properties, two levels deep. */
export function placesIn(body: Outline): BodyPath[] {
  const below = ({ path, outline }: BodyPath): BodyPath[] =>
    [...outline.properties].map(([name, nodes]) => ({ path: [...path, name], outline: outlineOf(...nodes) }))
  const top = { path: [], outline: body }
  const first = below(top)
  return [top, ...first, ...first.flatMap(below)]
}

function isEnvelope(body: Outline, [name = '']: Path): boolean {
  const hasOwnIdentity = body.properties.has('id') || body.links.some((link) => link.relKey === 'self')
  const isOnly = body.properties.size === 1 && body.at([name])?.properties.has('id') === true
  return !hasOwnIdentity && (ENVELOPE_NAMES.test(name) || isOnly)
}
