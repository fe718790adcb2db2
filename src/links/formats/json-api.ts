import { toFragment } from '../../json/pointer.js'
import { stringifyJson } from '../../json/stringify.js'
import { asArray, isArray, isObject, member } from '../../json/value.js'
import { isEmpty, membersOf, oneOrMany } from './body-parts.js'
import { type BudgetedFormat, FoundLinks } from './budgeted-format.js'
import type { BodyLink, BodyPart } from './link-format.js'

export const JSON_API = 'application/vnd.api+json'

/** JSON:API 1.1. */
export const jsonApi: BudgetedFormat = {
  name: 'json-api',
  mediaTypes: [JSON_API],
  recognises: (object) => 'jsonapi' in object,

  read(document, _, budget) {
    const data = document.child('data')
    const resources = [...oneOrMany(data), ...oneOrMany(document.child('included'))]
    const byIdentifier = new Map(resources.map((resource) => [identifierOf(resource), resource]))
    const items = isArray(data.value) ? oneOrMany(data) : []
    const links = new FoundLinks(budget)
    links.addEach(envelopeLinks(document))
    for (const embedded of items) links.addEach(named(document, 'item', embedded, 'self', embedded))
    for (const resource of resources) {
      // If `data` is a single resource, the document has its links too.
      const sharedWith = resource === data ? [document] : undefined
      for (const found of [linksOf(resource), relationshipLinks(resource, byIdentifier)]) {
        for (const link of found)
          links.add(sharedWith && link.part === resource ? { ...link, sharedWith } : link)
      }
    }
    for (const error of oneOrMany(document.child('errors'))) links.addEach(linksOf(error))
    return links.all
  },
}

function* linksOf(part: BodyPart): Generator<BodyLink> {
  const links = part.child('links')
  if (!isObject(links.value) && !isEmpty(links.value)) yield toLink(part, 'links', undefined)
  for (const { key, value } of membersOf(links)) {
    for (const written of asArray(value ?? [])) {
      const link = toLink(part, key, written)
      const rel = member(written, 'rel')
      yield rel === undefined ? link : { ...link, rel, aliases: [String(key)] }
    }
  }
}

/** The `self` of a document or relationship may be that of the resource inside it, which is another object. */
function* envelopeLinks(part: BodyPart): Generator<BodyLink> {
  for (const link of linksOf(part)) yield { ...link, inGraph: 'none' }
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

function* relationshipLinks(
  resource: BodyPart,
  byIdentifier: ReadonlyMap<string, BodyPart>,
): Generator<BodyLink> {
  for (const relationship of membersOf(resource.child('relationships'))) {
    const rel = relationship.key
    const included = oneOrMany(relationship.child('data')).flatMap((part) => {
      const target = byIdentifier.get(identifierOf(part))
      return target === undefined ? [] : { part, target, href: `#${toFragment(target.pointer)}` }
    })
    // The relationship's link is the first of these that exists: its `related`, its included resources, its `self`.
    const ways = [
      named(resource, rel, relationship, 'related'),
      included.map(
        ({ target, href }) => named(resource, rel, target, 'self')[0] ?? toLink(resource, rel, href),
      ),
      named(resource, rel, relationship, 'self'),
    ]
    for (const link of ways.find((links) => links.length > 0) ?? []) yield { ...link, inGraph: 'none' }
    yield* envelopeLinks(relationship)
    for (const { part, href } of included) yield toLink(part, 'full', href)
  }
}

function identifierOf({ value }: BodyPart): string {
  return stringifyJson([member(value, 'type'), member(value, 'id')])
}
