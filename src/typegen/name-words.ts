import { percentDecode } from '../json/pointer.js'
import { member } from '../json/value.js'
import type { LinkDescription } from '../links/link-description.js'
import type { Shape } from '../model/shape.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { textOf, titleOf } from './annotations.js'
import type { Reach } from './reach.js'

const NAMING_KEYWORDS = ['properties', 'definitions', '$defs']

const WORDS_FOR_KEYWORDS: ReadonlyMap<string, string> = new Map([
  ['items', 'item'],
  ['additionalProperties', 'value'],
  ...[...NAMING_KEYWORDS, '$merge', '$patch', '$use', 'with'].map((key) => [key, ''] as const),
])

/** Finds the words that a name can be made of. */
export class NameWords {
  readonly #byLocation = new Map<SchemaLocation | undefined, string>()

  constructor(readonly schemas: Reach) {}

  /** What a schema could be called, best first. */
  of(shape: Shape): string[] {
    const { link, role = '' } = this.schemas.ofLinks.get(shape) ?? {}
    if (link?.contract !== undefined) return [this.ofLink(link, role)]
    const { location } = shape
    const place = link?.definedIn ? this.ofLink(link, role) : location ? this.#wordsForLocation(location) : ''
    return [this.#wordsForTitle(shape), place]
  }

  /** What it could be called if its name is too long: by its link's rel or its key, since a title may be a sentence. */
  shorterFor(shape: Shape): string[] {
    const { link, role = '' } = this.schemas.ofLinks.get(shape) ?? {}
    if (link?.definedIn) return [this.ofLink(link, role), this.ofLink({ ...link, title: undefined }, role)]
    const place = shape.location ? this.#wordsForLocation(shape.location) : ''
    // A key such as `api.v2010.account.message` names the thing in its last part.
    return [place, place.replace(/^.*\./s, '')]
  }

  /** An operation's rel is unique in its API. A hyper-schema's link goes by its owner too. */
  ofLink({ contract, definedIn, title, rel = '' }: LinkDescription, role: string): string {
    if (contract !== undefined || definedIn === undefined) return `${rel} ${role}`
    return `${this.#wordsAbove(definedIn.owner.location)} ${title ?? rel} ${role}`
  }

  /** The schemas below one that has a name are called after it. */
  learn({ location }: Shape, name: string): void {
    if (!this.#byLocation.has(location)) this.#byLocation.set(location, name)
  }

  /** "Heroku Platform API - App" is an `App`: the title of the document says nothing new. */
  #wordsForTitle(shape: Shape): string {
    if (shape === this.schemas.root && this.schemas.isWholeApi)
      return textOf(member(shape.location?.value, 'info'), 'title') ?? ''
    const title = titleOf(shape) ?? ''
    const prefix = textOf(shape.location?.document.root.value, 'title')
    const rest = prefix !== undefined && title.startsWith(prefix) ? title.slice(prefix.length) : ''
    return /^\s*[-–—:]\s/.test(rest) ? rest : title
  }

  #wordsAbove(location: SchemaLocation): string {
    return this.#byLocation.get(location) ?? this.#wordsForLocation(location)
  }

  /** The keys that lead to a location from the nearest schema with a name; a file goes by its own name. */
  #wordsForLocation(location: SchemaLocation): string {
    const { parent, key, document } = location
    if (parent === undefined) {
      const file = new URL(document.uri).pathname.replace(/\/$/, '').replace(/^.*\//, '')
      return percentDecode(file).replace(/(?:\.schema)?\.(?:json|ya?ml)$/, '')
    }
    // Where `Pet` is one of `Cat` and `Dog`, and those extend `Pet`, the part that they extend is `PetBase`.
    if (location.isStandIn) return `${this.#wordsAbove(parent)} base`
    if (['/definitions', '/$defs', '/components/schemas'].includes(parent.pointer)) return key
    const isKeyword = parent.role === 'schema' || !NAMING_KEYWORDS.includes(parent.key)
    const word = isKeyword ? (WORDS_FOR_KEYWORDS.get(key) ?? key) : key
    return `${this.#wordsAbove(parent)} ${word}`
  }
}

/** In PascalCase, which no reserved word is. Letters beyond the basic plane are left to newer compilers. */
export function identifier(text: string): string | undefined {
  const words = text.replace(/['’]|[\u{10000}-\u{10ffff}]/gu, '').match(/(?:(?=\p{IDC})[\p{L}\p{M}\d])+/gu)
  const name = words?.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('')
  return name === undefined || /^\p{IDS}/u.test(name) ? name : `_${name}`
}
