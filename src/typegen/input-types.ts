import { inputName, isPaging, type LinkDescription, pointerPaths } from '../links/link-description.js'
import { forbids } from '../links/link-input.js'
import { isPointerVariable } from '../links/pointer-variables.js'
import { linksOf } from '../links/read-links.js'
import { SELF } from '../links/template/early-syntax.js'
import type { Variable } from '../links/template/expression.js'
import { declaredProperties } from '../validator/compile/declarations.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import { docOf } from './annotations.js'
import type { DataTypes } from './data-types.js'
import type { Reach } from './reach.js'
import { type Member, membersOf, requiredOf, typesOf } from './shape.js'
import { named, objectOf, type Property, type Type, UNKNOWN, union } from './syntax.js'

/** A link description, with the schema of the instance that fills its variables. */
export interface HeldLink {
  readonly link: LinkDescription
  readonly holder: SchemaNode
}

/** Whether the instance has a value for a variable. */
type Supply = 'always' | 'maybe' | 'never'

/** These links are about the instance, so their variables are its own even where its schema omits them. */
const FILLED_BY_INSTANCE = ['self', 'full', 'item', 'describedby']

const SCALAR = union(['string', 'number', 'bigint', 'boolean'].map(named))

/** Writes the types of what links take as input: links/link-input.ts, read from the schema alone. */
export class InputTypes {
  readonly #reach: Reach
  readonly #data: DataTypes

  constructor(reach: Reach, data: DataTypes) {
    this.#reach = reach
    this.#data = data
  }

  /** Undefined if the link takes no input. */
  of(held: HeldLink, { hasInstance }: { hasInstance: boolean }): Type | undefined {
    const { link } = held
    const schema = link.inputSchema?.compiled?.node
    if (link.inputSchema !== undefined && schema === undefined) return objectOf([], UNKNOWN)
    const variables = variablesOf(held)
    const filled = [...variables].flatMap(([name, variable]) =>
      this.#variable(held, name, variable, hasInstance),
    )
    const takesQuery = link.dialect.inputFillsGaps && schema !== undefined
    const query = takesQuery ? this.#query(schema).filter(({ name }) => !variables.has(name)) : []
    const others = takesQuery && isOpen(schema) ? UNKNOWN : undefined
    if (filled.length + query.length === 0 && others === undefined) return undefined
    const underscored = filled.map((each) => ({ ...each, name: each.name.replaceAll('-', '_') }))
    const isDistinct =
      new Set([...underscored, ...query].map(({ name }) => name)).size === filled.length + query.length
    return union(
      [filled, ...(isDistinct ? [underscored] : [])].map((each) => objectOf([...each, ...query], others)),
    )
  }

  /** None if input may not give the variable. */
  #variable(held: HeldLink, name: string, variable: Variable, hasInstance: boolean): Property[] {
    const { link, holder } = held
    const { dialect, requiredVariables } = link
    const schema = link.inputSchema?.compiled
    const supply = hasInstance ? supplyOf(held, variable) : 'never'
    const isRefused = dialect.inputFillsGaps
      ? supply === 'always' && (schema === undefined || variable.inPath)
      : schema === undefined
        ? hasInstance
        : forbids(schema, name)
    if (isRefused) return []
    const isNeeded =
      requiredVariables.includes(variable.name) ||
      (schema !== undefined && requiredOf(schema.node).includes(name)) ||
      !(variable.optional || (dialect.missingIsEmpty && hasInstance))
    const node =
      (schema && declaredProperties(schema.node).get(name)) ??
      this.#reach.ofVariable(variable.name, link) ??
      (link.pointers?.has(variable.name) ? undefined : declaredProperties(holder).get(variable.name))
    const type = node ? this.#data.of(node) : variable.explode || !variable.inPath ? UNKNOWN : SCALAR
    return [{ name, type, optional: !isNeeded || supply !== 'never' }]
  }

  #query(schema: SchemaNode): Property[] {
    const declared = declaredProperties(schema)
    const required = requiredOf(schema)
    const hasDefault = (name: string): boolean =>
      declared.get(name)?.conjuncts.some((each) => each.keyword('default') !== undefined) ?? false
    return [...new Set([...declared.keys(), ...required])].map((name) => {
      const node = declared.get(name)
      return {
        name,
        type: node ? this.#data.of(node) : UNKNOWN,
        optional: !required.includes(name) || hasDefault(name),
        doc: node && docOf(node, { withTitle: true }),
      }
    })
  }
}

/** The variables of the `href` and of the holder's `base`, by their input names. */
function variablesOf({ link, holder }: HeldLink): Map<string, Variable> {
  const bases = link.dialect.baseFilledAt ? holder.conjuncts.flatMap((node) => linksOf(node).base ?? []) : []
  const variables = new Map<string, Variable>()
  for (const variable of [link.href, ...bases].flatMap((template) => template.variables)) {
    if (!variables.has(inputName(variable))) variables.set(inputName(variable), variable)
  }
  return variables
}

function supplyOf({ link, holder }: HeldLink, variable: Variable): Supply {
  if (variable.written === SELF) return 'always'
  if (link.pointers?.has(variable.name)) return 'maybe'
  if (isPointerVariable(variable.name))
    return pointerPaths(link, variable.name).length > 0 ? 'maybe' : 'never'
  const name = inputName(variable)
  if (requiredOf(holder).includes(name)) return 'always'
  const isDeclared = membersOf(holder).some(({ key }) => key === name)
  return isDeclared || isPaging(link) || FILLED_BY_INSTANCE.includes(link.relKey) ? 'maybe' : 'never'
}

/** A query that lists its parameters takes only those, so that a misspelt one is caught, unless it says so. */
function isOpen(schema: SchemaNode): boolean {
  const declared = declaredProperties(schema)
  const members = membersOf(schema)
  const isBeyond = ({ key, node }: Member): boolean =>
    key === undefined ? typesOf(node) !== 0 : !declared.has(key)
  return members.length === 0 || members.some(isBeyond)
}
