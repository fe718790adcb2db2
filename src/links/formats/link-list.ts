import { isArray, isObject, isString, type JsonObject, member } from '../../json/value.js'
import { isTemplate } from '../template/lenient-template.js'
import { eachObject, listAmong, membersOf, oneOrMany } from './body-parts.js'
import { type BudgetedFormat, FoundLinks } from './budgeted-format.js'
import type { BodyPart } from './link-format.js'

const NAMES = ['links', 'link']
/** Where GeoJSON, OGC and FHIR keep the items of a page. */
const LISTS: readonly unknown[] = ['features', 'collections', 'entry']

/** Arrays of `{ rel, href }`, as in STAC and the OGC APIs, or of `{ relation, url }`, as in FHIR. */
export const linkList: BudgetedFormat = {
  name: 'link-list',
  recognises: ({ links, link }) => isLinkList(links) || isLinkList(link),

  read(body, _, budget) {
    const links = new FoundLinks(budget)
    eachObject(body, NAMES, (part, object) => {
      for (const list of NAMES.map((name) => object[name]).filter(isLinkList)) {
        for (const definition of list) addLinks(part, definition, links)
      }
    })
    return links.all
  },

  itemsOf(page) {
    const arrays = membersOf(page).filter(({ value }) => isArray(value) && !isLinkList(value))
    const list = arrays.find(({ key }) => LISTS.includes(key)) ?? listAmong(arrays)
    if (list !== undefined) return oneOrMany(list)
    // FHIR has no empty arrays.
    return member(page.value, 'resourceType') === 'Bundle' ? [] : undefined
  },
}

function isLinkList(list: unknown): list is readonly unknown[] {
  const isLink = ({ rel, href, relation, url }: JsonObject): boolean =>
    (rel !== undefined && href !== undefined) || (relation !== undefined && url !== undefined)
  return isArray(list) && list.some((each) => isObject(each) && isLink(each))
}

function addLinks(part: BodyPart, definition: unknown, links: FoundLinks): void {
  const written = isObject(definition) ? definition : {}
  const { relation, rel = relation, url, href = url, method, type, title } = written
  // Few mark their templates. Braces in a query may be JSON, but in a path they are meant as one.
  const templated = isString(href) && (/^[^?]*\{/.test(href) || isTemplate(href))
  for (const each of isArray(rel) ? rel : [rel])
    links.add({ part, rel: each, href, templated, method, type, title, definition })
}
