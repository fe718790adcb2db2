import { resolveAgainst } from '../../json/uri.js'
import { asArray, isArray, isObject, isString, type JsonObject, member } from '../../json/value.js'
import { eachObject, isEmpty, listAmong, membersOf, oneOrMany } from './body-parts.js'
import { formFields } from './form-fields.js'
import type { BodyLink, BodyPart, LinkFormat } from './link-format.js'

/** HAL (draft-kelly-json-hal), with the `_templates` of HAL-FORMS. */
export const hal: LinkFormat = {
  name: 'hal',
  mediaTypes: ['application/hal+json', 'application/prs.hal-forms+json'],
  recognises: ({ _links, _embedded }) => !isEmpty(_links) || !isEmpty(_embedded),

  read(body, url) {
    const links: BodyLink[] = []
    let hasCuries = false
    eachObject(body, ['_links', '_templates'], (part, { _links, _embedded, _templates }) => {
      hasCuries ||= member(_links, 'curies') !== undefined
      let own = _links === undefined ? [] : writtenLinks(part, _links)
      if (_embedded !== undefined) own = withEmbedded(part, own, url)
      if (_templates !== undefined) own = own.concat(forms(part, selfOf(part.value) ?? ''))
      const curies = hasCuries && own.length > 0 ? curiesAt(part) : undefined
      for (const link of own) links.push(curies ? { ...link, aliases: spellings(link.rel, curies) } : link)
    })
    return links
  },

  itemsOf(page) {
    const embedded = membersOf(page.child('_embedded'))
    const list = embedded.find(({ key }) => key === 'item' || embedded.length === 1) ?? listAmong(embedded)
    if (list !== undefined) return oneOrMany(list)
    return embedded.length === 0 && isEmptyPage(page) ? [] : undefined
  },
}

function writtenLinks(part: BodyPart, byRel: unknown): BodyLink[] {
  if (!isObject(byRel)) return isEmpty(byRel) ? [] : [toLink(part, '_links', undefined)]
  const links: BodyLink[] = []
  for (const rel in byRel) {
    const written = byRel[rel]
    if (isArray(written)) for (const each of written) links.push(toLink(part, rel, each))
    else if (written !== null) links.push(toLink(part, rel, written))
  }
  return links
}

/** GitHub and others write the URL in place of a link object. */
function toLink(part: BodyPart, rel: string, definition: unknown, embedded?: BodyPart): BodyLink {
  const { href, templated, title, name, type }: JsonObject = isObject(definition)
    ? definition
    : { href: definition }
  return { part, rel, href, templated: templated === true, title: title ?? name, type, definition, embedded }
}

/** A link that is both written and embedded stays one link. */
function withEmbedded(part: BodyPart, written: readonly BodyLink[], url: string): BodyLink[] {
  const links = [...written]
  const keyOf = ({ rel, href }: BodyLink): unknown =>
    isString(href) ? `${rel} ${resolveAgainst(href, url) ?? href}` : href
  const rels = new Set(written.map(({ rel }) => rel))
  const positions = new Map(written.map((link, index) => [keyOf(link), index]))
  for (const group of membersOf(part.child('_embedded'))) {
    const rel = String(group.key)
    // WordPress embeds a list for each link to a collection.
    for (const each of oneOrMany(group)) {
      for (const embedded of isArray(each.value) ? oneOrMany(each) : [each]) {
        const self = selfOf(embedded.value)
        if (self === undefined) continue
        const link = toLink(part, rel, self, embedded)
        const position = (rels.has(rel) ? positions.get(keyOf(link)) : undefined) ?? links.length
        links[position] = position < written.length ? { ...link, ...links[position], embedded } : link
      }
    }
  }
  return links
}

function selfOf(resource: unknown): unknown {
  const self = member(member(resource, '_links'), 'self')
  return (isArray(self) ? self[0] : self) ?? undefined
}

function forms(part: BodyPart, self: unknown): BodyLink[] {
  return membersOf(part.child('_templates')).map(({ key, value: definition }) => {
    const { target, method, title, contentType, properties } = isObject(definition) ? definition : {}
    const toSelf = toLink(part, String(key), isObject(definition) ? self : undefined)
    return {
      ...(target ? { part, rel: key, href: target } : toSelf),
      title,
      type: undefined,
      definition,
      method: method || 'GET',
      bodyType: contentType || 'application/json',
      fields: formFields(properties),
    }
  })
}

/** The curies in force at a part, innermost first. */
function curiesAt(part: BodyPart | undefined): readonly unknown[] {
  return part ? asArray(member(member(part.value, '_links'), 'curies')).concat(curiesAt(part.parent)) : []
}

/** `wp:term` as `https://api.w.org/term`, and the other way round. */
function spellings(rel: unknown, curies: readonly unknown[]): string[] {
  return curies.flatMap((curie) => {
    const [name, href] = [member(curie, 'name'), member(curie, 'href')]
    if (!isString(rel) || !isString(name) || !isString(href)) return []
    const [before = '', after = ''] = href.split('{rel}')
    if (rel.startsWith(`${name}:`)) return before + rel.slice(name.length + 1) + after
    const isExpanded = rel.startsWith(before) && rel.endsWith(after)
    return isExpanded ? `${name}:${rel.slice(before.length, rel.length - after.length)}` : []
  })
}

/** Servers leave `_embedded` out of a page without items, which then has only its counts, order, forms and single links. */
function isEmptyPage(page: BodyPart): boolean {
  const isCount = (part: BodyPart): boolean =>
    typeof part.value === 'number' ||
    part.key === 'sort' ||
    (isObject(part.value) && membersOf(part).every(isCount))
  const isSingle = ({ key, value }: BodyPart): boolean => key === 'curies' || asArray(value).length < 2
  return membersOf(page).every((part) =>
    part.key === '_links' ? membersOf(part).every(isSingle) : part.key === '_templates' || isCount(part),
  )
}
