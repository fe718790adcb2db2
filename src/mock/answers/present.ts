import { valueAt } from '../../json/pointer.js'
import { isContainer, isObject, member } from '../../json/value.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { absorb, withFitting, withValue } from '../data/edit.js'
import { type Layout, layoutOf } from '../routes/layout.js'
import type { Address } from '../routes/router.js'
import type { Outline } from '../schemas/outline.js'
import { pin } from '../state/parents.js'
import type { Entity } from '../state/table.js'
import type { Shelf, World } from '../state/world.js'
import { withFreshCopies } from './copies.js'
import { matches } from './filters.js'
import { Page } from './paging.js'

/** A record as the body that a schema describes. */
export function presentRecord(
  world: World,
  shelf: Shelf,
  entity: Entity,
  schema: SchemaNode | undefined,
): unknown {
  if (schema === undefined) return entity.data
  const layout = layoutOf(schema, '{}')
  if (layout.body.origin === shelf.table.record.origin) return asItem(world, shelf, entity, layout.body)
  const item = asItem(world, shelf, entity, layout.record)
  const content = layout.list === undefined ? item : [item]
  if (layout.path.length === 0) return content
  return withValue(world.make(layout.body, entity.ordinal, shelf.parents), layout.path, content)
}

/** The page of a list that a URL asks for. */
export function presentList(
  world: World,
  shelf: Shelf,
  address: Address,
  layout: Layout,
  url: string,
): unknown {
  const page = new Page(layout, address, url)
  const { table, parents } = shelf
  const filters = [...address.query].filter(([name, text]) => !page.uses(name) && text !== '')
  const all = world
    .members(shelf)
    .filter(({ data }) => filters.every(([name, text]) => matches(data, name, text)))
  const shown = all.slice(page.start, page.start + page.size)
  const items = shown.map((entity) => asItem(world, shelf, entity, layout.record))
  const keyed = shown.map((entity, index) => [table.keysOf(entity)[0], items[index]])
  const content = layout.list === 'map' ? Object.fromEntries(keyed) : items
  if (layout.path.length === 0 && layout.body.accepts(content)) return content
  const frame = world.make(layout.body, parents.at(-1)?.entity?.ordinal ?? 1, parents)
  // A schema may ask more of the list than its records give, such as a length.
  return page.describe(withFitting(layout.body, frame, layout.path, [content]) ?? frame, all.length)
}

/** A record under another schema than its own, such as that of a summary. */
function asItem(
  world: World,
  { table, parents, isShared }: Shelf,
  entity: Entity,
  outline: Outline,
): unknown {
  const { ordinal } = entity
  const data = withFreshCopies(world, table.record, entity.data)
  const isSame = outline.nodes.some((node) => node === table.record.origin) || outline.roots.length === 0
  if (isSame && outline.accepts(data)) return isShared ? pin(outline, data, parents) : data
  const key = valueAt(data, table.keyPaths[0] ?? [])
  if (!outline.isObject && outline.links.length > 0 && !isContainer(key) && outline.accepts(key)) return key
  const made = world.make(outline, ordinal, parents, data)
  const unset = [...outline.properties.keys()].filter(
    (name) => table.record.at([name]) && member(data, name) === undefined,
  )
  const kept = unset.reduce(
    (result, name) => withFitting(outline, result, [name], [undefined]) ?? result,
    made,
  )
  return isObject(kept) ? kept : absorb(outline, kept, data)
}
