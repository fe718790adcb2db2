import { invalidOption, ValidationError } from '../../errors.js'
import { closest } from '../../json/closest.js'
import { parseJson } from '../../json/parse.js'
import { valueAt } from '../../json/pointer.js'
import { preview } from '../../json/preview.js'
import { stringifyJson } from '../../json/stringify.js'
import { isHttp } from '../../json/uri.js'
import { isContainer, isObject, member } from '../../json/value.js'
import { DEFAULT_LIMITS } from '../../limits.js'
import { excusing } from '../../model/excusing.js'
import type { Shape } from '../../model/shape.js'
import { withoutOptional, withValue } from '../data/edit.js'
import type { RoutedUrl, Router } from '../routes/router.js'
import type { MockStore } from './mock-store.js'
import { recordsOf } from './parents.js'

/** A body that the user gave for a URL. */
export interface Fixture {
  readonly target: RoutedUrl
  readonly body: unknown
}

/** Checks the fixtures, and copies them. Parents come first, and a list before its records, which refine it. */
export function readFixtures(given: Readonly<Record<string, unknown>>, router: Router): Fixture[] {
  const fixtures = Object.entries(given).map(([path, value]) => {
    const url = isHttp(path) ? path : `${router.baseUrl}/${path.replace(/^\//, '')}`
    const target = URL.canParse(url) ? router.match(url) : undefined
    const source = `The fixture ${preview(path)}`
    if (target === undefined) {
      const samples = router.routes.map((route) => route.expand(route.variables.map(() => '1')))
      const near = closest(path, samples)
      const advice =
        near === undefined ? 'Its path must be one below `baseUrl`.' : `Did you mean one like "${near}"?`
      throw invalidOption(`${source} is for a path that no link leads to`, advice)
    }
    if (value === undefined) throw invalidOption(`${source} has no body`)
    const body = parseJson(stringifyJson(value), { source, maxDepth: DEFAULT_LIMITS.maxDepth })
    const { schema, readEndpoint, endpoints } = target.route
    const shape = readEndpoint === undefined ? endpoints[0]?.answer : schema
    const excuse = target.route.hasContract ? shape && excusing('writeOnly', shape, body) : undefined
    const errors = shape?.errorsIn(body, excuse) ?? []
    if (errors.length > 0)
      throw new ValidationError('invalid-fixture', `${source} breaks its schema`, { url, errors })
    return { target, body }
  })
  const rank = ({ target: { route } }: Fixture): number =>
    route.variables.length * 2 + (route.layout?.list ? 1 : 0)
  return fixtures.sort((first, second) => rank(first) - rank(second))
}

/** Puts the records of the fixtures into a new store. */
export function storeFixtures(store: MockStore, fixtures: readonly Fixture[]): void {
  for (const { target, body } of fixtures) {
    const { layout, readEndpoint, isItem } = target.route
    if (readEndpoint === undefined) continue
    const view = store.viewAt(target)
    const { table, parents, isShared } = view
    const content = valueAt(body, layout?.path ?? [])
    const put = (data: unknown, alias?: string): void => {
      const ordinal = table.nextOrdinal
      const known = isItem || layout?.list ? table.find(table.keyOf({ data, alias, ordinal })) : undefined
      const record =
        known ?? table.add({ data, ordinal, alias, state: 'listed', parents: recordsOf(parents) })
      Object.assign(record, { data, state: 'listed', isEdited: true })
    }
    if (layout?.list === undefined) {
      // An answer lacks what is `writeOnly`, but the record behind it does not.
      const isPartial = target.route.hasContract && !table.shape.accepts(content)
      const data = isPartial ? withWriteOnly(store, table.shape, content) : content
      put(data, isItem ? target.texts.at(-1) : undefined)
      continue
    }
    // A list without a filter says which records there are. One below a parent says that for the parent alone.
    const isWhole =
      !isShared && [...target.query.keys()].every((name) => /page|offset|cursor|limit/i.test(name))
    if (isWhole) Object.assign(table, { isFilled: true, isClosed: true })
    else if (isShared)
      for (const record of store.listed(view)) if (!record.isEdited) record.state = 'unlisted'
    for (const item of isContainer(content) ? Object.values(content) : []) {
      const [keyPath] = table.keyPaths
      const summary = isObject(item) || keyPath === undefined ? item : withValue({}, keyPath, item)
      const isRecord =
        table.shape.accepts(summary) && layout.record.properties.size >= table.shape.properties.size
      put(isRecord ? summary : store.maker.value(table.shape, table.nextOrdinal, parents, summary))
    }
  }
}

function withWriteOnly(store: MockStore, shape: Shape, content: unknown): unknown {
  const whole = store.maker.value(shape, 1, [], content)
  const added = Object.keys(whole ?? {}).filter((name) => member(content, name) === undefined)
  return withoutOptional(shape, whole, added)
}

/** The fixture for exactly this URL, whatever the order of its query. */
export function fixtureAt(
  { route, texts, query }: RoutedUrl,
  fixtures: readonly Fixture[],
): Fixture | undefined {
  const sorted = (parameters: URLSearchParams): string => JSON.stringify([...parameters].sort())
  return fixtures.find(
    ({ target }) =>
      target.route.path === route.path &&
      route.expand(target.texts) === route.expand(texts) &&
      sorted(target.query) === sorted(query),
  )
}
