import { setLinks } from '../links/read-links.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import { kindOfOtherDocument, notASchema } from '../validator/documents/other-documents.js'
import type { Resolver } from '../validator/documents/resolver.js'
import { Once } from './once.js'

const readingOf = (): Once<void> => new Once()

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
  await node.lastingMemo(readingOf).run(async () => {
    const { readOpenApi } = await import('../openapi/read-openapi.js')
    setLinks(node, await readOpenApi(node, resolver ?? node.compiler.resolver()))
  })
  return node
}
