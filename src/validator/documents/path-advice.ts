import { messageOf, SchemaError } from '../../errors.js'
import { isHttp } from '../../json/uri.js'

const LIKE_A_PATH = /^(?:file:|\.{1,2}[/\\]|[a-z]:\\)|\.(?:json|ya?ml)(?:#|$)/i

export const FILE_ADVICE =
  "If it is a file, give `schemas: await readSchemas(path)`, with readSchemas from 'hypernav/files'."

/** The error for a schema that a caller named, with better advice if the name is likely to be no URL. */
export function withPathAdvice(error: unknown, name: string): unknown {
  const isMissing = error instanceof SchemaError && error.code === 'schema-unavailable'
  if (!isMissing || isHttp(name) || !error.message.startsWith('The schema ')) return error
  const { schemaLocation, cause } = error
  if (name.trimStart().startsWith('{')) {
    const advice = 'A string is taken for a URL. Give the schema as an object, with JSON.parse.'
    return new SchemaError(error.code, 'The schema is JSON text', { schemaLocation, advice })
  }
  if (!LIKE_A_PATH.test(name)) return error
  const reason = cause === undefined ? '' : `: ${messageOf(cause).split('\n')[0]?.replace(/\.$/, '')}`
  const summary = `The schema "${name}" was taken for a URL, and is not to be had${reason}`
  return new SchemaError(error.code, summary, { schemaLocation, cause, advice: FILE_ADVICE })
}
