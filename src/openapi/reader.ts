import { type Issue, oneLine, SchemaError } from '../errors.js'
import { preview } from '../json/preview.js'
import { isContainer, isObject, isString, member } from '../json/value.js'
import { LinkSchema } from '../links/link-schema.js'
import { checkExpansion } from '../validator/compile/expansion-limit.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import type { Resolver } from '../validator/documents/resolver.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { untilDone } from '../validator/on-demand.js'

/** The `keyword` of an issue with a document. */
export type Defect =
  'unresolved-reference' | 'malformed-operation' | 'path-parameter' | 'link-target' | 'unsupported-link'

const CHARACTERS_PER_PART = 100

/** Follows the references of one OpenAPI document, and notes what cannot be read. */
export class OpenApiReader {
  readonly root: SchemaLocation
  /** It is Swagger 2.0, which says many things in other places. */
  readonly isSwagger: boolean
  readonly problems: Issue[] = []
  readonly #resolver: Resolver
  #partsRead = 0

  constructor(
    readonly node: SchemaNode,
    resolver: Resolver,
  ) {
    this.root = node.location
    this.isSwagger = member(this.root.value, 'openapi') === undefined
    this.#resolver = resolver
  }

  /** The object at a location, behind any references. Undefined, and noted, if there is something else. */
  async object(location: SchemaLocation): Promise<SchemaLocation | undefined> {
    this.#count(1)
    const passed = new Set<SchemaLocation>()
    let at: SchemaLocation | undefined = location
    while (at !== undefined && isString(member(at.value, '$ref'))) {
      if (passed.has(at)) return this.note('unresolved-reference', at, 'this reference leads back to itself')
      passed.add(at)
      at = await this.follow(at.child('$ref'), 'unresolved-reference')
    }
    if (at?.value === undefined) return undefined
    if (isObject(at.value)) return at
    return this.note('malformed-operation', at, `this must be an object, not ${preview(at.value, 0)}`)
  }

  /** What is in a map or list. Anything else in its place is noted, except the null of an empty key in YAML. */
  membersOf(holder: SchemaLocation): SchemaLocation[] {
    const { value = null } = holder
    if (value !== null && !isContainer(value))
      this.note('malformed-operation', holder, `this must be an object or a list, not ${preview(value, 0)}`)
    const { members } = holder
    this.#count(members.length)
    return members
  }

  /** Counts a text that is put together from parts which the document can repeat. */
  countText({ length }: string): void {
    this.#count(length / CHARACTERS_PER_PART)
  }

  /** Bounds the work: through references, 1,000 paths can share 1,000 parameters, and each path gets its own copies. */
  #count(parts: number): void {
    this.#partsRead += parts
    checkExpansion(this.#partsRead, this.root.document)
  }

  /** The objects in a map or list, each with its key there. */
  async objects(holder: SchemaLocation): Promise<[key: string, location: SchemaLocation][]> {
    const found: [string, SchemaLocation][] = []
    for (const each of this.membersOf(holder)) {
      const location = await this.object(each)
      if (location !== undefined) found.push([each.key, location])
    }
    return found
  }

  /** The target of the reference that is written at a location. */
  async follow(reference: SchemaLocation, defect: Defect): Promise<SchemaLocation | undefined> {
    try {
      return await untilDone(() => this.#resolver.resolve(String(reference.value), reference))
    } catch (error) {
      if (!(error instanceof SchemaError)) throw error
      return this.note(defect, reference, oneLine(error))
    }
  }

  schema(location: SchemaLocation | undefined): LinkSchema | undefined {
    return location?.value === undefined ? undefined : new LinkSchema(location, this.node)
  }

  note(keyword: Defect, { fullUri: schemaLocation }: SchemaLocation, message: string): undefined {
    this.problems.push({ instanceLocation: '', schemaLocation, keyword, message })
  }
}

export function textAt(location: SchemaLocation, name: string): string | undefined {
  const value = member(location.value, name)
  return isString(value) ? value : undefined
}

/** With one slash at its start. After two, the first segment would be taken for a host. */
export const toPath = (text: string): string => text.replace(/^\/*/, '/')

export const isExtension = (key: string): boolean => key.startsWith('x-')
