import { originOf } from '../../json/uri.js'
import { isArray, isObject, isString, type JsonObject } from '../../json/value.js'
import { isNextName } from '../paging-names.js'
import { isTemplate } from '../template/lenient-template.js'
import { eachObject } from './body-parts.js'
import { type BudgetedFormat, FoundLinks } from './budgeted-format.js'
import type { BodyPart } from './link-format.js'

/**
 * Plain JSON whose members are URLs, as GitHub and Django REST framework write it. Nothing marks this format, so
 * it reads what no other recognises, and takes only URLs on the response's own origin for links.
 */
export const url: BudgetedFormat = {
  name: 'url',

  read(body, responseUrl, budget) {
    const origin = originOf(responseUrl) ?? responseUrl
    const links = new FoundLinks(budget)
    const add = (part: BodyPart, name: string, href: unknown): void => {
      if (!isString(href) || !isLink(name, href, origin)) return
      const rel = /^(?:url|href|self)$/.test(name) ? 'self' : name.replace(/(?<=.)(?:_url|Url|_href)$/, '')
      const sharedWith = part.key === 'links' && part.parent ? [part.parent] : undefined
      const inGraph = rel === 'self' && sharedWith === undefined ? 'self' : 'none'
      links.add({ part, rel, href, templated: isTemplate(href), aliases: [name], sharedWith, inGraph })
    }
    const addMember = (part: BodyPart, name: string, value: unknown): void =>
      add(part, name, isObject(value) && isNextName(name) ? urlIn(value) : value)
    if (isArray(body.value)) for (const element of body.value) add(body, 'item', element)
    eachObject(body, [], (part, object) => {
      for (const name in object) {
        const value = object[name]
        if (isArray(value)) for (const each of value) addMember(part, name, each)
        else addMember(part, name, value)
      }
    })
    return links.all
  },
}

function isLink(name: string, text: string, origin: string): boolean {
  const isOnOrigin = text.startsWith(origin) && /^(?:$|[/?#]|\{[/?#])/.test(text.slice(origin.length))
  if (isOnOrigin) return !/\s/.test(text) || isNextName(name)
  // Any string may look like a path, so one counts only under a name such as `next`.
  return (text[0] === '/' || text[0] === '?') && /^(?:\/(?![/\\])|\?)\S*$/.test(text) && isNextName(name)
}

/** Asana and HubSpot describe the next page by an object. */
function urlIn({ uri, url, href, link }: JsonObject): unknown {
  return uri ?? url ?? href ?? link
}
