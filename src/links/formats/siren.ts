import { asArray, isObject, member } from '../../json/value.js'
import { oneOrMany } from './body-parts.js'
import { formFields } from './form-fields.js'
import type { BodyLink, BodyPart, LinkFormat } from './link-format.js'

/** Siren: entities with links, sub-entities and actions. */
export const siren: LinkFormat = {
  name: 'siren',
  mediaTypes: ['application/vnd.siren+json'],
  read: linksOfEntity,

  itemsOf(page) {
    const entities = oneOrMany(page.child('entities'))
    const items = entities.filter(({ value }) => hasRel(value, 'item'))
    return items.length > 0 ? items : entities
  },
}

function linksOfEntity(part: BodyPart): BodyLink[] {
  const entities = oneOrMany(part.child('entities'))
  return [
    ...oneOrMany(part.child('links')).flatMap(({ value }) => toLinks(part, value, value)),
    ...entities.flatMap((embedded) => {
      const { value } = embedded
      const self = asArray(member(value, 'links')).find((link) => hasRel(link, 'self'))
      // A sub-entity with an href is a link; one without is the entity itself, and may have no URL.
      const target = member(value, 'href') === undefined ? self : value
      return target === undefined ? [] : toLinks(part, value, target, embedded)
    }),
    ...oneOrMany(part.child('actions')).map(({ value }) => toForm(part, value)),
    ...entities.flatMap(linksOfEntity),
  ]
}

/** One link for each rel of `related`, to the href of `definition`. */
function toLinks(part: BodyPart, related: unknown, definition: unknown, embedded?: BodyPart): BodyLink[] {
  const { href, type, title } = isObject(definition) ? definition : {}
  return asArray(member(related, 'rel') ?? null).map((rel) => ({
    part,
    rel,
    href,
    type,
    title: member(related, 'title') ?? title,
    definition,
    embedded,
  }))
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
