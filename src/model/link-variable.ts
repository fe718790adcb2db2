import { inputName, isPaging, type LinkDescription } from '../links/link-description.js'
import { isPointerVariable, pathsOfVariable, schemaOfVariable } from '../links/pointer-variables.js'
import { SELF } from '../links/template/early-syntax.js'
import type { Variable } from '../links/template/expression.js'
import { type Shape, shapeOf } from './shape.js'

/** Keys that lead into a value. */
export type Path = readonly string[]

/** A variable of a link, in a URL. */
export interface LinkVariable {
  readonly name: string
  readonly variable: Variable
  readonly link: LinkDescription
}

export function linkVariable(variable: Variable, link: LinkDescription): LinkVariable {
  return { name: inputName(variable), variable, link }
}

/** The schema that has a link. */
export function ownerOf({ definedIn }: LinkDescription): Shape | undefined {
  return definedIn && shapeOf(definedIn.owner)
}

/** Where an instance of `holder`, by default the schema that has the link, may have the value of a variable, best first. */
export function pathsOf({ variable, link }: LinkVariable, holder = ownerOf(link)): Path[] {
  const pointer = link.pointers?.get(variable.name)
  if (pointer !== undefined) return pointer.keys === undefined || pointer.up ? [] : [pointer.keys]
  if (variable.written === SELF) return [[]]
  if (!isPointerVariable(variable.name) || link.definedIn === undefined) return [[variable.name]]
  const [node] = holder?.nodes ?? []
  return node ? pathsOfVariable(variable.name, link.definedIn.location, node, node.compiler.resolver()) : []
}

/** The names of a pointer variable's alternatives, but for "id": `name` for an identity that is an app's id or name. */
export function alternativeNamesOf({ variable, link }: LinkVariable): string[] {
  if (!isPointerVariable(variable.name) || link.definedIn === undefined) return []
  const named = schemaOfVariable(variable.name, link.definedIn.location)
  const resolver = link.definedIn.owner.compiler.resolver()
  const locations = named
    ? [named, ...['anyOf', 'oneOf'].flatMap((keyword) => named.child(keyword).members)]
    : []
  return locations
    .flatMap((location) => resolver.chain(location).at(-1)?.key ?? [])
    .filter((name) => name !== 'id')
}

/** The variable that holds a link's whole target, as in `{+href}` or `{+url}{?page}`. */
export function addressVariableOf(link: LinkDescription): LinkVariable | undefined {
  const [first] = link.href.parts
  const [variable, ...others] = link.href.variables
  const isAlone =
    link.href.parts.every((part) => typeof part !== 'string') && others.every((each) => !each.inPath)
  if (!isAlone || variable === undefined || typeof first !== 'object') return undefined
  const { symbol } = first.operator
  const isReference =
    link.dialect.soleVariableIsReference || isPaging(link) || /ur[il]|href|link/i.test(variable.name)
  return symbol === '+' || (symbol === '' && isReference) ? linkVariable(variable, link) : undefined
}

/** Whether the link leads to the thing that it is attached to. */
export function leadsToOwner({ relKey }: LinkDescription): boolean {
  return relKey === 'self' || relKey === 'full' || relKey === 'item'
}
