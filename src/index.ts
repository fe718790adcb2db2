export { type Client, createClient } from './client/client.js'
export type {
  ClientOptions,
  GoOptions,
  GraphOptions,
  ItemsOptions,
  LinkQuery,
  RequestOptions,
  ValidationMode,
  WriteOptions,
} from './client/options.js'
export type { Ref } from './client/ref.js'
export type { Resource, Selector } from './client/resource.js'
export type { DataOf } from './client/typing/description.js'
export type { RelOf } from './client/typing/links.js'
export {
  HttpError,
  HypernavError,
  type Issue,
  LimitError,
  LinkError,
  NetworkError,
  ParseError,
  PolicyError,
  SchemaError,
  ValidationError,
} from './errors.js'
export type { CacheOptions, Middleware, RetryOptions } from './http/options.js'
export type { Limits } from './limits.js'
export type { Link, LinkInput, LinkOutput } from './links/link.js'
export type { Keyword } from './validator/keyword.js'
export type { DialectName } from './validator/options.js'
