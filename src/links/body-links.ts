import { type Issue, messageOf } from '../errors.js'
import { groupBy } from '../json/group-by.js'
import { preview } from '../json/preview.js'
import { resolveAgainst } from '../json/uri.js'
import { isString } from '../json/value.js'
import { InstanceLocation } from '../validator/evaluate/instance-location.js'
import { AttachedLink } from './attached-link.js'
import { eachObject } from './formats/body-parts.js'
import type { FormatChoice } from './formats/choose-formats.js'
import type { BodyLink, BodyPart, LinkFormat } from './formats/link-format.js'
import type { LinkContext } from './link-context.js'
import { isMethod } from './link-description.js'
import { type LinkSource, withRel } from './link-source.js'
import { literalDescription } from './literal-description.js'
import { TemplateError } from './template/expression.js'
import { parseLeniently } from './template/lenient-template.js'
import { Template } from './template/template.js'

const NONE: readonly never[] = []

/** The links that a body carries itself. It is read, once, when they are first asked for. */
export class BodyLinks implements LinkSource {
  readonly #root: InstanceLocation
  readonly #context: LinkContext
  readonly #mediaType: string
  readonly #choice: FormatChoice
  /** The formats of the outermost objects that any recognises. They hold for all that is inside those. */
  #recognised: Map<unknown, readonly LinkFormat[]> | undefined
  #rootFormats: readonly LinkFormat[] | undefined
  readonly #warnings: Issue[] = []
  /** A link as the parts have it that share it with the one that holds it. */
  #shared: AttachedLink[] | undefined
  #links: AttachedLink[] | undefined
  #byContext: Map<string, AttachedLink[]> | undefined

  constructor(root: InstanceLocation, context: LinkContext, mediaType: string, choice: FormatChoice) {
    this.#root = root
    this.#context = context
    this.#mediaType = mediaType
    this.#choice = choice
  }

  get warnings(): readonly Issue[] {
    this.links()
    return this.#warnings
  }

  links(relKey?: string): readonly AttachedLink[] {
    this.#links ??= this.#read()
    return withRel(this.#links, relKey)
  }

  linksAt(pointer: string, relKey?: string): readonly AttachedLink[] {
    this.#byContext ??= pointer === '' ? undefined : this.#groupByContext()
    // The root is asked for most, and needs no pointers to be put together.
    const here = this.#byContext
      ? (this.#byContext.get(pointer) ?? [])
      : withShared(this.links().filter(isOfRoot), this.#shared?.filter(isOfRoot))
    return withRel(here, relKey)
  }

  /** The items of a page, if its format has a place for them. */
  itemsOf(page: InstanceLocation): readonly InstanceLocation[] | undefined {
    this.links()
    for (const format of this.#formatsAt(page) ?? this.#choice.fallbacks) {
      const items = format.itemsOf?.(page)
      if (items !== undefined) return items.filter((item) => item instanceof InstanceLocation)
    }
    return undefined
  }

  #groupByContext(): Map<string, AttachedLink[]> {
    const groups = groupBy(this.links(), (link) => link.contextPointer)
    for (const [pointer, shared] of groupBy(this.#shared ?? [], (link) => link.contextPointer)) {
      groups.set(pointer, withShared(groups.get(pointer) ?? [], shared))
    }
    return groups
  }

  #read(): AttachedLink[] {
    const { formats, fallbacks } = this.#choice
    const links: AttachedLink[] = []
    const readAs = (part: BodyPart, chosen: readonly LinkFormat[]): void => {
      if (part === this.#root) this.#rootFormats = chosen
      else this.#recognised = (this.#recognised ?? new Map()).set(part.value, chosen)
      for (const format of chosen) this.#readFormat(format, part, links, () => true)
    }
    const mediaType = this.#mediaType
    // The `links` of a hyper-schema are those of its instances.
    if (mediaType === 'application/schema+json') return links
    const declared = formats.filter(({ mediaTypes }) => mediaTypes?.includes(mediaType))
    if (declared.length > 0) readAs(this.#root, declared)
    else {
      eachObject(this.#root, [], (part, object) => {
        const chosen = formats.filter((format) =>
          this.#guarded(format, part, () => format.recognises?.(object)),
        )
        if (chosen.length > 0) readAs(part, chosen)
        return chosen.length === 0
      })
    }
    if (this.#rootFormats !== undefined) return links
    for (const format of fallbacks)
      this.#readFormat(format, this.#root, links, (part) => !this.#formatsAt(part))
    return links
  }

  #formatsAt(part: BodyPart | undefined): readonly LinkFormat[] | undefined {
    return this.#rootFormats ?? (part && (this.#recognised?.get(part.value) ?? this.#formatsAt(part.parent)))
  }

  #readFormat(
    format: LinkFormat,
    start: BodyPart,
    links: AttachedLink[],
    counts: (part: BodyPart) => boolean,
  ): void {
    this.#guarded(format, start, () => {
      for (const link of format.read(start, this.#context.uri)) {
        if (!counts(link.part)) continue
        const attached = attach(format.name, link, this.#context)
        if (isString(attached)) {
          this.#warn(link.part ?? start, `a malformed ${format.name} link was skipped: ${attached}`)
          continue
        }
        links.push(attached)
        for (const part of link.sharedWith ?? NONE) {
          this.#shared ??= []
          if (part instanceof InstanceLocation && part !== link.part)
            this.#shared.push(attached.withContext(part))
        }
      }
    })
  }

  /** A format may be the caller's own code, meeting a body that it was not written for. */
  #guarded<Result>(format: LinkFormat, part: BodyPart, work: () => Result): Result | undefined {
    try {
      return work()
    } catch (error) {
      this.#warn(part, `the link format ${format.name} failed, so links may be missing: ${messageOf(error)}`)
      return undefined
    }
  }

  #warn({ pointer }: BodyPart, message: string): void {
    this.#warnings.push({ instanceLocation: pointer, schemaLocation: '', keyword: 'links', message })
  }
}

const isOfRoot = ({ contextPlace }: AttachedLink): boolean => contextPlace.parent === undefined

function withShared(own: AttachedLink[], shared: readonly AttachedLink[] | undefined): AttachedLink[] {
  if (shared === undefined) return own
  const rels = new Set(own.map(({ description }) => description.relKey))
  return [...own, ...shared.filter(({ description }) => !rels.has(description.relKey))]
}

/** The link, or what is wrong with it. */
function attach(source: string, link: BodyLink, context: LinkContext): AttachedLink | string {
  const { part, embedded = part, rel, href } = link
  const method = link.method ?? undefined
  if (!(part instanceof InstanceLocation && embedded instanceof InstanceLocation))
    return 'it names no part of the body'
  if (!isString(rel) || rel === '') return `its rel must be a name, not ${preview(rel)}`
  if (!isString(href)) return `${preview(rel)} must have a URL, not ${preview(href)}`
  if (method !== undefined && !(isString(method) && isMethod(method))) {
    return `${preview(rel)} has ${preview(method)}, which is not a method`
  }
  const verb = method?.toUpperCase()
  const template = templateOf(href, link, verb, context)
  if (isString(template)) return `${preview(rel)} leads to ${preview(href)}, which is ${template}`
  const description = literalDescription(source, link, { rel, href: template, method: verb })
  return new AttachedLink(description, embedded, undefined, context, part)
}

/** The target as a template, or what the href is not. */
function templateOf(
  href: string,
  { templated, fields }: BodyLink,
  method: string | undefined,
  { uri }: LinkContext,
): Template | string {
  try {
    if (templated && href.includes('{')) return parseLeniently(href)
  } catch (error) {
    if (error instanceof TemplateError) return `not a URI Template: ${error.message}`
    throw error
  }
  const url = resolveAgainst(href, uri)
  if (url === undefined) return 'not a URL'
  const isQuery = fields !== undefined && fields.length > 0 && (method ?? 'GET') === 'GET'
  return isQuery
    ? Template.withQuery(
        url,
        fields.map(({ name }) => name),
      )
    : Template.literal(url)
}
