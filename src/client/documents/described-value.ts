import type { AttachedLink } from '../../links/attached-link.js'
import { type CollectOptions, collectLinks, type LinkSearch, linkMapOf } from '../../links/collect-links.js'
import { LinkBudget } from '../../links/link-budget.js'
import { LinkContext } from '../../links/link-context.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { type Excuse, FaultFinder } from '../../validator/evaluate/faults.js'
import { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import { judge } from '../../validator/evaluate/judge.js'
import type { Application } from '../../validator/evaluate/traversal.js'
import type { ValidationResult } from '../../validator/schema.js'
import { canRefer, everyCandidate, Identities } from './identities.js'

/** A schema at a place in a value, and whether it validates that place, gives it links, or both. */
export interface Description extends Application {
  readonly validates: boolean
  readonly givesLinks: boolean
}

export const VALID: ValidationResult = { valid: true, errors: [], warnings: [] }

/** A JSON value with the schemas that describe it and its parts: a response's body, or a request's. */
export class DescribedValue {
  readonly descriptions: Description[] = []
  /** The objects that were found to pass no branch of a choice, and may be stubs of several. */
  readonly undecided = new Set<unknown>()
  /** Every description that validates is known to pass, with no allowance for stubs. */
  #holds = false
  #stubs: ReadonlySet<unknown> | undefined

  constructor(
    readonly root: InstanceLocation,
    readonly context: LinkContext,
  ) {}

  add(description: Description): void {
    this.descriptions.push(description)
    this.#stubs = undefined
    this.#holds = false
  }

  /** Validates the value. A reference is not blamed for the required properties that it leaves out. */
  judge(strict: boolean, alsoExcused?: Excuse): ValidationResult {
    const failing = this.descriptions.filter(fails)
    this.#holds = failing.length === 0
    if (this.#holds && !strict) return VALID
    const validating = this.descriptions.filter(({ validates }) => validates)
    const stubs = failing.length > 0 ? this.#findStubs() : undefined
    return judge(strict ? validating : failing, {
      strict,
      excuse: stubs && ((value, name) => stubs.has(value) || (alsoExcused?.(value, name) ?? false)),
    })
  }

  /** The links that the schemas give, each description at a place once. */
  links(search: LinkSearch = {}, descriptions: readonly Description[] = this.descriptions): AttachedLink[] {
    const { rels, atStart } = search
    return this.#collect(descriptions, ({ node, validates }, budget) => {
      const valid = validates && this.#holds
      return {
        rels,
        atStart,
        budget,
        valid,
        unmatched: !valid && canRefer(node) ? this.#branchesThatStubsFail() : undefined,
      }
    })
  }

  /** Whether any schema has a link with this rel key, at any depth. */
  mayHave(relKey: string): boolean {
    return this.descriptions.some(({ node, givesLinks }) => givesLinks && linkMapOf(node).rels.has(relKey))
  }

  #collect(
    descriptions: readonly Description[],
    collectionFor: (description: Description, budget: LinkBudget) => CollectOptions,
  ): AttachedLink[] {
    const budget = new LinkBudget(this.context)
    const found = descriptions
      .filter(({ givesLinks }) => givesLinks)
      .map((description) =>
        collectLinks(description.node, description.place, this.context, collectionFor(description, budget)),
      )
    if (found.length < 2) return found[0] ?? []
    const seen = new Map<unknown, Set<string>>()
    return found.flat().filter(({ description, attachmentPointer }) => {
      const pointers = seen.get(description) ?? new Set()
      if (pointers.has(attachmentPointer)) return false
      seen.set(description, pointers.add(attachmentPointer))
      return true
    })
  }

  /** The stubs: objects that only refer to others. A stub may fail the very branch that has its `full` link. */
  #findStubs(): ReadonlySet<unknown> {
    if (this.#stubs !== undefined) return this.#stubs
    const referring = this.descriptions.filter(({ node }) => canRefer(node))
    const links = this.#collect(referring, (_, budget) => ({
      budget,
      rels: ['self', 'full'],
      unmatched: everyCandidate(this.undecided),
    }))
    this.#stubs = new Identities(this.root, this.context.uri, links, referring, this.undecided).stubs()
    return this.#stubs
  }

  /** A branch that fails only for what stubs leave out counts as passed. */
  #branchesThatStubsFail(): (candidates: readonly SchemaNode[], place: InstanceLocation) => SchemaNode[] {
    const stubs = this.#findStubs()
    const finder = new FaultFinder((value) => stubs.has(value))
    return (candidates, place) =>
      stubs.size === 0 ? [] : candidates.filter((node) => finder.find([{ node, place }], 1).length === 0)
  }
}

/** Validates a value that is to be at `url`. As in a response, stubs may be partial. */
export function judgeValue(
  data: unknown,
  nodes: readonly SchemaNode[],
  url: string,
  { strict = false, excuse }: { strict?: boolean; excuse?: Excuse } = {},
): ValidationResult {
  const context = new LinkContext(url, undefined, nodes[0]?.location.document.environment.limits)
  const value = new DescribedValue(new InstanceLocation(data), context)
  for (const node of nodes) value.add({ node, place: value.root, validates: true, givesLinks: true })
  return value.judge(strict, excuse)
}

function fails({ node, place, validates }: Description): boolean {
  return validates && !node.guard.run(node.test, place.value)
}
