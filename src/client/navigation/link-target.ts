import { LinkError } from '../../errors.js'
import { withoutFragment } from '../../json/uri.js'
import type { AttachedLink } from '../../links/attached-link.js'
import type { Purpose } from '../../links/fill-template.js'
import type { LinkInput } from '../../links/link.js'
import { expectedByLink } from '../documents/expectation.js'
import type { Navigator } from './navigator.js'
import { SchemaLinks } from './schema-links.js'
import type { Snapshot } from './snapshot.js'
import { extendRels, type Target, type Trail } from './target.js'

/** What has the links that a step follows. */
export type Holder = Snapshot | SchemaLinks

/** Where a link leads, and on whose say-so. */
export function targetOfLink(
  { schemas }: Navigator,
  holder: Holder,
  link: AttachedLink,
  input?: LinkInput,
  purpose: Purpose = 'expand',
): Target {
  const url = purpose === 'expand' ? link.expand(input) : link.target(input, purpose)
  if (url.startsWith('hypernav:')) {
    throw new LinkError('link-unusable', `The link ${link.label} of ${holder.name} is relative to nothing`, {
      advice: 'Give the client an `apiRoot` or a `baseUrl`.',
    })
  }
  const expectation = expectedByLink(link)
  if (holder instanceof SchemaLinks) {
    const from = schemas.sourceOf(holder.node.location)
    return { url, link, from, expectation, trail: { rels: extendRels([], link), start: from?.url ?? url } }
  }
  const trail: Trail = { rels: extendRels(holder.trail.rels, link), start: holder.trail.start }
  const isInside =
    url.includes('#') && withoutFragment(url) === holder.url && link.description.relKey !== 'self'
  return {
    url,
    link,
    from: holder.sourceOf(link),
    expectation,
    trail,
    inside: isInside ? holder : undefined,
  }
}
