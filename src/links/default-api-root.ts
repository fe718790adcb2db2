import { isHttp, resolveUri } from '../json/uri.js'
import { asArray, isObject, isString, member } from '../json/value.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import type { SchemaDocument } from '../validator/documents/schema-document.js'

/** In the interagent dialect, and in the draft-04 that its tool prmd writes, the root's `self` link says where the API is. */
export function defaultApiRoot({ root, environment }: SchemaDocument): string | undefined {
  return root.dialect.name === 'draft-04'
    ? environment.compiler.nodeAt(root).lastingMemo(findApiRoot).url
    : undefined
}

/** The result is wrapped because a memo cannot keep `undefined`. */
function findApiRoot({ location: root }: SchemaNode): { url?: string | undefined } {
  const href = hrefsOf(root.value, 'self').find(isHttp)
  if (href === undefined) return {}
  if (!root.dialect.selfIsApiRoot) {
    if (href.includes('{') || !isFromPrmd(root.value)) return {}
    const message = `as in the interagent dialect, the "self" link ${href} is read as the API's root`
    root.child('links').tolerate('api-root', message)
  }
  return { url: resolveUri(href) }
}

/** prmd keeps resources in `definitions`. Their links have pointer variables, or the root lists each as a property. */
function isFromPrmd(root: unknown): boolean {
  const entries = (name: string): [string, unknown][] => {
    const map = member(root, name)
    return isObject(map) ? Object.entries(map) : []
  }
  const hrefs = entries('definitions').flatMap(([, resource]) => hrefsOf(resource))
  const properties = entries('properties')
  const listsResources =
    properties.length > 0 &&
    properties.every(([name, each]) => member(each, '$ref') === `#/definitions/${name}`)
  return hrefs.some((href) => /\{\([^)]*(?:#\/|%23)/.test(href) || (listsResources && href.startsWith('/')))
}

function hrefsOf(schema: unknown, rel?: string): string[] {
  return asArray(member(schema, 'links'))
    .filter((link) => rel === undefined || member(link, 'rel') === rel)
    .map((link) => member(link, 'href'))
    .filter(isString)
}
