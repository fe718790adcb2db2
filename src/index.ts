export { type Client, createClient } from './client/client.js'
export type { ExactRef, ExactResource } from './client/exact-ref.js'
export type { MistypedRef, MistypedResource, UntypedData } from './client/mistyped-ref.js'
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
export type { Ref, RefOr } from './client/ref.js'
export type { Resource, Selector } from './client/resource.js'
export type { DataOf } from './client/typing/description.js'
/** The types that `Ref` and `Resource` compute from a generated type; for generic code that wraps them. */
export type * as Typing from './client/typing/index.js'
export type { RelOf } from './client/typing/links.js'
export {
  type ErrorDetails,
  HttpError,
  HypernavError,
  type Issue,
  LimitError,
  LinkError,
  NetworkError,
  ParseError,
  PolicyError,
  SchemaError,
  UnknownOutcomeError,
  ValidationError,
} from './errors.js'
export type {
  CacheOptions,
  Dispatcher,
  Fetch,
  HeadersInput,
  HttpOptions,
  Lookup,
  Middleware,
  RetryOptions,
} from './http/options.js'
export type { Limits } from './limits.js'
export type {
  BodyLink,
  BodyPart,
  FormField,
  LinkFormat,
  LinkFormatName,
} from './links/formats/link-format.js'
export type { Link, LinkInput, LinkOutput } from './links/link.js'
export type { Keyword } from './validator/keyword.js'
export type { DialectName, SchemaOptions } from './validator/options.js'
