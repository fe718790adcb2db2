import { LimitError } from '../errors.js'
import { DEFAULT_LIMITS, type ResolvedLimits } from '../limits.js'

const CHARACTERS_PER_LINK = 200
/** A member takes about as much memory as this many characters. */
const CHARACTERS_PER_MEMBER = 48
/** RFC 9110, section 4.1: every server should take a URL of this length. */
const ORDINARY_URL_LENGTH = 8000

/** A document, by the name that messages give it, and the limits that hold for it. */
interface LimitedDocument {
  readonly name: string
  readonly limits: ResolvedLimits
}

export function checkLinkCount(count: number, { name, limits }: LimitedDocument): void {
  if (count > limits.maxLinks)
    throw new LimitError('limits.maxLinks', `${name} has more than ${limits.maxLinks} links`, { url: name })
}

/** What it costs to parse a base URL for one link, whose target may keep none of it. An ordinary one is free. */
export function costOfBase(length: number): number {
  return Math.max(0, length - ORDINARY_URL_LENGTH)
}

/**
 * What one search for a document's links may make. Their number alone would bound no memory: in a small document,
 * thousands of links can each repeat one long value in their URL, or one long name in their pointer.
 */
export class LinkBudget {
  #links = 0
  #characters = 0

  constructor(readonly document: LimitedDocument) {}

  addLink(characters: number): void {
    checkLinkCount(++this.#links, this.document)
    this.addText(characters)
  }

  /** Counts the members of an object or map that is made for a link. */
  addMembers(count: number): void {
    this.addText(count * CHARACTERS_PER_MEMBER)
  }

  addText(length: number): void {
    const { name, limits } = this.document
    // A caller who allows few links does not mean that they must be short.
    const most = CHARACTERS_PER_LINK * Math.max(limits.maxLinks, DEFAULT_LIMITS.maxLinks)
    if (this.#characters + length > most) {
      const summary = `The links of ${name} have more than ${most} characters in all`
      throw new LimitError('limits.maxLinks', summary, { url: name })
    }
    this.#characters += length
  }
}
