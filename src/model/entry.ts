import { setLinks } from '../links/read-links.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import { kindOfOtherDocument, notASchema } from '../validator/documents/other-documents.js'
import type { Resolver } from '../validator/documents/resolver.js'

const readingOf = (): { done?: Promise<void> | undefined } => ({})

/** Whether a schema has the operations of an API as its links, and describes no instance itself. */
export function isWholeApi({ location }: SchemaNode): boolean {
  return location.isOpenApiRoot
}

/**
 * Makes ready what a user has given as a schema. An OpenAPI document is read into the links of its root; a document
 * of any other kind is refused.
 */
export async function openEntry(node: SchemaNode, resolver?: Resolver): Promise<SchemaNode> {
  if (!isWholeApi(node)) {
    const kind = kindOfOtherDocument(node.location)
    if (kind !== undefined) throw notASchema(node.location, kind)
    return node
  }
  const reading = node.memo(readingOf)
  reading.done ??= import('../openapi/read-openapi.js')
    .then(async ({ readOpenApi }) =>
      setLinks(node, await readOpenApi(node, resolver ?? node.compiler.resolver())),
    )
    .catch((error: unknown) => {
      reading.done = undefined
      throw error
    })
  await reading.done
  return node
}
