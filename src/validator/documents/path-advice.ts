import { messageOf, SchemaError } from '../../errors.js'
import { isHttp } from '../../json/uri.js'

const LIKE_A_PATH = /^(?:file:|\.{1,2}[/\\]|[a-z]:\\)|\.(?:json|ya?ml)(?:#|$)/i

/** The error for a schema that a caller named, with better advice if the name is likely to be that of a file. */
export function withPathAdvice(error: unknown, name: string): unknown {
  const isMissing = error instanceof SchemaError && error.code === 'schema-unavailable'
  if (!isMissing || isHttp(name) || !LIKE_A_PATH.test(name) || !error.message.startsWith('The schema '))
    return error
  const { schemaLocation, cause } = error
  const reason = cause === undefined ? '' : `: ${messageOf(cause).split('\n')[0]?.replace(/\.$/, '')}`
  return new SchemaError(
    'schema-unavailable',
    `The schema "${name}" was taken for a URL, and is not to be had${reason}`,
    {
      schemaLocation,
      cause,
      advice:
        "If it is a file, give `schemas: await readSchemas(path)`, with readSchemas from 'hypernav/files'.",
    },
  )
}
