import { invalidOption } from '../errors.js'
import { preview } from '../json/preview.js'
import { isHttp } from '../json/uri.js'
import { isContainer, isObject, isString } from '../json/value.js'
import type { SchemaOptions } from '../validator/options.js'

/** How an API is mocked. */
export interface MockOptions extends Pick<SchemaOptions, 'dialect' | 'keywords'> {
  /** Where the entry point is, in place of an OpenAPI document's server. Every route is below it. */
  readonly baseUrl: string | URL
  /** The documents that the schema refers to: a list, known by their ids, or documents by URI. */
  readonly schemas?: readonly unknown[] | Readonly<Record<string, unknown>> | undefined
  /** Bodies that replace generated data, by their path below `baseUrl`, such as `/books/1`. */
  readonly fixtures?: Readonly<Record<string, unknown>> | undefined
  /** The same seed gives the same data. Default: 1. */
  readonly seed?: number | undefined
}

/** The options with their defaults. `baseUrl` has no slash at its end. */
export interface MockSettings extends MockOptions {
  readonly baseUrl: string
  readonly schemas: NonNullable<MockOptions['schemas']>
  readonly fixtures: NonNullable<MockOptions['fixtures']>
  readonly seed: number
}

export function toSettings(options: MockOptions | undefined): MockSettings {
  const { baseUrl: given, schemas = [], fixtures = {}, seed = 1 } = options ?? {}
  const baseUrl = given instanceof URL ? given.href : given
  if (!isString(baseUrl) || !isHttp(baseUrl) || !URL.canParse(baseUrl) || /[?#]/.test(baseUrl)) {
    throw invalidOption(
      `\`baseUrl\` must be an http(s) URL without a query or fragment, not ${preview(baseUrl)}`,
      "Give one such as { baseUrl: 'https://api.example' }.",
    )
  }
  if (!isContainer(schemas)) throw invalidOption('`schemas` must be a list of documents, or documents by URI')
  if (!isObject(fixtures)) throw invalidOption('`fixtures` must be an object that has bodies by path')
  if (!Number.isFinite(seed)) throw invalidOption(`\`seed\` must be a number, not ${preview(seed)}`)
  const { origin, pathname } = new URL(baseUrl)
  return { ...options, baseUrl: origin + pathname.replace(/\/+$/, ''), schemas, fixtures, seed }
}
