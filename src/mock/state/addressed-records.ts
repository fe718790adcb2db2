import { valueAt } from '../../json/pointer.js'
import { isString } from '../../json/value.js'
import type { Path } from '../../model/link-variable.js'
import type { Shape } from '../../model/shape.js'
import { readingsOf, withText, withValidValue } from '../data/edit.js'
import type { DataGenerator } from '../data/generator.js'
import { fitsFormat } from '../data/scalars.js'
import { parameterOf } from '../routes/named-keys.js'
import type { Route } from '../routes/route.js'

// Under a contract, a record's schema says nothing of its URL, so generated data is made to agree with that.

const OWN_URL_PATHS: readonly Path[] = [['url'], ['uri'], ['href'], ['self'], ['links', 'self']]

/** The data, with a key that the route's parameter allows. One that was `sent` stays. */
export function withUsableKey(
  generator: DataGenerator,
  { variables, keyPaths: [path], recordShape }: Route,
  { data, ordinal, sent }: { data: unknown; ordinal: number; sent: unknown },
): unknown {
  const variable = variables.at(-1)
  if (variable === undefined || path === undefined) return data
  const parameter = parameterOf(variable)
  const key = valueAt(data, path)
  const fits = (value: unknown): boolean => parameter.accepts(value) && fitsFormat(parameter, value)
  if (key != null && (key === valueAt(sent, path) || readingsOf(String(key)).some(fits))) return data
  const made = parameter.nodes.length > 0 ? generator.generate(parameter, ordinal, 'id') : ordinal
  return withText(recordShape, data, [path], String(made)) ?? data
}

/** The data, with its URL wherever a client would look for that, unless something else was `sent` for the place. */
export function withOwnUrl(shape: Shape, data: unknown, url: string, sent?: unknown): unknown {
  const changes: (readonly [Path, unknown])[] = [
    ...OWN_URL_PATHS.filter((path) => isString(valueAt(data, path))).map((path) => [path, url] as const),
    ...(shape.properties.has('_links') ? [[['_links'], { self: { href: url } }] as const] : []),
  ]
  return changes
    .filter(([path]) => valueAt(sent, path) === undefined)
    .reduce((result, [path, value]) => withValidValue(shape, result, path, [value]) ?? result, data)
}
