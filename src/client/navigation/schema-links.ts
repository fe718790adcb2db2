import type { AttachedLink } from '../../links/attached-link.js'
import { ownLinks } from '../../links/collect-links.js'
import { LinkContext } from '../../links/link-context.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { Place } from '../../validator/evaluate/place.js'
import type { LinkHolder } from './select-link.js'

/** A schema's own links, with no instance. */
export class SchemaLinks implements LinkHolder {
  readonly name: string
  readonly links: readonly AttachedLink[]

  /** Relative hrefs resolve against `baseUrl`, or else against the URL of the schema. */
  constructor(
    readonly node: SchemaNode,
    baseUrl: string | undefined,
    apiRoot: string | undefined,
  ) {
    this.name = `the schema ${node.site.uri}`.trim()
    const context = new LinkContext(baseUrl ?? node.site.document.uri, apiRoot, this.name)
    this.links = ownLinks(node, new Place(undefined), context)
  }

  findLinks(relKey: string | undefined): readonly AttachedLink[] {
    return this.links.filter(({ description }) => relKey === undefined || description.relKey === relKey)
  }
}
