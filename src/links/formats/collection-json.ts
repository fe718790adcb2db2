import { isObject, type JsonObject, member } from '../../json/value.js'
import { oneOrMany } from './body-parts.js'
import { formFields } from './form-fields.js'
import type { BodyLink, BodyPart, LinkFormat } from './link-format.js'

const MEDIA_TYPE = 'application/vnd.collection+json'

/** Collection+JSON. The document has the links of its `collection`. */
export const collectionJson: LinkFormat = {
  name: 'collection-json',
  mediaTypes: [MEDIA_TYPE],

  read(document) {
    const part = document.child('collection')
    const items = oneOrMany(part.child('items'))
    const template = member(part.value, 'template')
    const own: BodyLink[] = [
      ...linksOf(part),
      ...items.flatMap((embedded) => {
        const href = hrefOf(embedded)
        return href === undefined ? [] : { part, rel: 'item', href, embedded }
      }),
      ...oneOrMany(part.child('queries')).map(({ value }) => ({
        ...toLink(part, value),
        fields: formFields(member(value, 'data')),
      })),
      ...(isObject(template) ? [toForm(part, hrefOf(part) ?? '', template)] : []),
    ]
    return [
      // In the answer for one item, the collection and the item may have the same href.
      ...own.map((link): BodyLink => ({ ...link, sharedWith: [document], inGraph: 'none' })),
      ...items.flatMap(linksOf),
    ]
  },

  itemsOf: (page) => oneOrMany((page.key === 'collection' ? page : page.child('collection')).child('items')),
}

function linksOf(part: BodyPart): BodyLink[] {
  const links = oneOrMany(part.child('links')).map(({ value }) => toLink(part, value))
  const href = hrefOf(part)
  return href === undefined || links.some(({ rel }) => rel === 'self')
    ? links
    : [{ part, rel: 'self', href }, ...links]
}

function hrefOf({ value }: BodyPart): unknown {
  return member(value, 'href') ?? undefined
}

function toLink(part: BodyPart, definition: unknown): BodyLink {
  const { rel, href, prompt, name, render } = isObject(definition) ? definition : {}
  return {
    part,
    rel,
    href,
    title: prompt ?? name,
    type: render === 'image' ? 'image/*' : undefined,
    definition,
  }
}

/** Collection+JSON, section 1.1.2: an item is added by posting the filled template to the collection. */
function toForm(part: BodyPart, href: unknown, template: JsonObject): BodyLink {
  return {
    part,
    rel: 'template',
    href,
    definition: template,
    method: 'POST',
    bodyType: MEDIA_TYPE,
    fields: formFields(template.data),
    encode: (values) =>
      isObject(values.template)
        ? { template: values.template }
        : { template: { data: Object.entries(values).map(([name, value]) => ({ name, value })) } },
  }
}
