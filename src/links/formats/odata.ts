import { hasScheme, isHttp, resolveUri, sameOrigin, withoutFragment } from '../../json/uri.js'
import { isArray, isString, type JsonObject, member } from '../../json/value.js'
import { costOfBase } from '../link-budget.js'
import { eachObject, membersOf, oneOrMany } from './body-parts.js'
import { type BudgetedFormat, FoundLinks } from './budgeted-format.js'
import type { BodyLink, BodyPart } from './link-format.js'

/** The name of control information: `@odata.id` in OData 4.0, `@id` in 4.01, `odata.id` in 3. It may follow a member's name. */
const CONTROL = /^(?:([^@]*)@(?:odata\.)?|odata\.)(\w+)$/
const LISTS: readonly unknown[] = ['Members', 'value']
const CONTROL_RELS: ReadonlyMap<unknown, string> = new Map([
  ['id', 'self'],
  ['nextLink', 'next'],
  ['editLink', 'edit'],
  ['deltaLink', 'delta'],
])

/** The JSON format of OData 3 and 4, and Redfish, which builds on it. */
export const odata: BudgetedFormat = {
  name: 'odata',
  recognises: (object) =>
    '@odata.id' in object ||
    '@odata.context' in object ||
    '@odata.nextLink' in object ||
    '@nextLink' in object ||
    'odata.metadata' in object ||
    'odata.nextLink' in object ||
    isODataContext(object['@context']),

  read(document, url, budget) {
    const links = new FoundLinks(budget)
    const bases = new Map<unknown, string>()
    // OData JSON Format 4.0, section 4.3: a relative URL is relative to the nearest context URL.
    const baseAt = (part: BodyPart | undefined): string => {
      if (part === undefined) return url
      const context = contextOf(part)
      if (context === '') return baseAt(part.parent)
      const base =
        bases.get(part.value) ?? resolve(withoutFragment(context), part.parent) ?? baseAt(part.parent)
      bases.set(part.value, base)
      return base
    }
    const resolve = (reference: string, part: BodyPart | undefined): string | undefined => {
      const base = baseAt(part)
      budget?.addText(costOfBase(base.length))
      return resolveUri(reference, base)
    }
    eachObject(document, [], (part, object) => {
      const sharedWith = controlOf(object, 'id') === undefined ? resourceAround(part, document) : undefined
      for (const link of membersOf(part).flatMap((each) => linksOfMember(part, each))) {
        const href = isString(link.href) ? (resolve(link.href, part) ?? link.href) : link.href
        const isReference = link.rel === 'self' && isOnlyId(object) && isString(href) && sameOrigin(href, url)
        links.add({ ...link, href, sharedWith, inGraph: isReference ? 'full' : link.inGraph })
      }
    })
    return links.all
  },

  itemsOf(page) {
    const list = membersOf(page).find(({ key, value }) => LISTS.includes(key) && isArray(value))
    return list && oneOrMany(list)
  },
}

/** Whether an `@context` is that of OData 4.01, and not of JSON-LD. */
export function isODataContext(context: unknown): boolean {
  return isString(context) && context.includes('$metadata')
}

function controlOf(object: unknown, name: string): unknown {
  return (
    member(object, `@odata.${name}`) ??
    member(object, `@${name}`) ??
    member(object, `odata.${name}`) ??
    undefined
  )
}

function contextOf({ value }: BodyPart): string {
  const context = controlOf(value, 'context') ?? controlOf(value, 'metadata')
  return isString(context) ? context : ''
}

/** Whether an id cannot be requested, as a URN or a bare GUID cannot. `People('a')` and `/Systems/1` can. */
function isOnlyName(id: unknown): boolean {
  return isString(id) && (hasScheme(id) ? !isHttp(id) : !/[/(#]/.test(id))
}

function linksOfMember(part: BodyPart, property: BodyPart): BodyLink[] {
  const { key, value } = property
  const name = String(key)
  const [, subject = '', control] = CONTROL.exec(name) ?? []
  if (value === null || (control === 'id' && isOnlyName(value))) return []
  if (control?.startsWith('navigationLink')) return [{ part, rel: subject, href: value }]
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
  const isServiceDocument = isList && contextOf(part).endsWith('$metadata')
  return oneOrMany(property).flatMap((embedded): BodyLink[] => {
    const { value: element } = embedded
    if (isServiceDocument) return [{ part, rel: member(element, 'name'), href: member(element, 'url') }]
    const href = controlOf(element, 'id')
    return href === undefined || isOnlyName(href)
      ? []
      : [{ part, rel: isList ? 'item' : name, aliases: [name], href, embedded, inGraph: 'none' }]
  })
}

/** Redfish groups a resource's links in objects such as `Links` and `Actions`. An element of a list is no group. */
function resourceAround(part: BodyPart, document: BodyPart): BodyPart[] {
  const { parent } = part
  if (part === document || parent === undefined || isArray(parent.value)) return []
  return parent === document || controlOf(parent.value, 'id') !== undefined
    ? [parent]
    : resourceAround(parent, document)
}

function isOnlyId(object: JsonObject): boolean {
  return Object.keys(object).length === 1
}
