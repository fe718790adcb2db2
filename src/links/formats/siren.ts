import { asArray, isObject, member } from '../../json/value.js'
import { eachOf, oneOrMany } from './body-parts.js'
import { type BudgetedFormat, FoundLinks } from './budgeted-format.js'
import { formFields } from './form-fields.js'
import type { BodyLink, BodyPart } from './link-format.js'

/** Siren: entities with links, sub-entities and actions. */
export const siren: BudgetedFormat = {
  name: 'siren',
  mediaTypes: ['application/vnd.siren+json'],

  read(entity, _, budget) {
    const links = new FoundLinks(budget)
    addEntity(entity, links)
    return links.all
  },

  itemsOf(page) {
    const entities = oneOrMany(page.child('entities'))
    const items = entities.filter(({ value }) => hasRel(value, 'item'))
    return items.length > 0 ? items : entities
  },
}

function addEntity(part: BodyPart, links: FoundLinks): void {
  /** One link for each rel of `related`, to the href of `definition`. */
  const add = (related: unknown, definition: unknown, embedded?: BodyPart): void => {
    const { href, type, title: ownTitle } = isObject(definition) ? definition : {}
    const title = member(related, 'title') ?? ownTitle
    for (const rel of asArray(member(related, 'rel') ?? null))
      links.add({ part, rel, href, type, title, definition, embedded })
  }
  for (const { value } of eachOf(part.child('links'))) add(value, value)
  const entities = oneOrMany(part.child('entities'))
  for (const embedded of entities) {
    const { value } = embedded
    const self = asArray(member(value, 'links')).find((link) => hasRel(link, 'self'))
    // A sub-entity with an href is a link; one without is the entity itself, and may have no URL.
    const target = member(value, 'href') === undefined ? self : value
    if (target !== undefined) add(value, target, embedded)
  }
  for (const { value } of eachOf(part.child('actions'))) links.add(toForm(part, value))
  for (const entity of entities) addEntity(entity, links)
}

function toForm(part: BodyPart, definition: unknown): BodyLink {
  const { name, href, title, method = 'GET', type, fields } = isObject(definition) ? definition : {}
  const link = { part, rel: name, href, title, method, definition, bodyType: type }
  return fields === undefined
    ? link
    : { ...link, fields: formFields(fields), bodyType: type ?? 'application/x-www-form-urlencoded' }
}

function hasRel(value: unknown, rel: string): boolean {
  return asArray(member(value, 'rel')).includes(rel)
}
