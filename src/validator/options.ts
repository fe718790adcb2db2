import type { Limits } from '../limits.js'
import type { Keyword } from './keyword.js'

/** A draft of JSON Schema, with its hyper-schema. */
export type DialectName =
  | 'draft-00'
  | 'draft-01'
  | 'draft-02'
  | 'draft-03'
  | 'draft-04'
  | 'draft-06'
  | 'draft-07'
  | '2019-09'
  | '2020-12'

/** How schemas are read. */
export interface SchemaOptions {
  /** The dialect of documents that name none. By default it is inferred from their keywords. */
  readonly dialect?: DialectName | undefined
  /** Assert `format`. Default: false. */
  readonly formats?: boolean | undefined
  /** Custom keywords, by name. They are known in every dialect. */
  readonly keywords?: Readonly<Record<string, Keyword>> | undefined
  readonly limits?: Partial<Limits> | undefined
}

/** The options of a `SchemaRegistry`. */
export interface RegistryOptions extends SchemaOptions {
  /** Gets a document that was not added. `referrer` is the URI of the document that asks for it. */
  readonly load?: ((uri: string, referrer: string | undefined) => unknown) | undefined
}
