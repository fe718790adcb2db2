import { valueAt } from '../../json/pointer.js'
import { notFound } from '../routes/problem.js'
import type { RoutedUrl } from '../routes/router.js'
import { lookupFieldsOf, withLookupFields } from './lookup-fields.js'
import type { MockStore } from './mock-store.js'
import { ordinalFor } from './ordinals.js'

/**
 * The URL of the record that a lookup such as `/cows/find?name=daisy` asks for, if its kind has URLs. As for a key
 * in a path, a record is made up if there never was one.
 */
export function lookUp(store: MockStore, target: RoutedUrl): RoutedUrl | undefined {
  const { route, texts } = target
  const fields = route.isItem || route.layout?.list ? [] : lookupFieldsOf(target)
  const itemRoute = fields.length > 0 ? store.router.itemRouteFor(route.recordShape) : undefined
  if (itemRoute?.variables.length !== texts.length + 1) return undefined
  const at = (key: string): RoutedUrl => ({
    route: itemRoute,
    texts: [...texts, key],
    query: new URLSearchParams(),
  })
  const view = store.viewAt(at(''))
  const { table } = view
  store.fill(view)
  const [, key] = fields.find(([path]) => table.keyPaths.some((each) => each.join() === path.join())) ?? []
  const isMeant = ({ data }: { data: unknown }): boolean =>
    fields.every(([path, text]) => String(valueAt(data, path)) === text)
  const matching = table.records.filter(isMeant)
  const found = matching.find(({ state }) => state !== 'deleted') ?? matching[0]
  if (found !== undefined) return at(table.keyOf(found))
  if (table.isClosed || (key !== undefined && table.has(key)))
    throw notFound(`There is nothing with ${target.query}.`)

  const ordinal = ordinalFor(fields.join())
  const newKey = key ?? table.keyOf({ data: store.maker.value(table.shape, ordinal, view.parents), ordinal })
  if (table.has(newKey)) return undefined
  const record = store.existing(at(newKey), view)
  record.data = withLookupFields(table.shape, record.data, fields)
  return at(newKey)
}
