import { hasScheme, isHttp, resolveUri, sameOrigin } from '../../json/uri.js'
import { asArray, isObject, isString, type JsonObject, member } from '../../json/value.js'
import { costOfBase, type LinkBudget } from '../link-budget.js'
import { eachObject, eachOf, membersOf, oneOrMany } from './body-parts.js'
import { type BudgetedFormat, FoundLinks } from './budgeted-format.js'
import type { BodyLink, BodyPart } from './link-format.js'
import { isODataContext } from './odata.js'

const HYDRA = /^(?:hydra:|https?:\/\/www\.w3\.org\/ns\/hydra\/core#)/
const PAGING = /^(first|last|next|previous)(?:Page)?$/
/** How API Platform writes a relation, such as "/authors/1". */
const PATH = /^\/[\w-]+(?:\/[\w.~%-]+)*$/

/** JSON-LD, with the collections, paging and templates of Hydra. No context is fetched. */
export const jsonLd: BudgetedFormat = {
  name: 'json-ld',
  mediaTypes: ['application/ld+json'],
  recognises: (object) => '@context' in object && !isODataContext(object['@context']),

  read(document, url, budget) {
    const context = new InlineContext(member(document.value, '@context'), url, budget)
    const main = mainNode(document)
    const documentIfMain = (part: BodyPart): BodyPart[] =>
      part !== document && part.pointer === main.pointer ? [document] : []
    const links = new FoundLinks(budget)
    eachObject(document, ['@context'], (node, object) => {
      // The `next` of a Hydra `view` is also that of the collection which has the view.
      const collection = termOf(node.key) === 'view' ? node.parent : undefined
      for (const link of linksOfNode(node, object, context)) {
        const isPaging = collection !== undefined && PAGING.test(String(link.rel))
        links.add({
          ...link,
          sharedWith: isPaging ? [collection, ...documentIfMain(collection)] : documentIfMain(node),
        })
      }
    })
    return links.all
  },

  itemsOf(page) {
    const list = membersOf(mainNode(page)).find(({ key }) => termOf(key) === 'member')
    return list && oneOrMany(valuesOf(list))
  },
}

/** What a context that is written in the document says about IRIs. */
class InlineContext {
  /** Some of the context is elsewhere, so any term may stand for IRIs. */
  readonly isPartial: boolean
  readonly #terms: JsonObject
  /** An alias of `@id`, or that itself. */
  readonly idName: string
  readonly #base: string

  constructor(
    written: unknown,
    readonly url: string,
    readonly budget: LinkBudget | undefined,
  ) {
    this.isPartial = asArray(written).some(isString)
    this.#terms = Object.fromEntries(asArray(written).filter(isObject).flatMap(Object.entries))
    this.idName = Object.keys(this.#terms).find((term) => this.#terms[term] === '@id') ?? '@id'
    const base = member(this.#terms, '@base')
    this.#base = (isString(base) && resolveUri(base, url)) || url
  }

  idOf(node: unknown): unknown {
    return member(node, '@id') ?? member(node, this.idName)
  }

  takesIris(term: string): boolean {
    return member(member(this.#terms, term), '@type') === '@id'
  }

  /** Undefined for what cannot be requested, such as a blank node or `schema:Person` with an unknown prefix. */
  hrefOf(iri: unknown): unknown {
    if (!isString(iri)) return iri
    // RDF gives a blank node such an IRI, and API Platform answers 404 there.
    if (iri.includes('/.well-known/genid/')) return undefined
    const [, prefix = '', rest] = /^([^:/]+):(?!\/\/)(.*)/s.exec(iri) ?? []
    const namespace = member(this.#terms, prefix)
    const full = isString(namespace) ? namespace + rest : iri
    this.budget?.addText(costOfBase(full.length) + costOfBase(this.#base.length))
    if (prefix === '_' || hasScheme(full)) return isHttp(full) ? full : undefined
    return resolveUri(full, this.#base) ?? full
  }
}

function* linksOfNode(part: BodyPart, node: JsonObject, context: InlineContext): Generator<BodyLink> {
  const id = context.idOf(node)
  const href = context.hrefOf(id)
  // A node that is only an id refers to one described elsewhere. On another origin it is likely a vocabulary's term.
  const isReference = Object.keys(node).length === 1 && isString(href) && sameOrigin(href, context.url)
  if (href !== undefined) yield { part, rel: 'self', href, inGraph: isReference ? 'full' : 'self' }
  const writesPaths = context.isPartial && isString(id) && id.startsWith('/')
  for (const property of membersOf(part)) {
    const name = String(property.key)
    if (name.startsWith('@') || name === context.idName) continue
    const term = termOf(name)
    const rel = term === 'member' ? 'item' : term.replace(PAGING, '$1')
    const takesIris = PAGING.test(term) || term === 'member' || context.takesIris(name)
    const aliases = [name, term]
    for (const embedded of eachOf(valuesOf(property))) {
      const { value } = embedded
      const link = { part, rel, aliases, inGraph: 'none' } as const
      const template = hydraMember(value, 'template')
      const isIri = isString(value) && (takesIris || (writesPaths && PATH.test(value)))
      const target = context.hrefOf(isIri ? value : context.idOf(value))
      if (isString(template)) yield { ...link, ...templateOf(template, value) }
      else if (target !== undefined) yield { ...link, href: target, embedded: isIri ? undefined : embedded }
    }
  }
}

function templateOf(
  href: string,
  definition: unknown,
): Pick<BodyLink, 'href' | 'templated' | 'definition' | 'fields'> {
  const fields = asArray(hydraMember(definition, 'mapping') ?? hydraMember(definition, 'mappings')).flatMap(
    (each) => {
      const name = hydraMember(each, 'variable')
      return isString(name) ? { name, required: hydraMember(each, 'required') === true } : []
    },
  )
  // A variable such as `tags[]` is repeated for each value.
  return { href: href.replace(/(?<=\[\]|%5B%5D)(?=[,}])/gi, '*'), templated: true, definition, fields }
}

/** The node that a document is about: itself, or the first one of its `@graph` that has a URL. */
function mainNode(document: BodyPart): BodyPart {
  const hasUrl = ({ value }: BodyPart): boolean => {
    const id = member(value, '@id')
    return isString(id) && (isHttp(id) || !/^[\w+.-]+:/.test(id))
  }
  return (!hasUrl(document) && oneOrMany(document.child('@graph')).find(hasUrl)) || document
}

function valuesOf(property: BodyPart): BodyPart {
  const container = ['@list', '@set']
    .map((name) => property.child(name))
    .find(({ value }) => value !== undefined)
  return container ?? property
}

function termOf(key: string | number): string {
  return String(key).replace(HYDRA, '')
}

function hydraMember(node: unknown, term: string): unknown {
  return member(node, term) ?? member(node, `hydra:${term}`)
}
