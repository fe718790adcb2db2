import { LinkError } from '../errors.js'
import { preview } from '../json/preview.js'
import { deepFreeze, frozenCopy, isObject, isString, type JsonObject } from '../json/value.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import type { InstanceLocation } from '../validator/evaluate/instance-location.js'
import { unlessSchemaError } from '../validator/unless-schema-error.js'
import type { Purpose } from './fill-template.js'
import type { Link, LinkInput, LinkOutput } from './link.js'
import type { LinkBudget } from './link-budget.js'
import type { Attachment, BaseInForce, LinkContext } from './link-context.js'
import { type LinkDescription, methodOf } from './link-description.js'
import { linkOutput } from './link-output.js'
import { resolveAnchor, resolveTarget } from './resolve-target.js'

const definitionCopies = (): Map<object, object> => new Map()

/** The one implementation of Link: a description, attached to a place in a document. */
export class AttachedLink implements Link, Attachment {
  /** On a schema's `self` link: the outermost schema of the instance that has the link. */
  instanceSchema: SchemaNode | undefined
  /** Null until asked for. */
  #href: string | undefined | null = null
  #budget: LinkBudget | undefined
  /** The length of the longest URL that the budget has been charged for. */
  #charged: number

  constructor(
    readonly description: LinkDescription,
    readonly place: InstanceLocation,
    readonly base: BaseInForce | undefined,
    readonly context: LinkContext,
    /** The budget of the search that found the link, if there was one. */
    budget?: LinkBudget,
    /** The part that has the link, unless its description says otherwise. `place` is this, or inside it. */
    readonly contextPlace: InstanceLocation = place,
  ) {
    this.#budget = budget
    this.#charged = description.href.url?.length ?? 0
    budget?.addLink(this.#charged + description.href.variables.length + pointerLength(place))
  }

  get source(): string {
    return this.description.source
  }

  get rel(): string | undefined {
    return this.description.rel
  }

  get title(): string | undefined {
    return this.description.title
  }

  get method(): string {
    return methodOf(this.description)
  }

  get mediaType(): string | undefined {
    return this.description.targetType
  }

  get definition(): JsonObject {
    const { definition, definedIn } = this.description
    if (definedIn === undefined) return deepFreeze(definition)
    // The original may be the caller's own object, which compiled schemas go on reading.
    const copy = frozenCopy(definition, definedIn.owner.memo(definitionCopies))
    return isObject(copy) ? copy : definition
  }

  get attachmentPointer(): string {
    return this.place.pointer
  }

  get contextPointer(): string {
    return this.description.anchorPointer?.pointerFrom(this.place) ?? this.contextPlace.pointer
  }

  get contextUri(): string {
    const { anchor } = this.description
    const uri = anchor && resolveAnchor(anchor, this)
    return isString(uri) ? uri : this.context.uri
  }

  /** False if an `anchor` makes it a link of some other resource. */
  get isOfItsDocument(): boolean {
    return this.description.anchor === undefined || this.contextUri === this.context.uri
  }

  get href(): string | undefined {
    if (this.#href === null) this.#href = this.attempt('href')
    return this.#href
  }

  /** How messages name the link. */
  get label(): string {
    return preview([this.rel, this.title].filter(isString).join(': '))
  }

  /** The same link, as one of a part around it. */
  withContext(contextPlace: InstanceLocation): AttachedLink {
    const { description, place, base, context } = this
    // The budget is set afterwards, because the copy does not count as another link.
    const copy = new AttachedLink(description, place, base, context, undefined, contextPlace)
    copy.#budget = this.#budget
    return copy
  }

  expand(input?: LinkInput): string {
    return (input === undefined && this.href) || this.target(input, 'expand')
  }

  /** The target without input, if there is one. */
  attempt(purpose: Purpose): string | undefined {
    try {
      const target = resolveTarget(this, undefined, purpose)
      return isString(target) ? target : undefined
    } catch (error) {
      // A broken input schema is reported by expand(); for a property, the link only has no target.
      return unlessSchemaError(error)
    }
  }

  target(input: LinkInput | undefined, purpose: Purpose): string {
    const fail = (code: string, reason: string, advice?: string): LinkError =>
      new LinkError(code, `The link ${this.label} of ${this.context.name} ${reason}`, {
        url: this.context.name,
        advice,
      })
    if (input !== undefined && !isObject(input)) {
      throw fail('link-input', `takes an object as input, not ${preview(input)}`)
    }
    const target = resolveTarget(this, input, purpose)
    if (isString(target)) return target
    throw fail(target.code, target.reason, target.advice)
  }

  async load(): Promise<void> {
    await this.description.inputSchema?.load()
    this.#href = null
  }

  toJSON(): LinkOutput {
    return linkOutput(this)
  }

  charge(length: number): void {
    if (length <= this.#charged) return
    this.#budget?.addText(length - this.#charged)
    this.#charged = length
  }

  /** Keeps `console.log` from printing the whole compiled schema. */
  [Symbol.for('nodejs.util.inspect.custom')](): object {
    const { rel, title, method, href, attachmentPointer } = this
    return { rel, title, method, href, attachmentPointer }
  }
}

/** The length of a place's pointer, roughly, without putting that together. */
function pointerLength(place: InstanceLocation): number {
  let length = 0
  for (let at = place; at.parent !== undefined; at = at.parent)
    length += 1 + (isString(at.key) ? at.key.length : 1)
  return length
}
