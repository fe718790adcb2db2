import { parseLinkHeader } from '../../http/link-header.js'
import type { HeaderMap } from '../../http/messages.js'
import { escapeHeaderBytes } from '../../http/url.js'
import { resolveUri } from '../../json/uri.js'
import { AttachedLink } from '../../links/attached-link.js'
import type { LinkContext } from '../../links/link-context.js'
import { literalDescription } from '../../links/literal-description.js'
import type { Place } from '../../validator/evaluate/place.js'

/** The links of the `Link` header, and `Location` as a link with the rel `location`. */
export function headerLinks(
  headers: HeaderMap,
  requestUrl: string,
  root: Place,
  context: LinkContext,
): AttachedLink[] {
  const written = [...parseLinkHeader(headers.link)]
  if (headers.location !== undefined)
    written.push({ target: headers.location, rels: ['location'], params: {} })
  return written.flatMap(({ target, rels, params }) =>
    rels.map((rel) => {
      const description = literalDescription(
        Object.freeze({ ...params, rel, href: target }),
        resolveUri(escapeHeaderBytes(target), requestUrl) ?? target,
      )
      return new AttachedLink(description, root, undefined, context)
    }),
  )
}
