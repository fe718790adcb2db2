import { valueAt } from '../../json/pointer.js'
import { isString } from '../../json/value.js'
import { isPointerVariable } from '../../links/pointer-variables.js'
import type { Path } from '../../model/link-variable.js'
import type { Shape } from '../../model/shape.js'
import { branchFor } from '../data/branches.js'
import { pathsSuitedTo, readingsOf, withChanges, withText, withValidValue } from '../data/edit.js'
import { type DataGenerator, MAX_OBJECTS } from '../data/generator.js'
import { fitsFormat } from '../data/scalars.js'
import { UrlFiller } from '../data/url-filler.js'
import { parameterShapeOf } from '../routes/named-keys.js'
import type { Route } from '../routes/route.js'
import type { RoutedUrl, Router } from '../routes/router.js'
import { ordinalFor } from './ordinals.js'
import { type Parent, withParentKeys } from './parents.js'
import type { StoredRecord, Table } from './table.js'

/** A table as it is seen from one URL. */
export interface TableView {
  readonly table: Table
  readonly parents: readonly Parent[]
  /** The table has the records of other parents too, as `/addons` has for `/apps/1/addons`. */
  readonly isShared: boolean
  /** The parents that all records of the table have. */
  readonly scope: readonly Parent[]
  /** The route of the single records. */
  readonly itemRoute: Route | undefined
}

const OWN_URL_PATHS: readonly Path[] = [['url'], ['uri'], ['href'], ['self'], ['links', 'self']]

/** Generates data that agrees with where it is: with its own URL, its parents, and what a request has sent. */
export class RecordMaker {
  readonly #router: Router
  readonly #generator: DataGenerator
  readonly #urlFiller: UrlFiller

  constructor(router: Router, generator: DataGenerator) {
    this.#router = router
    this.#generator = generator
    this.#urlFiller = new UrlFiller(router, generator)
  }

  /** A value of a schema that has what it can of `changes`, and the keys of its parents. */
  value(shape: Shape, ordinal: number, parents: readonly Parent[], changes?: unknown): unknown {
    const maxObjects = shape === this.#router.entryShape ? MAX_OBJECTS.inEntry : MAX_OBJECTS.inRecord
    const generated = this.#generator.generate(branchFor(shape, changes), ordinal, '', maxObjects)
    const changed = changes === undefined ? generated : withChanges(shape, generated, changes)
    return this.#urlFiller.fill(shape, withParentKeys(shape, changed, parents), generated, ordinal)
  }

  /** A value that is no record, such as the envelope of a list. It differs from one parent to the next. */
  valueBelow(shape: Shape, parents: readonly Parent[]): unknown {
    return this.value(shape, parents.at(-1)?.record?.ordinal ?? 1, parents)
  }

  /** The data of a record of a table. */
  record(view: TableView, ordinal: number, parents: readonly Parent[], sent?: unknown): unknown {
    const { table, itemRoute, scope } = view
    const made = this.value(table.shape, ordinal, parents, sent)
    if (!itemRoute?.hasContract) return made
    // An OpenAPI schema has no links to tie a record to its URL, so the key and the URL are set right here.
    const route = this.#router.canonicalRouteOf(itemRoute)
    const data = this.#withUsableKey(route, made, ordinal, sent)
    const texts = [...scope.map(({ text }) => text), table.keyOf({ data, ordinal })]
    if (texts.length !== route.variables.length) return data
    return withOwnUrl(table.shape, data, this.#router.urlOf(route, texts), sent)
  }

  /** An unlisted record for a URL that has `key`. Undefined if that breaks the schema. */
  recordAt(
    { route, texts }: RoutedUrl,
    { table, parents }: TableView,
    key: string,
  ): StoredRecord | undefined {
    const { shape } = table
    const ordinal = ordinalFor(key)
    const generated = this.#generator.generate(shape, ordinal)
    const known = route.keyPaths.length > 0 ? route.keyPaths : table.keyPaths
    const isGuess = route.isKeyGuessed && isPointerVariable(route.variables.at(-1)?.variable.name ?? '')
    const paths = isGuess ? pathsSuitedTo(shape, known, key) : known
    // A URL such as that of `/books{/id}` may have no key.
    const keyed = paths.length === 0 || key === '' ? generated : withText(shape, generated, paths, key)
    // A contract says which keys are valid, even if the record has no place for one of them.
    if (keyed === undefined && !route.hasContract) return undefined
    const url = this.#router.urlOf(route, texts)
    const withParents = withParentKeys(shape, keyed ?? generated, parents)
    const filled = this.#urlFiller.fill(shape, withParents, generated, ordinal, url)
    const data = route.hasContract ? withOwnUrl(shape, filled, url) : filled
    return {
      data,
      ordinal,
      state: 'unlisted',
      alias: paths.length === 0 || keyed === undefined ? key : undefined,
    }
  }

  /** The data, with a key that the route's parameter allows. One that was `sent` stays. */
  #withUsableKey(route: Route, data: unknown, ordinal: number, sent: unknown): unknown {
    const [variable, path] = [route.variables.at(-1), route.keyPaths[0]]
    if (variable === undefined || path === undefined) return data
    const parameter = parameterShapeOf(variable)
    const key = valueAt(data, path)
    const fits = (value: unknown): boolean => parameter.accepts(value) && fitsFormat(parameter, value)
    if (key != null && (key === valueAt(sent, path) || readingsOf(String(key)).some(fits))) return data
    const made = parameter.nodes.length > 0 ? this.#generator.generate(parameter, ordinal, 'id') : ordinal
    return withText(route.recordShape, data, [path], String(made)) ?? data
  }
}

/** The data, with its URL wherever a client would look for that, unless something else was `sent` for the place. */
function withOwnUrl(shape: Shape, data: unknown, url: string, sent?: unknown): unknown {
  const changes: (readonly [Path, unknown])[] = [
    ...OWN_URL_PATHS.filter((path) => isString(valueAt(data, path))).map((path) => [path, url] as const),
    ...(shape.properties.has('_links') ? [[['_links'], { self: { href: url } }] as const] : []),
  ]
  return changes
    .filter(([path]) => valueAt(sent, path) === undefined)
    .reduce((result, [path, value]) => withValidValue(shape, result, path, [value]), data)
}
