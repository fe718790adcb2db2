import { percentDecode } from '../../json/pointer.js'
import { isPointerVariable } from '../../links/pointer-variables.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { type Outline, outlineOf } from '../schemas/outline.js'
import { type Layout, layoutOf } from './layout.js'
import { type Operation, representationOf } from './operation.js'
import { addressSlotOf, namesBehind, type Path, pathsOf, type Slot } from './variables.js'

/** All that the links say about the URLs of one pattern. */
export class Route {
  /** The operation that says what a GET gives, and the schema of that. */
  readonly view: Operation | undefined
  readonly schema: SchemaNode | undefined
  readonly layout: Layout | undefined
  readonly slots: readonly Slot[]
  /** It has a URL for each record, which ends in the record's key. */
  readonly isItem: boolean
  /** The record here, also if it cannot be read. */
  readonly record: Outline
  /** The properties of a record that its key may be the value of, best first. */
  readonly keyPaths: readonly Path[]
  /** No link says which property the key is, so `id` is only a guess. */
  readonly isKeyGuessed: boolean
  readonly #pattern: RegExp

  constructor(
    readonly path: string,
    readonly operations: readonly Operation[],
  ) {
    ;[this.view] = this.operationsFor('GET').toSorted((first, second) => weightOf(second) - weightOf(first))
    this.schema = this.view && representationOf(this.view)
    this.layout = this.schema && layoutOf(this.schema, path)
    const main = this.view ?? operations[0]
    this.slots = main?.slots ?? []
    this.isItem = /\{\}[^/]*$/.test(path) && this.layout?.list === undefined
    const owner = this.isItem && this.view === undefined ? main?.link?.definedIn?.owner : undefined
    this.record = this.layout?.record ?? (owner ? outlineOf(owner) : outlineOf())
    const named = this.isItem ? this.#findKeyPaths() : []
    const isByPointer = isPointerVariable(this.slots.at(-1)?.variable.name ?? '')
    const hasSpareId = this.isItem && this.record.properties.has('id') && !this.#addresses().includes('id')
    this.isKeyGuessed = named.length === 0
    this.keyPaths = hasSpareId && (isByPointer || this.isKeyGuessed) ? [...named, ['id']] : named
    const source = path.split('{}').map((literal, index) => {
      const variable = this.slots[index - 1]?.variable
      const spansSegments = this.slots[index - 1]?.link.href.parts.some(
        (part) => typeof part !== 'string' && part.operator.reserved && part.variables[0] === variable,
      )
      const capture = spansSegments || variable?.explode ? '(.+)' : '([^/]+)'
      return (index === 0 ? '' : capture) + escapeRegExp(literal)
    })
    this.#pattern = new RegExp(`^${source.join('')}$`)
  }

  get methods(): string[] {
    const methods = this.operations.flatMap(({ method }) => (method === 'GET' ? ['GET', 'HEAD'] : [method]))
    return [...new Set([...methods, 'OPTIONS'])]
  }

  /** The last word of the path, such as "books". */
  get noun(): string {
    return this.path.split('/').findLast((segment) => !segment.includes('{}')) ?? ''
  }

  operationsFor(method: string): Operation[] {
    return this.operations.filter((operation) => operation.method === method)
  }

  /** The text of each variable, if the path is one of this route's. */
  match(path: string): string[] | undefined {
    return this.#pattern.exec(path)?.slice(1).map(percentDecode)
  }

  expand(texts: readonly string[]): string {
    const rest = [...texts]
    return this.path.replaceAll('{}', () => encodeURIComponent(rest.shift() ?? ''))
  }

  /** The properties that hold whole URLs. */
  #addresses(): string[] {
    return this.record.links.flatMap((link) => addressSlotOf(link)?.name ?? [])
  }

  #findKeyPaths(): Path[] {
    const { record } = this
    const slot = this.slots.at(-1)
    if (slot === undefined || record.origin === undefined) return []
    const addresses = this.#addresses()
    const isOwn =
      slot.link.relKey === 'self' && !isPointerVariable(slot.variable.name) && !addressSlotOf(slot.link)
    const isUsable = (path: Path): boolean =>
      path.length > 0 && !addresses.includes(path.join()) && (isOwn || record.at(path) !== undefined)
    const named = pathsOf(slot, record.origin).filter(isUsable)
    const direct = named.filter((path) => path.length === 1)
    const placed = direct.length > 0 ? direct : named
    // A pointer variable may name a look-alike of a property's schema, as an "email" beside the user's.
    const alike = namesBehind(slot)
      .filter((name) => !placed.some((path) => path.at(-1) === name))
      .flatMap((name) => [[name], ...[...record.properties.keys()].map((key) => [key, name])])
      .filter((path) => record.at(path) !== undefined)
    return [...placed, ...alike.slice(0, 1)]
  }
}

/** A schema's word on its own URL counts most; then, the more a schema says, the more it counts. */
function weightOf(operation: Operation): number {
  const schema = representationOf(operation)
  if (operation.link === undefined) return Infinity
  if (schema === undefined) return -1
  const isOwn = operation.link.relKey === 'self' && schema === operation.link.definedIn?.owner
  const { record, list } = layoutOf(schema, operation.path)
  return (isOwn ? 1e6 : 0) + record.properties.size + (list === undefined ? 0 : 1)
}

export function escapeRegExp(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
}
