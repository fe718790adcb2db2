import { isHttp, resolveUri } from '../json/uri.js'
import { asArray, isString, member } from '../json/value.js'
import type { SchemaDocument } from '../validator/documents/schema-document.js'

/** In the interagent dialect, the root schema's `self` link says where the API is. */
export function defaultApiRoot({ root }: SchemaDocument): string | undefined {
  if (!root.dialect.selfIsApiRoot) return undefined
  const href = asArray(member(root.value, 'links'))
    .filter((link) => member(link, 'rel') === 'self')
    .map((link) => member(link, 'href'))
    .filter(isString)
    .find(isHttp)
  return href && resolveUri(href)
}
