import { type Issue, LimitError, messageOf } from '../errors.js'
import { groupBy } from '../json/group-by.js'
import { originOf } from '../json/uri.js'
import { isString, type JsonObject } from '../json/value.js'
import { redactUrl } from '../redact.js'
import { InstanceLocation } from '../validator/evaluate/instance-location.js'
import type { AttachedLink } from './attached-link.js'
import { attachBodyLink, type BodyReading } from './formats/attach-body-link.js'
import { eachObject } from './formats/body-parts.js'
import type { BudgetedFormat } from './formats/budgeted-format.js'
import { mayHoldLinks, withBuiltIn } from './formats/built-in.js'
import type { FormatChoice } from './formats/choose-formats.js'
import type { BodyPart, LinkFormat } from './formats/link-format.js'
import { LinkBudget } from './link-budget.js'
import type { LinkContext } from './link-context.js'
import { type LinkSource, withRel } from './link-source.js'

const NONE: readonly never[] = []
/** Each part looks through all warnings for its own, so thousands would take quadratic time. */
const MOST_WARNINGS = 100

export type BodyLinksReader = (root: InstanceLocation, context: LinkContext, mediaType: string) => BodyLinks

export function bodyReader(choice: FormatChoice): BodyLinksReader {
  const resolved = withBuiltIn(choice)
  return (root, context, mediaType) => new BodyLinks(root, context, mediaType, resolved)
}

/** The links that a body carries itself. It is read, once, when they are first asked for. */
export class BodyLinks implements LinkSource {
  readonly #root: InstanceLocation
  readonly #context: LinkContext
  readonly #mediaType: string
  readonly #choice: FormatChoice<LinkFormat>
  /** The outermost objects that some format recognises, with those formats. They apply to all inside the object too. */
  #recognised: Map<unknown, readonly LinkFormat[]> | undefined
  #rootFormats: readonly LinkFormat[] | undefined
  readonly #warnings: Issue[] = []
  #unlistedWarnings = 0
  /** A copy of a link for each part in its `sharedWith`, with that part as its context. */
  #shared: AttachedLink[] | undefined
  #links: AttachedLink[] | undefined
  #byContext: Map<string, AttachedLink[]> | undefined

  constructor(
    root: InstanceLocation,
    context: LinkContext,
    mediaType: string,
    choice: FormatChoice<LinkFormat>,
  ) {
    this.#root = root
    this.#context = context
    this.#mediaType = mediaType
    this.#choice = choice
  }

  /** If there are too many to list, the last says so, and has the `count` of the rest. */
  get warnings(): readonly (Issue & { readonly count?: number })[] {
    this.links()
    const count = this.#unlistedWarnings
    if (count === 0) return this.#warnings
    return [...this.#warnings, { ...warningAt('', `more malformed links were skipped: ${count}`), count }]
  }

  links(relKey?: string): readonly AttachedLink[] {
    this.#links ??= this.#read()
    return withRel(this.#links, relKey)
  }

  linksAt(pointer: string, relKey?: string): readonly AttachedLink[] {
    if (this.links().length === 0) return NONE
    // The root is asked for most, and its links can be found without putting any pointer together.
    if (pointer === '' && this.#byContext === undefined) {
      return withRel(withShared(this.links().filter(isOfRoot), this.#shared?.filter(isOfRoot)), relKey)
    }
    this.#byContext ??= this.#groupByContext()
    return withRel(this.#byContext.get(pointer) ?? [], relKey)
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
    const { formats, fallbacks, isAuto } = this.#choice
    const context = this.#context
    const mediaType = this.#mediaType
    const links: AttachedLink[] = []
    // In a body that is a hyper-schema, `links` describes the links of its instances, not its own.
    if (mediaType === 'application/schema+json') return links
    const isPlain = isAuto && mediaType === 'application/json'
    if (isPlain && !mayHoldLinks(this.#root.value, originOf(context.uri) ?? '')) return links
    const reading = { context, links, budget: new LinkBudget(context), templates: new Map() }
    // An earlier reading may have ended at a limit.
    this.#shared = undefined
    this.#warnings.length = 0
    this.#unlistedWarnings = 0
    const readAs = (part: BodyPart, chosen: readonly LinkFormat[]): void => {
      if (part === this.#root) this.#rootFormats = chosen
      else this.#recognised = (this.#recognised ?? new Map()).set(part.value, chosen)
      for (const format of chosen) this.#readFormat(format, part, reading, () => true)
    }
    const declared = formats.filter(({ mediaTypes }) => mediaTypes?.includes(mediaType))
    if (declared.length > 0) readAs(this.#root, declared)
    else {
      eachObject(this.#root, [], (part, object) => {
        const chosen = formats.filter((format) => this.#recognises(format, part, object))
        if (chosen.length > 0) readAs(part, chosen)
        return chosen.length === 0
      })
    }
    if (this.#rootFormats !== undefined) return links
    for (const format of fallbacks)
      this.#readFormat(format, this.#root, reading, (part) => !this.#formatsAt(part))
    return links
  }

  #formatsAt(part: BodyPart | undefined): readonly LinkFormat[] | undefined {
    return this.#rootFormats ?? (part && (this.#recognised?.get(part.value) ?? this.#formatsAt(part.parent)))
  }

  #readFormat(
    format: BudgetedFormat,
    start: BodyPart,
    reading: BodyReading & { readonly links: AttachedLink[] },
    isWanted: (part: BodyPart) => boolean,
  ): void {
    try {
      for (const link of format.read(start, this.#context.uri, new LinkBudget(this.#context))) {
        if (!isWanted(link.part)) continue
        const attached = attachBodyLink(format.name, link, reading)
        if (isString(attached)) {
          this.#warn(link.part ?? start, `a malformed ${format.name} link was skipped: ${attached}`)
          continue
        }
        reading.links.push(attached)
        for (const part of link.sharedWith ?? NONE) {
          this.#shared ??= []
          if (part instanceof InstanceLocation && part !== link.part)
            this.#shared.push(attached.withContext(part))
        }
      }
    } catch (error) {
      this.#warnOfFailure(format, start, error)
    }
  }

  #recognises(format: LinkFormat, part: BodyPart, object: JsonObject): boolean {
    try {
      return format.recognises?.(object) ?? false
    } catch (error) {
      this.#warnOfFailure(format, part, error)
      return false
    }
  }

  /** A format may be the caller's own code, meeting a body that it was not written for. */
  #warnOfFailure({ name }: LinkFormat, part: BodyPart, error: unknown): void {
    if (error instanceof LimitError) throw error
    this.#warn(
      part,
      `the link format ${name} failed, so links may be missing: ${redactUrl(messageOf(error))}`,
    )
  }

  #warn(part: BodyPart, message: string): void {
    if (this.#warnings.length < MOST_WARNINGS) this.#warnings.push(warningAt(part.pointer, message))
    else this.#unlistedWarnings++
  }
}

function warningAt(instanceLocation: string, message: string): Issue {
  return { instanceLocation, schemaLocation: '', keyword: 'links', message }
}

const isOfRoot = ({ contextPlace }: AttachedLink): boolean => contextPlace.parent === undefined

function withShared(own: AttachedLink[], shared: readonly AttachedLink[] | undefined): AttachedLink[] {
  if (shared === undefined) return own
  const rels = new Set(own.map(({ description }) => description.relKey))
  return [...own, ...shared.filter(({ description }) => !rels.has(description.relKey))]
}
