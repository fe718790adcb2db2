import { LinkError } from '../../errors.js'
import { withoutFragment } from '../../json/uri.js'
import type { AttachedLink } from '../../links/attached-link.js'
import type { Purpose } from '../../links/fill-template.js'
import type { LinkInput } from '../../links/link.js'
import { isWholeApi } from '../../model/entry.js'
import { expectedByLink, expectedBySelf } from '../documents/expectation.js'
import type { SchemaStore } from '../schemas/schema-store.js'
import { SchemaLinks } from './schema-links.js'
import type { Snapshot } from './snapshot.js'
import type { Target } from './target.js'
import { extendRels, type Trail } from './trail.js'

/** What an address leads to: a resource, or for `fromSchema` a schema's own links. */
export type ResourceOrSchema = Snapshot | SchemaLinks

/** The request that following a link makes. */
export function targetOfLink(
  schemas: SchemaStore,
  owner: ResourceOrSchema,
  link: AttachedLink,
  input?: LinkInput,
  purpose: Purpose = 'expand',
): Target {
  const url = purpose === 'expand' ? link.expand(input) : link.target(input, purpose)
  if (url.startsWith('hypernav:')) {
    throw new LinkError('link-unusable', `The link ${link.label} of ${owner.name} is relative to nothing`, {
      advice: 'Give the client an `apiRoot` or a `baseUrl`.',
    })
  }
  const expectation = expectedByLink(link) ?? (purpose === 'expand' ? expectedBySelf(link, url) : undefined)
  if (owner instanceof SchemaLinks) {
    const from = schemas.sourceOf(owner.node.location)
    const api = isWholeApi(owner.node) ? owner.node : undefined
    return {
      url,
      link,
      input,
      from,
      expectation,
      trail: { rels: extendRels([], link), start: from?.url ?? url, api },
    }
  }
  const { rels, start, api } = owner.trail
  const trail: Trail = { rels: extendRels(rels, link), start, api }
  const isInside =
    url.includes('#') && withoutFragment(url) === owner.url && link.description.relKey !== 'self'
  return {
    url,
    link,
    input,
    from: owner.sourceOf(link),
    expectation,
    trail,
    inside: isInside ? owner : undefined,
  }
}
