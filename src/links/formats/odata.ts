import { resolveUri, sameOrigin } from '../../json/uri.js'
import { isArray, isString, type JsonObject, member } from '../../json/value.js'
import { eachObject, membersOf, oneOrMany } from './body-parts.js'
import type { BodyLink, BodyPart, LinkFormat } from './link-format.js'

const ID = '@odata.id'
const LISTS: readonly unknown[] = ['Members', 'value']
const CONTROL_RELS: ReadonlyMap<unknown, string> = new Map([
  ['id', 'self'],
  ['nextLink', 'next'],
  ['editLink', 'edit'],
  ['deltaLink', 'delta'],
])

/** The JSON format of OData 4, and Redfish, which builds on it. */
export const odata: LinkFormat = {
  name: 'odata',
  recognises: (object) => ID in object || '@odata.context' in object || '@odata.nextLink' in object,

  read(document, url) {
    const links: BodyLink[] = []
    eachObject(document, [], (part, object) => {
      const base = baseAt(part, url)
      const sharedWith = ID in object ? undefined : resourceAround(part, document)
      for (const link of membersOf(part).flatMap((each) => linksOfMember(part, each))) {
        const href = isString(link.href) ? (resolveUri(link.href, base) ?? link.href) : link.href
        const isReference = link.rel === 'self' && isOnlyId(object) && isString(href) && sameOrigin(href, url)
        links.push({ ...link, href, sharedWith, inGraph: isReference ? 'full' : link.inGraph })
      }
    })
    return links
  },

  itemsOf(page) {
    const list = membersOf(page).find(({ key, value }) => LISTS.includes(key) && isArray(value))
    return list && oneOrMany(list)
  },
}

function linksOfMember(part: BodyPart, property: BodyPart): BodyLink[] {
  const { key, value } = property
  const name = String(key)
  const [subject = '', control] = name.split('@odata.')
  if (value === null) return []
  if (control === 'navigationLink') return [{ part, rel: subject, href: value }]
  if (control !== undefined) {
    const rel = CONTROL_RELS.get(control)
    // Only the main list is paged with the resource; any other has a next page of its own.
    const holder = subject === '' || LISTS.includes(subject) ? part : part.child(subject)
    return rel === undefined ? [] : [{ part: holder, rel, href: value }]
  }
  const target = member(value, 'target')
  if (name.startsWith('#') && target !== undefined) {
    const form = { method: 'POST', bodyType: 'application/json', fields: [] }
    const title = member(value, 'title')
    return [{ part, rel: name.slice(1), aliases: [name], href: target, title, definition: value, ...form }]
  }
  const isList = LISTS.includes(name) && isArray(value)
  const isServiceDocument =
    isList && /\$metadata$/.test(`${[member(part.value, '@odata.context')].find(isString)}`)
  return oneOrMany(property).flatMap((embedded): BodyLink[] => {
    const { value: element } = embedded
    if (isServiceDocument) return [{ part, rel: member(element, 'name'), href: member(element, 'url') }]
    const href = member(element, ID) ?? undefined
    return href === undefined
      ? []
      : [{ part, rel: isList ? 'item' : name, aliases: [name], href, embedded, inGraph: 'none' }]
  })
}

/** Section 4.3: a relative URL is relative to the nearest context URL. */
function baseAt(part: BodyPart | undefined, url: string): string {
  if (part === undefined) return url
  const context = member(part.value, '@odata.context')
  const outer = baseAt(part.parent, url)
  return (isString(context) && resolveUri(context, outer)) || outer
}

/** Redfish groups a resource's links in objects such as `Links` and `Actions`. An element of a list is no group. */
function resourceAround(part: BodyPart, document: BodyPart): BodyPart[] {
  const { parent } = part
  if (part === document || parent === undefined || isArray(parent.value)) return []
  return parent === document || member(parent.value, ID) !== undefined
    ? [parent]
    : resourceAround(parent, document)
}

function isOnlyId(object: JsonObject): boolean {
  return Object.keys(object).length === 1
}
