import { isObject, isString } from '../../json/value.js'
import type { LinkDescription } from '../../links/link-description.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { NULL } from '../../validator/json-types.js'
import { addressSlotOf, isAboutOwner, pathsOf, slotOf } from '../routes/variables.js'
import { type Outline, outlineOf } from '../schemas/outline.js'
import { fake, rotated } from './scalars.js'

/** The outline with one branch taken of each of its choices and conditions. Each attempt takes others. */
export function choose(outline: Outline, attempt: number, offset: number): Outline {
  let chosen = outline
  const decided = new Set<unknown>()
  let rest = attempt
  const take = (options: readonly (readonly SchemaNode[])[]): void => {
    chosen = outlineOf(...chosen.roots, ...(options[rest % options.length] ?? []))
    rest = Math.floor(rest / options.length)
  }
  for (;;) {
    const branches = chosen.choices.find((each) => !decided.has(each))
    const condition = chosen.nodes.find((node) => node.keyword('if') !== undefined && !decided.has(node))
    if (branches !== undefined) {
      decided.add(branches)
      const isNull = (branch: SchemaNode): boolean => outlineOf(branch).types === NULL
      const valued = branches.filter((branch) => !isNull(branch))
      // Records vary in their kind; for anything else the first branch is the usual one.
      const varies = valued.every((branch) => outlineOf(branch).isObject)
      take([...rotated(valued, varies ? offset : 0), ...branches.filter(isNull)].map((branch) => [branch]))
    } else if (condition !== undefined) {
      decided.add(condition)
      const parts = (...names: string[]): SchemaNode[] =>
        names.flatMap((name) => condition.subschema(name) ?? [])
      take([parts('if', 'then'), parts('else')])
    } else return chosen
  }
}

/** All that applies to one property of an object, declared or not. */
export function memberOutline(outline: Outline, name: string): Outline {
  const applied: SchemaNode[] = []
  const ignore = (): void => {}
  const walk = {
    knownValid: false,
    explains: false,
    apply: ignore,
    fail: ignore,
    lack: ignore,
    unmatched: ignore,
    descend: (node: SchemaNode): void => void applied.push(node),
  }
  for (const rule of outline.rules) if (rule.properties !== undefined) rule.walk?.({ [name]: null }, walk)
  const dependent = ['dependencies', 'dependentSchemas'].flatMap((keyword) =>
    [...outline.properties.keys()].flatMap((trigger) =>
      outline.subschemas(keyword, trigger, 'properties', name),
    ),
  )
  return outlineOf(...applied, ...dependent)
}

/** The properties that an object's links lead nowhere without, since input cannot stand in for them. */
export function linkedNames(outline: Outline, isEmbedded = false): Set<string> {
  // A stub that could fill its own `self` link would count as the thing itself.
  const isStub = isEmbedded && outline.links.some(({ relKey }) => relKey === 'full')
  const takesNoInput = (link: LinkDescription): boolean =>
    !link.dialect.inputFillsGaps && link.inputSchema === undefined && addressSlotOf(link) === undefined
  const paths = outline.links
    .filter((link) => (isStub ? link.relKey === 'full' : isAboutOwner(link) || takesNoInput(link)))
    .flatMap((link) =>
      link.href.variables
        .filter(({ inPath }) => inPath || link.relKey === 'full')
        .map((variable) => link.definedIn && pathsOf(slotOf(variable, link), link.definedIn.owner)[0]),
    )
  return new Set(paths.map((path) => path?.[0]).filter(isString))
}

/** Further names for an object: those that others depend on, those of a map, and enough for `minProperties`. */
export function spareNames(outline: Outline, present: ReadonlySet<string>, isSparse: boolean): string[] {
  const needed = [...outline.values('dependencies'), ...outline.values('dependentRequired')]
    .filter(isObject)
    .flatMap((map) => Object.entries(map).flatMap(([name, names]) => (present.has(name) ? names : [])))
    .filter((name) => typeof name === 'string')
  const patterns = [...outline.values('patternProperties').filter(isObject).flatMap(Object.keys)]
  const naming = outlineOf(...outline.subschemas('propertyNames'))
  const isMap =
    outline.properties.size === 0 &&
    (patterns.length > 0 || outline.values('additionalProperties').some(isObject))
  const count = Math.max(isMap && !isSparse ? 1 : 0, ...outline.numbers('minProperties')) - present.size
  if (count <= 0) return needed
  const [pattern] = [...patterns, ...naming.values('pattern')]
  const madeUp = Array.from({ length: count * 4 }, (_, index) =>
    pattern === undefined ? `key${index + 1}` : fake({ pattern }, index),
  )
  const names = [...outline.properties.keys(), ...naming.values('enum').flat(), ...madeUp]
    .filter((name) => typeof name === 'string')
    .filter((name) => name !== '' && !present.has(name) && naming.accepts(name))
  return [...needed, ...[...new Set(names)].slice(0, count)]
}
