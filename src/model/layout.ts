import { USUAL_ARRAY_NAMES } from '../links/formats/body-parts.js'
import { isPaging, type LinkDescription } from '../links/link-description.js'
import { NULL } from '../validator/json-types.js'
import { leadsToOwner, type Path } from './link-variable.js'
import { Shape, shapeOf } from './shape.js'

/** Where a body has what it is about: a record, or a list of them. */
export interface Layout {
  readonly body: Shape
  /** Empty, unless the body is an envelope. */
  readonly path: Path
  /** The record, or one item of the list. */
  readonly record: Shape
  /** A map is an object that has the records under their keys. */
  readonly list: 'array' | 'map' | undefined
  readonly paging: readonly PagingLink[]
}

/** A link to another page, and the place in the body that it is attached to. */
export interface PagingLink {
  readonly link: LinkDescription
  readonly path: Path
}

const PAGE_MEMBER =
  /^(?:next|(?:next|prev)[a-z]*_?(?:page|cursor|token|link|ur[il]).*|page|has_?more|total_?(?:count|elements|pages)|cursor)$/i
const ENVELOPE_NAMES = /^(?:data|result)$/

/** The last segment of `urlPath` may name the list. */
export function layoutOf(body: Shape, urlPath: string): Layout {
  const parts = shallowPartsOf(body)
  const paging = parts.flatMap(({ path, shape }) =>
    shape.links.filter(isPaging).map((link) => ({ link, path })),
  )
  const array = arrayOfRecords(body, parts, urlPath, paging.length > 0)
  if (array !== undefined) return { body, path: array.path, record: array.shape.items, list: 'array', paging }

  const values = Shape.all(body.conjuncts.flatMap(({ own }) => own.object?.additional ?? []))
  if (body.properties.size === 0 && values.links.some(leadsToOwner))
    return { body, path: [], record: values, list: 'map', paging }
  const inner = parts.find(({ path }) => path.length === 1 && isEnvelope(body, path))
  const { path, shape: record } = inner?.shape.isObject ? inner : { path: [], shape: body }
  return { body, path, record, list: undefined, paging }
}

/** The array that a body is a list of. Undefined if the body is one record. */
function arrayOfRecords(
  body: Shape,
  parts: readonly ShapeAtPath[],
  urlPath: string,
  isPaged: boolean,
): ShapeAtPath | undefined {
  const arrays = parts
    .map(({ path, shape }) => ({ path, shape: withoutNull(shape) }))
    .filter(({ shape }) => shape.isArray && shape.items.nodes.length > 0)
    .filter(({ shape: { items } }) => isPaged || items.isObject || items.links.length > 0)
  const comparable = (text = ''): string => text.toLowerCase().replace(/[_-]/g, '')
  const route = comparable(urlPath.replace(/\.json$/i, ''))
  // In the order in which `items()` looks for them.
  const named = [
    ...arrays.filter(({ path }) => path.length === 0),
    ...USUAL_ARRAY_NAMES.flatMap((name) => arrays.filter(({ path }) => path.at(-1) === name)),
    ...arrays.filter(({ path }) => route.endsWith(`/${comparable(path.at(-1))}`)),
  ].sort((first, second) => first.path.length - second.path.length)
  // An order has "items" too, but it has an id of its own.
  if (body.properties.has('id') && (!isPaged || (urlPath.endsWith('}') && named.length === 0)))
    return undefined
  const likely =
    arrays.find(({ shape }) => shape.items.links.some(({ relKey }) => relKey === 'item')) ??
    named.find(({ path }) => path.length < 2 || !isEnvelope(body, path))
  if (!isPaged) return likely ?? soleArrayOfPage(body, arrays)
  return likely ?? arrays.find(({ shape }) => shape.items.links.some(leadsToOwner)) ?? arrays[0]
}

/** Where the instances of compiled schemas have the array of their items, if they are lists. */
export function listPathOf(nodes: Shape['nodes'], urlPath: string): Path | undefined {
  const { list, path } = layoutOf(shapeOf(...nodes), urlPath)
  return list === 'array' ? path : undefined
}

interface ShapeAtPath {
  readonly path: Path
  readonly shape: Shape
}

/** The body and its declared properties, two levels deep. */
export function shallowPartsOf(body: Shape): ShapeAtPath[] {
  const below = ({ path, shape }: ShapeAtPath): ShapeAtPath[] =>
    [...shape.properties].map(([name, member]) => ({ path: [...path, name], shape: member }))
  const top = { path: [], shape: body }
  const first = below(top)
  return [top, ...first, ...first.flatMap(below)]
}

/** An optional list is often written as a choice between the array and null. */
function withoutNull(shape: Shape): Shape {
  const [only, other] = shape.choices.flatMap(({ branches }) =>
    branches.filter(({ types }) => types !== NULL),
  )
  return only?.isArray && other === undefined && shape.items.nodes.length === 0 ? only : shape
}

/** A body with one array, and beside it a member such as `next_page_uri` or nothing but its `uri`, is a page of that array. */
function soleArrayOfPage(body: Shape, arrays: readonly ShapeAtPath[]): ShapeAtPath | undefined {
  const [only, second] = arrays.filter(({ path }) => path.length === 1 && path[0] !== 'sort')
  const names = [...body.properties.keys()]
  const hasOnlyItsUrl =
    names.length === 2 && body.links.length === 0 && names.some((name) => /^ur[il]$/.test(name))
  return second === undefined && (hasOnlyItsUrl || names.some((name) => PAGE_MEMBER.test(name)))
    ? only
    : undefined
}

/** Whether a body only wraps the property at the start of a path, as `{ data: … }` and `{ book: { id } }` do. */
function isEnvelope(body: Shape, [name = '']: Path): boolean {
  const hasOwnIdentity = body.properties.has('id') || body.links.some((link) => link.relKey === 'self')
  const keys = body.links.length === 0 ? ['id', 'uuid', 'slug', 'name'] : ['id']
  const isOnly = body.properties.size === 1 && keys.some((key) => body.at([name, key]))
  return !hasOwnIdentity && (ENVELOPE_NAMES.test(name) || isOnly)
}
