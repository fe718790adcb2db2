import { resolveAgainst } from '../../json/uri.js'
import { asArray, isArray, isObject, isString, type JsonObject, member } from '../../json/value.js'
import { checkLinkCount, type LinkBudget } from '../link-budget.js'
import { eachObject, isEmpty, listAmong, membersOf, oneOrMany } from './body-parts.js'
import { type BudgetedFormat, FoundLinks } from './budgeted-format.js'
import { Curies } from './curies.js'
import { formFields } from './form-fields.js'
import type { BodyLink, BodyPart } from './link-format.js'

/** HAL (draft-kelly-json-hal), with the `_templates` of HAL-FORMS. */
export const hal: BudgetedFormat = {
  name: 'hal',
  mediaTypes: ['application/hal+json', 'application/prs.hal-forms+json'],
  recognises: ({ _links, _embedded }) => !isEmpty(_links) || !isEmpty(_embedded),

  read(body, url, budget) {
    const links = new FoundLinks(budget)
    let curies: Curies | undefined
    eachObject(body, ['_links', '_templates'], (part, { _links, _embedded, _templates }) => {
      if (member(_links, 'curies') !== undefined) curies ??= new Curies(budget)
      let own = _links === undefined ? [] : writtenLinks(part, _links, budget)
      if (_embedded !== undefined) own = withEmbedded(part, own, url, budget)
      if (_templates !== undefined) own = own.concat(forms(part, selfOf(part.value) ?? ''))
      for (const link of own)
        links.add(curies ? { ...link, aliases: curies.spellings(link.rel, part) } : link)
    })
    return links.all
  },

  itemsOf(page) {
    const embedded = membersOf(page.child('_embedded'))
    const list = embedded.find(({ key }) => key === 'item' || embedded.length === 1) ?? listAmong(embedded)
    if (list !== undefined) return oneOrMany(list)
    return embedded.length === 0 && isEmptyPage(page) ? [] : undefined
  },
}

function writtenLinks(part: BodyPart, byRel: unknown, budget: LinkBudget | undefined): BodyLink[] {
  if (!isObject(byRel)) return isEmpty(byRel) ? [] : [toLink(part, '_links', undefined)]
  const links: BodyLink[] = []
  for (const rel in byRel) {
    const written = byRel[rel]
    if (budget && isArray(written)) checkLinkCount(links.length + written.length, budget.document)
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
function withEmbedded(
  part: BodyPart,
  written: readonly BodyLink[],
  url: string,
  budget: LinkBudget | undefined,
): BodyLink[] {
  const links = [...written]
  const keyOf = ({ rel, href }: BodyLink): unknown => {
    if (!isString(href)) return href
    const key = `${rel} ${resolveAgainst(href, url) ?? href}`
    budget?.addText(key.length)
    return key
  }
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
