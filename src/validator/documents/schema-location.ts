import { LimitError } from '../../errors.js'
import { escapeToken, type Key, toFragment } from '../../json/pointer.js'
import { isArray, isObject, type JsonObject, member } from '../../json/value.js'
import type { DynamicScope, Extension } from '../compile/dynamic-scope.js'
import type { SchemaNode } from '../compile/schema-node.js'
import { type Dialect, type LocationRole, roleOfMember } from '../dialects/dialect.js'
import type { SchemaDocument } from './schema-document.js'

/** A place in a schema document, with the base URI and dialect in force there. One object for each place. */
export class SchemaLocation {
  /** The absolute URI, without fragment, that references written here resolve against. */
  base: string
  dialect: Dialect
  /** The nearest enclosing schema that has a URI of its own. */
  resource: SchemaLocation
  readonly depth: number
  /** On a resource: its named fragments, and those among them that are dynamic. */
  anchors: Map<string, SchemaLocation> | undefined
  dynamicAnchors: Map<string, SchemaLocation> | undefined
  /** On the result of a re-use keyword: what it was made from. */
  extension: Extension | undefined
  /** On the value of a re-use keyword: its result. */
  expansion: SchemaLocation | 'in progress' | undefined
  /** What has been compiled from this location. */
  nodes: Map<DynamicScope, SchemaNode> | undefined
  #children: Map<string, SchemaLocation> | undefined

  constructor(
    readonly value: unknown,
    readonly document: SchemaDocument,
    readonly parent: SchemaLocation | undefined,
    readonly key: string,
    readonly role: LocationRole,
  ) {
    this.base = parent?.base ?? document.uri
    this.dialect = parent?.dialect ?? document.assumedDialect
    this.resource = parent?.resource ?? this
    this.depth = parent === undefined ? 0 : parent.depth + 1
    const { maxDepth } = document.environment.limits
    if (this.depth > maxDepth) {
      throw new LimitError(
        'limits.maxDepth',
        `The schema ${document.name} nests more than ${maxDepth} levels`,
      )
    }
    if (role === 'schema' && isObject(value)) document.identify(this, value)
  }

  child(key: Key): SchemaLocation {
    const name = String(key)
    this.#children ??= new Map()
    let child = this.#children.get(name)
    if (child === undefined) {
      child = this.createChild(name, member(this.value, key))
      this.#children.set(name, child)
    }
    return child
  }

  /** The location at a path below this one; its `value` is undefined if there is nothing. */
  at(path: readonly Key[]): SchemaLocation {
    let location: SchemaLocation = this
    for (const key of path) location = location.child(key)
    return location
  }

  /** The locations of the items or properties of the value. */
  get members(): SchemaLocation[] {
    const keys = isArray(this.value) || isObject(this.value) ? Object.keys(this.value) : []
    return keys.map((key) => this.child(key))
  }

  /** The keywords that count here. Before 2019-09, `$ref` hides the others. */
  get keywords(): JsonObject {
    const { value, dialect } = this
    if (typeof value === 'string' && dialect.stringReferences) return { $ref: value }
    if (!isObject(value) || this.isOpenApiRoot) return {}
    const { $ref } = value
    if ($ref === undefined || !dialect.refHidesSiblings) return value
    const kept = dialect.keptBesideRef
    return kept !== undefined && Object.hasOwn(value, kept) ? { $ref, [kept]: value[kept] } : { $ref }
  }

  /** It describes a whole API, and no instance. */
  get isOpenApiRoot(): boolean {
    return this.parent === undefined && this.role === 'openapi'
  }

  /** It is a schema that was made up for what is written at its parent. */
  get isStandIn(): boolean {
    return false
  }

  /** Where a keyword is written. A string that stands for `{ $ref }` has no place below itself. */
  keywordLocation(keyword: string): SchemaLocation {
    return isObject(this.value) && Object.hasOwn(this.value, keyword) ? this.child(keyword) : this
  }

  /** The JSON Pointer from the root of the document. */
  get pointer(): string {
    return this.parent === undefined ? '' : `${this.parent.pointer}/${escapeToken(this.key)}`
  }

  get fullUri(): string {
    return `${this.document.shownUri}#${toFragment(this.pointer)}`
  }

  /** `fullUri`, without the empty fragment of a document's root. */
  get uri(): string {
    return this.fullUri.replace(/#$/, '')
  }

  /** Notes a departure from the specifications that was forgiven here, for `hypernav check` to report. */
  tolerate(kind: string, message: string): void {
    this.document.tolerances.set(this, { kind, message })
  }

  isWithin(ancestor: SchemaLocation): boolean {
    return this === ancestor || (this.parent?.isWithin(ancestor) ?? false)
  }

  protected createChild(key: string, value: unknown): SchemaLocation {
    const keyword = this.document.environment.keyword(this.dialect, key)
    return new SchemaLocation(value, this.document, this, key, roleOfMember(this.role, key, value, keyword))
  }
}
