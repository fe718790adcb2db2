import { closest } from '../json/closest.js'
import { isObject } from '../json/value.js'
import type { LinkDescription } from '../links/link-description.js'
import { isPointerVariable, schemaOfVariable } from '../links/pointer-variables.js'
import { linksOf } from '../links/read-links.js'
import { SELF } from '../links/template/early-syntax.js'
import type { Variable } from '../links/template/expression.js'
import { SchemaNode } from '../validator/compile/schema-node.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { ARRAY, OBJECT } from '../validator/json-types.js'
import { type Remark, remark, tolerated } from './finding.js'

/** Tells whether the instance or the input can give each variable of a link a value. */
export class VariableChecker {
  /** For each schema, those that apply it to their own instance. */
  readonly #appliers = new Map<SchemaNode, SchemaNode[]>()
  /** The variables of every `base`, any of which may apply to a link. */
  readonly #ofBases: readonly Variable[]

  constructor(nodes: readonly SchemaNode[]) {
    this.#ofBases = nodes.flatMap((node) => linksOf(node).base?.variables ?? [])
    for (const node of nodes) {
      for (const child of appliedInPlace(node)) {
        const appliers = this.#appliers.get(child) ?? []
        appliers.push(node)
        this.#appliers.set(child, appliers)
      }
    }
  }

  check(description: LinkDescription): Remark[] {
    const { definedIn, href } = description
    if (definedIn === undefined) return []
    const location = definedIn.location.child('href')
    const ofHref = href.variables.flatMap((variable) =>
      isPointerVariable(variable.name)
        ? checkPointerVariable(variable.name, location)
        : this.#checkVariable(variable, description, definedIn.owner, location),
    )
    return [...ofHref, ...this.#checkRequired(description, definedIn.location.child('templateRequired'))]
  }

  #checkRequired({ href, anchor, requiredVariables }: LinkDescription, location: SchemaLocation): Remark[] {
    const names = [...href.variables, ...(anchor?.variables ?? []), ...this.#ofBases].map(({ name }) => name)
    return requiredVariables
      .filter((name) => !names.includes(name))
      .map((name) =>
        remark('undeclared-variable', location, `"${name}" is required, but is in no template of the link`),
      )
  }

  #checkVariable(
    variable: Variable,
    link: LinkDescription,
    owner: SchemaNode,
    location: SchemaLocation,
  ): Remark[] {
    const pointer = link.pointers?.get(variable.name)
    // What a pointer finds elsewhere in the document depends on where the schema is used.
    if (pointer !== undefined && pointer.up !== 0) return []
    const name = pointer === undefined ? variable.name : pointer.keys?.[0]
    if (name === undefined || variable.written === SELF || /^\$(?:ref|schema)$/.test(name)) return []

    const instance = closure(
      closure([owner], (node) => this.#appliers.get(node) ?? []),
      appliedInPlace,
    )
    const input = link.inputSchema
      ? closure([SchemaNode.of(link.inputSchema.location, owner.scope)], appliedInPlace)
      : []
    if (
      instance.some((node) => mentions(node, name)) ||
      input.some((node) => mentions(node, variable.name))
    ) {
      return []
    }

    const declared = [...instance, ...input].flatMap(propertyNames)
    const meant = closest(name, declared)
    const hint = meant === undefined ? '' : `; did you mean "${meant}"?`
    const takesInput = link.dialect.inputFillsGaps || (input.length > 0 && !input.some(isClosed))
    const subject = `{${variable.name}}`
    if (!takesInput && owner.conjuncts.some((node) => isClosed(node) || hasNoMembers(node))) {
      const reason = `the instance cannot have "${name}", and the link takes no such input`
      return [remark('unfillable-variable', location, `nothing can fill ${subject}: ${reason}${hint}`)]
    }
    // In the early drafts, which a schema that names none may mean, that is the usual way to ask for input.
    if ((link.dialect.inputFillsGaps || location.dialect.inferred) && declared.length === 0) return []
    const rest = takesInput
      ? 'so it is left to input that no schema describes'
      : 'and no "hrefSchema" offers it as input'
    return [remark('undeclared-variable', location, `${subject} is not a declared property, ${rest}${hint}`)]
  }
}

function checkPointerVariable(name: string, location: SchemaLocation): Remark[] {
  if (schemaOfVariable(name, location) === undefined) {
    return [
      remark('unresolved-reference', location, `the variable {(${name})} names a schema that is not there`),
    ]
  }
  return [tolerated('pointer-variable', location, 'a variable names a schema, not a property')]
}

function appliedInPlace({ steps }: SchemaNode): SchemaNode[] {
  return steps.flatMap(({ inPlace, children }) => (inPlace ? children : []))
}

function closure(start: readonly SchemaNode[], next: (node: SchemaNode) => SchemaNode[]): SchemaNode[] {
  const nodes = new Set(start)
  for (const node of nodes) for (const other of next(node)) nodes.add(other)
  return [...nodes]
}

function propertyNames(node: SchemaNode): string[] {
  const properties = node.keyword('properties')
  return isObject(properties) ? Object.keys(properties) : []
}

/** Whether the schema expects such a member. One that failed to compile gets the benefit of the doubt. */
function mentions(node: SchemaNode, name: string): boolean {
  if (node.built === undefined) return true
  if (/^\d+$/.test(name) && !hasNoMembers(node, ARRAY) && node.keyword('type') !== undefined) return true
  if (propertyNames(node).includes(name)) return node.location.at(['properties', name]).value !== false
  const byPattern = ['patternProperties', 'additionalPatternProperties', 'additionalProperties']
  return (
    node.steps.some(({ rule }) => rule.required?.includes(name)) ||
    byPattern.some((keyword) => isObject(node.keyword(keyword)))
  )
}

function isClosed(node: SchemaNode): boolean {
  return node.keyword('additionalProperties') === false || node.keyword('unevaluatedProperties') === false
}

function hasNoMembers({ steps }: SchemaNode, containers = OBJECT): boolean {
  return steps.some(({ rule }) => rule.types !== undefined && (rule.types & containers) === 0)
}
