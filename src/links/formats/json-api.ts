import { toFragment } from '../../json/pointer.js'
import { stringifyJson } from '../../json/stringify.js'
import { asArray, isArray, isObject, member } from '../../json/value.js'
import { membersOf, oneOrMany } from './body-parts.js'
import type { BodyLink, BodyPart, LinkFormat } from './link-format.js'

export const JSON_API = 'application/vnd.api+json'

/** JSON:API 1.1. */
export const jsonApi: LinkFormat = {
  name: 'json-api',
  mediaTypes: [JSON_API],
  recognises: (object) => 'jsonapi' in object,

  read(document) {
    const data = document.child('data')
    const resources = [...oneOrMany(data), ...oneOrMany(document.child('included'))]
    const byIdentifier = new Map(resources.map((resource) => [identifierOf(resource), resource]))
    const items = isArray(data.value) ? oneOrMany(data) : []
    return [
      ...envelopeLinks(document),
      ...items.flatMap((embedded) => named(document, 'item', embedded, 'self', embedded)),
      ...resources.flatMap((resource) => {
        const links = [...linksOf(resource), ...relationshipLinks(resource, byIdentifier)]
        // A document of one resource is that resource to whoever navigates.
        const sharedWith = resource === data ? [document] : undefined
        return links.map((link) => (sharedWith && link.part === resource ? { ...link, sharedWith } : link))
      }),
      ...oneOrMany(document.child('errors')).flatMap(linksOf),
    ]
  },
}

function linksOf(part: BodyPart): BodyLink[] {
  const links = part.child('links')
  if (!isObject(links.value)) return oneOrMany(links).length === 0 ? [] : [toLink(part, 'links', undefined)]
  return membersOf(links).flatMap(({ key, value }) =>
    asArray(value ?? []).map((written) => {
      const link = toLink(part, key, written)
      const rel = member(written, 'rel')
      return rel === undefined ? link : { ...link, rel, aliases: [String(key)] }
    }),
  )
}

/** The `self` of a document or relationship may be that of the resource inside it, which is another object. */
function envelopeLinks(part: BodyPart): BodyLink[] {
  return linksOf(part).map((link) => ({ ...link, inGraph: 'none' }))
}

function toLink(part: BodyPart, rel: unknown, definition: unknown, embedded?: BodyPart): BodyLink {
  const href = isObject(definition) ? definition.href : definition
  const [title, type] = [member(definition, 'title'), member(definition, 'type')]
  return { part, rel, href, title, type, definition, embedded }
}

/** The link `name` of `holder`, given to `part` under another rel. */
function named(
  part: BodyPart,
  rel: unknown,
  holder: BodyPart,
  name: string,
  embedded?: BodyPart,
): BodyLink[] {
  const written = holder.child('links').child(name).value ?? undefined
  return written === undefined ? [] : [toLink(part, rel, written, embedded)]
}

function relationshipLinks(resource: BodyPart, byIdentifier: ReadonlyMap<string, BodyPart>): BodyLink[] {
  return membersOf(resource.child('relationships')).flatMap((relationship) => {
    const rel = relationship.key
    const included = oneOrMany(relationship.child('data')).flatMap((part) => {
      const target = byIdentifier.get(identifierOf(part))
      return target === undefined ? [] : { part, target, href: `#${toFragment(target.pointer)}` }
    })
    const ways = [
      named(resource, rel, relationship, 'related'),
      included.map(
        ({ target, href }) => named(resource, rel, target, 'self')[0] ?? toLink(resource, rel, href),
      ),
      named(resource, rel, relationship, 'self'),
    ]
    return [
      ...(ways.find((links) => links.length > 0) ?? []).map(
        (link): BodyLink => ({ ...link, inGraph: 'none' }),
      ),
      ...envelopeLinks(relationship),
      ...included.map(({ part, href }) => toLink(part, 'full', href)),
    ]
  })
}

function identifierOf({ value }: BodyPart): string {
  return stringifyJson([member(value, 'type'), member(value, 'id')])
}
