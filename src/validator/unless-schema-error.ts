import { SchemaError } from '../errors.js'

/** For a `catch` where a broken schema is passed over, since it is reported where it is used. */
export function unlessSchemaError(error: unknown): undefined {
  if (error instanceof SchemaError) return undefined
  throw error
}
