import { reachable } from '../json/reachable.js'
import { hasScheme } from '../json/uri.js'
import { isString } from '../json/value.js'
import { linksOf } from '../links/read-links.js'
import type { Template } from '../links/template/template.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'

/** Which schemas have links, themselves or in their subschemas. Each is read once, however many refer to it. */
export class LinkPresence {
  readonly #read = new Set<SchemaNode>()
  readonly #withLinks = new Set<SchemaNode>()
  readonly #withRelativeLinks = new Set<SchemaNode>()

  hasLinks(node: SchemaNode): boolean {
    this.#readFrom(node)
    return this.#withLinks.has(node)
  }

  /** Whether the target of some link depends on the path of the document that has it. */
  hasRelativeLinks(node: SchemaNode): boolean {
    this.#readFrom(node)
    return this.#withRelativeLinks.has(node)
  }

  #readFrom(root: SchemaNode): void {
    if (this.#read.has(root)) return
    const parents = new Map<SchemaNode, SchemaNode[]>([[root, []]])
    for (const node of parents.keys()) {
      if (this.#read.has(node)) continue
      this.#read.add(node)
      for (const child of node.children) {
        if (!parents.has(child)) parents.set(child, [])
        parents.get(child)?.push(node)
      }
      if (node.keyword('links') === undefined) continue
      const { descriptions } = linksOf(node)
      this.#withLinks.add(node)
      if (descriptions.some(({ href }) => isRelative(href))) this.#withRelativeLinks.add(node)
    }
    for (const marked of [this.#withLinks, this.#withRelativeLinks]) {
      const known = [...parents.keys()].filter((node) => marked.has(node))
      for (const node of reachable(known, (each) => parents.get(each) ?? [])) marked.add(node)
    }
  }
}

function isRelative({ parts: [start] }: Template): boolean {
  return !isString(start) || !(start.startsWith('/') || hasScheme(start))
}
