import { closest } from '../json/closest.js'
import { reachable } from '../json/reachable.js'
import { isObject } from '../json/value.js'
import { linkMapOf } from '../links/collect-links.js'
import type { LinkDescription } from '../links/link-description.js'
import { isPointerVariable, schemaOfVariable } from '../links/pointer-variables.js'
import { SELF } from '../links/template/early-syntax.js'
import type { Variable } from '../links/template/expression.js'
import { takesUndeclaredVariables } from '../model/parameters.js'
import { Shape, shapeOf } from '../model/shape.js'
import { SchemaNode } from '../validator/compile/schema-node.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { ARRAY, OBJECT } from '../validator/json-types.js'
import { type Remark, remark, tolerated } from './finding.js'

/** Tells whether the instance or the input can give each variable of a link a value. */
export class VariableChecker {
  /** For each schema, those that apply it to their own instance. */
  readonly #appliers = new Map<Shape, Set<Shape>>()
  /** The variables of every `base`, any of which may apply to a link. */
  readonly #ofBases: readonly Variable[]

  constructor(shapes: readonly Shape[]) {
    this.#ofBases = shapes.flatMap(({ ownLinks }) => ownLinks.base?.variables ?? [])
    for (const shape of shapes) {
      for (const child of shape.own.applied) {
        this.#appliers.set(child, (this.#appliers.get(child) ?? new Set<Shape>()).add(shape))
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
    // An anchor takes no input.
    const withoutInput = { ...description, inputSchema: undefined }
    const ofAnchor = (description.anchor?.variables ?? []).flatMap((variable) =>
      this.#checkVariable(variable, withoutInput, definedIn.owner, definedIn.location.child('anchor')),
    )
    return [
      ...ofHref,
      ...ofAnchor,
      ...checkRepeats(href.variables, location),
      ...this.#checkRequired(description, definedIn.location.child('templateRequired')),
    ]
  }

  /** A `base` is filled for each link below it, so a variable is reported if it cannot be for one of them. */
  checkBase(shape: Shape): Remark[] {
    const [node] = shape.nodes
    const variables = shape.ownLinks.base?.variables ?? []
    if (node === undefined || variables.length === 0) return []
    const location = node.location.child('base')
    const links = linkMapOf(node).descriptions
    return variables.flatMap((variable) =>
      links
        .flatMap((link) => {
          const filler = link.dialect.baseFilledAt === 'link' ? link.definedIn?.owner : node
          return filler ? this.#checkVariable(variable, link, filler, location) : []
        })
        .slice(0, 1),
    )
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

    const enclosing = reachable([shapeOf(owner)], (shape) => this.#appliers.get(shape) ?? [])
    const instance = Shape.all([...enclosing]).applicable
    // Not `inputShapeOf`, which gives nothing if any part of the schema is broken.
    const input = link.inputSchema
      ? shapeOf(SchemaNode.of(link.inputSchema.location, owner.scope)).applicable
      : []
    if (instance.some((shape) => mentions(shape, name))) return []
    if (input.some((shape) => mentions(shape, variable.name))) return []

    const declared = [...instance, ...input].flatMap(({ own }) => [...(own.object?.properties.keys() ?? [])])
    const meant = closest(name, declared)
    const hint = meant === undefined ? '' : `; did you mean "${meant}"?`
    const isOpen = takesUndeclaredVariables(link)
    const takesInput = isOpen || (input.length > 0 && !input.some(isClosed))
    const subject = `{${variable.name}}`
    const excludesName = (shape: Shape): boolean => isClosed(shape) || !(shape.own.types & OBJECT)
    if (!takesInput && shapeOf(owner).conjuncts.some(excludesName)) {
      const reason = `the instance cannot have "${name}", and the link takes no such input`
      const rule = location.key === 'href' ? 'unfillable-variable' : 'undeclared-variable'
      return [remark(rule, location, `nothing can fill ${subject}: ${reason}${hint}`)]
    }
    // Up to draft-04, an undeclared variable is the usual way to ask for input. A schema without `$schema` may mean that.
    if ((isOpen || location.dialect.inferred) && declared.length === 0) return []
    const rest = takesInput
      ? 'so it is left to input that no schema describes'
      : 'and no "hrefSchema" offers it as input'
    return [remark('undeclared-variable', location, `${subject} is not a declared property, ${rest}${hint}`)]
  }
}

function checkRepeats(variables: readonly Variable[], location: SchemaLocation): Remark[] {
  // A prefix of a value beside the whole of it, as in "/{hash:2}/{hash}", is meant.
  const names = variables
    .filter(({ inPath, prefix }) => inPath && prefix === undefined)
    .map(({ name }) => name)
  return [...new Set(names.filter((name, index) => names.indexOf(name) < index))].map((name) =>
    remark(
      'repeated-variable',
      location,
      `{${name}} is in the path twice, and gets one value for both; rename one`,
    ),
  )
}

function checkPointerVariable(name: string, location: SchemaLocation): Remark[] {
  if (schemaOfVariable(name, location) === undefined) {
    return [
      remark('unresolved-reference', location, `the variable {(${name})} names a schema that is not there`),
    ]
  }
  return [tolerated('pointer-variable', location, 'a variable names a schema, not a property')]
}

/** Whether the schema expects such a member. One that failed to compile gets the benefit of the doubt. */
function mentions(shape: Shape, name: string): boolean {
  if (shape.nodes.some(({ built }) => built === undefined)) return true
  const { types, object } = shape.own
  if (/^\d+$/.test(name) && types & ARRAY && shape.keyword('type') !== undefined) return true
  const property = object?.properties.get(name)
  if (property !== undefined) return property.location?.value !== false
  const byPattern = ['patternProperties', 'additionalPatternProperties', 'additionalProperties']
  return object?.required.includes(name) || byPattern.some((keyword) => isObject(shape.keyword(keyword)))
}

function isClosed(shape: Shape): boolean {
  return shape.keyword('additionalProperties') === false || shape.keyword('unevaluatedProperties') === false
}
