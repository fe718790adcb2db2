import { isObject, isString } from '../../json/value.js'
import type { LinkDescription } from '../../links/link-description.js'
import { addressVariableOf, isAboutOwner, linkVariable, pathsOf } from '../../model/link-variable.js'
import { Operation } from '../../model/operation.js'
import { parametersOn } from '../../model/parameters.js'
import { Shape } from '../../model/shape.js'
import { NULL } from '../../validator/json-types.js'
import { fake, rotated } from './scalars.js'

/** The shape with one branch taken of each of its choices and conditions. Each attempt takes others. */
export function choose(shape: Shape, attempt: number, offset: number): Shape {
  let chosen = shape
  const decided = new Set<unknown>()
  let rest = attempt
  const take = (options: readonly (readonly Shape[])[]): void => {
    chosen = Shape.all([chosen, ...(options[rest % options.length] ?? [])])
    rest = Math.floor(rest / options.length)
  }
  for (;;) {
    const branches = chosen.choices.find(
      (each) => each.keyword !== 'if' && !decided.has(each.branches),
    )?.branches
    const condition = chosen.conjuncts.find((node) => node.keyword('if') !== undefined && !decided.has(node))
    if (branches !== undefined) {
      decided.add(branches)
      const isNull = (branch: Shape): boolean => branch.types === NULL
      const valued = branches.filter((branch) => !isNull(branch))
      // Records vary in their kind; for anything else the first branch is the usual one.
      const varies = valued.every((branch) => branch.isObject)
      take([...rotated(valued, varies ? offset : 0), ...branches.filter(isNull)].map((branch) => [branch]))
    } else if (condition !== undefined) {
      decided.add(condition)
      const parts = (...names: string[]): Shape[] =>
        names.flatMap((name) => condition.subschemas(name).slice(0, 1))
      take([parts('if', 'then'), parts('else')])
    } else return chosen
  }
}

/** All that applies to one property of an object, declared or not. */
export function memberShape(shape: Shape, name: string): Shape {
  const dependent = ['dependencies', 'dependentSchemas'].flatMap((keyword) =>
    [...shape.properties.keys()].flatMap((trigger) => shape.subschemas(keyword, trigger, 'properties', name)),
  )
  return Shape.all([shape.member(name), ...dependent])
}

/** The properties that an object's links lead nowhere without, since input cannot stand in for them. */
export function linkedNames(shape: Shape, isEmbedded = false): Set<string> {
  // A stub that could fill its own `self` link would count as the thing itself.
  const isStub = isEmbedded && shape.links.some(({ relKey }) => relKey === 'full')
  const takesNoInput = (link: LinkDescription): boolean =>
    link.inputSchema === undefined &&
    parametersOn(new Operation(link), shape, true).length === 0 &&
    addressVariableOf(link) === undefined
  const paths = shape.links
    .filter((link) => (isStub ? link.relKey === 'full' : isAboutOwner(link) || takesNoInput(link)))
    .flatMap((link) =>
      link.href.variables
        .filter(({ inPath }) => inPath || link.relKey === 'full')
        .map((variable) => pathsOf(linkVariable(variable, link))[0]),
    )
  return new Set(paths.map((path) => path?.[0]).filter(isString))
}

/** Further names for an object: those that others depend on, those of a map, and enough for `minProperties`. */
export function spareNames(shape: Shape, present: ReadonlySet<string>, isSparse: boolean): string[] {
  const needed = [...shape.keywords('dependencies'), ...shape.keywords('dependentRequired')]
    .filter(isObject)
    .flatMap((map) => Object.entries(map).flatMap(([name, names]) => (present.has(name) ? names : [])))
    .filter((name) => typeof name === 'string')
  const patterns = [...shape.keywords('patternProperties').filter(isObject).flatMap(Object.keys)]
  const naming = Shape.all(shape.subschemas('propertyNames'))
  const isMap =
    shape.properties.size === 0 &&
    (patterns.length > 0 || shape.keywords('additionalProperties').some(isObject))
  const count = Math.max(isMap && !isSparse ? 1 : 0, ...shape.numbers('minProperties')) - present.size
  if (count <= 0) return needed
  const [pattern] = [...patterns, ...naming.keywords('pattern')]
  const madeUp = Array.from({ length: count * 4 }, (_, index) =>
    pattern === undefined ? `key${index + 1}` : fake({ pattern }, index),
  )
  const names = [...shape.properties.keys(), ...naming.keywords('enum').flat(), ...madeUp]
    .filter((name) => typeof name === 'string')
    .filter((name) => name !== '' && !present.has(name) && naming.accepts(name))
  return [...needed, ...[...new Set(names)].slice(0, count)]
}
