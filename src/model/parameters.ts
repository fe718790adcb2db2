import type { AttachedLink } from '../links/attached-link.js'
import { bindingsOf } from '../links/bindings.js'
import { needsValue } from '../links/fill-template.js'
import { inputName, isPaging, type LinkDescription, pointerPaths } from '../links/link-description.js'
import { forbids } from '../links/link-input.js'
import { isPointerVariable } from '../links/pointer-variables.js'
import { SELF } from '../links/template/early-syntax.js'
import type { Variable } from '../links/template/expression.js'
import { Operation } from './operation.js'
import { type MemberShape, type Shape, shapeOfLinkSchema } from './shape.js'

/** Whether the instance has a value for a variable. */
type Supply = 'always' | 'maybe' | 'never'

/** A name that an operation takes input for. */
export interface Parameter {
  readonly name: string
  /** Undefined for a parameter that is added to the query. */
  readonly variable: Variable | undefined
  /** What the input schema says of it. */
  readonly shape: Shape | undefined
  readonly isRequired: boolean
  /** The instance has, or may have, a value for it, which input would replace. */
  readonly hasValue: boolean
}

/** These links are about the instance, so their variables are its own even where its schema omits them. */
const FILLED_BY_INSTANCE = ['self', 'full', 'item', 'describedby']

/** What a link of a document takes. */
export function parametersOfLink(link: AttachedLink): Parameter[] {
  const variables = [...bindingsOf(link).values()].map(({ variable, value }) => {
    const isGiven = value !== undefined
    return [variable, isGiven ? 'always' : 'never'] as const
  })
  return parameters(new Operation(link.description), variables, link.context.hasInstance)
}

/** What an operation takes on any instance of `holder`; or without an instance, from `fromSchema`. */
export function parametersOn(operation: Operation, holder: Shape, hasInstance: boolean): Parameter[] {
  const { link } = operation
  const bases = link.dialect.baseFilledAt
    ? holder.conjuncts.flatMap(({ ownLinks }) => ownLinks.base ?? [])
    : []
  const all = [link.href, ...bases].flatMap((template) => template.variables)
  const variables = all
    .filter((variable) => variable === all.find((each) => inputName(each) === inputName(variable)))
    .map((variable) => [variable, hasInstance ? supplyOf(link, holder, variable) : 'never'] as const)
  return parameters(operation, variables, hasInstance)
}

/** The schema of an operation's input, if it has one that is loaded and sound. */
export function inputShapeOf({ inputSchema }: Operation): Shape | undefined {
  return shapeOfLinkSchema(inputSchema)
}

/** Whether input may fill a variable that no input schema declares, as up to draft-04. */
export function takesUndeclaredVariables(link: LinkDescription): boolean {
  return link.dialect.inputFillsGaps
}

/** Whether input beside the variables is sent as the query, as up to draft-04. */
export function takesQuery(operation: Operation): boolean {
  return operation.link.dialect.inputFillsGaps && operation.inputSchema !== undefined
}

/** Whether it takes a query with names that its schema does not list. One that lists any must say so. */
export function takesUnlistedQuery(operation: Operation): boolean {
  const shape = takesQuery(operation) ? inputShapeOf(operation) : undefined
  const isBeyond = ({ key, shape: member }: MemberShape): boolean =>
    key === undefined ? member.types !== 0 : !shape?.properties.has(key)
  return shape !== undefined && (shape.members.length === 0 || shape.members.some(isBeyond))
}

function parameters(
  operation: Operation,
  variables: readonly (readonly [Variable, Supply])[],
  hasInstance: boolean,
): Parameter[] {
  const { link } = operation
  const schema = operation.inputSchema?.usable()
  const input = inputShapeOf(operation)
  const isOpen = (variable: Variable, supply: Supply): boolean => {
    // A parameter that the query has already may be replaced.
    if (link.dialect.inputFillsGaps) return supply !== 'always' || (schema !== undefined && !variable.inPath)
    return schema ? !forbids(schema, inputName(variable)) : !hasInstance || link.presets !== undefined
  }
  // In a query, a required parameter with a default is the server's to fill in.
  const isDemanded = (name: string): boolean =>
    input?.required.has(name) === true &&
    !(takesQuery(operation) && input.properties.get(name)?.keywords('default').length)
  const ofVariables = variables.flatMap(([variable, supply]) => {
    const name = inputName(variable)
    const isRequired = supply === 'never' && (needsValue(link, variable, hasInstance) || isDemanded(name))
    const shape = input?.properties.get(name)
    return isOpen(variable, supply) ? { name, variable, shape, isRequired, hasValue: supply !== 'never' } : []
  })
  const listed =
    input && takesQuery(operation) ? new Set([...input.properties.keys(), ...input.required]) : []
  const ofQuery = [...listed]
    .filter((name) => !variables.some(([variable]) => inputName(variable) === name))
    .map((name) => ({
      name,
      variable: undefined,
      shape: input?.properties.get(name),
      isRequired: isDemanded(name),
      hasValue: false,
    }))
  return [...ofVariables, ...ofQuery]
}

function supplyOf(link: LinkDescription, holder: Shape, variable: Variable): Supply {
  if (link.presets !== undefined) return 'never'
  if (variable.written === SELF) return 'always'
  if (link.pointers?.has(variable.name)) return 'maybe'
  if (isPointerVariable(variable.name))
    return pointerPaths(link, variable.name).length > 0 ? 'maybe' : 'never'
  const name = inputName(variable)
  if (holder.required.has(name)) return 'always'
  const isDeclared = holder.members.some(({ key }) => key === name)
  return isDeclared || isPaging(link) || FILLED_BY_INSTANCE.includes(link.relKey) ? 'maybe' : 'never'
}
