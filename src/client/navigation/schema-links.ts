import type { AttachedLink } from '../../links/attached-link.js'
import { ownLinks } from '../../links/collect-links.js'
import { LinkContext } from '../../links/link-context.js'
import { withRel } from '../../links/link-source.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import type { LinkOwner } from './select-link.js'

/** A schema's own links, with no instance. */
export class SchemaLinks implements LinkOwner {
  readonly name: string
  readonly links: readonly AttachedLink[]

  /** Relative hrefs resolve against `baseUrl`, or else against the URL of the schema. */
  constructor(
    readonly node: SchemaNode,
    baseUrl: string | undefined,
    apiRoot: string | undefined,
  ) {
    this.name = `the schema ${node.location.uri}`.trim()
    const { uri, environment } = node.location.document
    const context = new LinkContext(baseUrl ?? uri, apiRoot, environment.limits, this.name)
    this.links = ownLinks(node, new InstanceLocation(undefined), context)
  }

  get linkingSchemas(): SchemaNode[] {
    return [this.node]
  }

  findLinks(relKey: string | undefined): readonly AttachedLink[] {
    return withRel(this.links, relKey)
  }
}
