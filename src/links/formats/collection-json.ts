import { asArray, isObject, type JsonObject, member } from '../../json/value.js'
import { eachOf, oneOrMany } from './body-parts.js'
import { type BudgetedFormat, FoundLinks } from './budgeted-format.js'
import { formFields } from './form-fields.js'
import type { BodyLink, BodyPart } from './link-format.js'

const MEDIA_TYPE = 'application/vnd.collection+json'

/** Collection+JSON. The document has the links of its `collection`. */
export const collectionJson: BudgetedFormat = {
  name: 'collection-json',
  mediaTypes: [MEDIA_TYPE],

  read(document, _, budget) {
    const part = document.child('collection')
    const template = member(part.value, 'template')
    const links = new FoundLinks(budget)
    const sharedWith = [document]
    // In the answer for one item, the collection and the item may have the same href.
    const addOwn = (link: BodyLink): void => links.add({ ...link, sharedWith, inGraph: 'none' })
    for (const link of linksOf(part)) addOwn(link)
    for (const embedded of eachOf(part.child('items'))) {
      const href = hrefOf(embedded)
      if (href !== undefined) addOwn({ part, rel: 'item', href, embedded })
    }
    for (const { value } of eachOf(part.child('queries')))
      addOwn({ ...toLink(part, value), fields: formFields(member(value, 'data')) })
    if (isObject(template)) addOwn(toForm(part, hrefOf(part) ?? '', template))
    for (const item of eachOf(part.child('items'))) links.addEach(linksOf(item))
    return links.all
  },

  itemsOf: (page) => oneOrMany((page.key === 'collection' ? page : page.child('collection')).child('items')),
}

function* linksOf(part: BodyPart): Generator<BodyLink> {
  const written = asArray(member(part.value, 'links') ?? [])
  const href = hrefOf(part)
  if (href !== undefined && !written.some((link) => member(link, 'rel') === 'self'))
    yield { part, rel: 'self', href }
  for (const link of written) yield toLink(part, link)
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
