import { isObject, isString, member } from '../../json/value.js'
import { Shape } from '../../model/shape.js'
import { withBranches } from './branches.js'
import { textsMatching } from './pattern-texts.js'
import { textRulesOf } from './scalars.js'

/** The properties that an object is to have. */
interface ObjectPlan {
  /** With the dependent schemas that the properties bring. */
  readonly shape: Shape
  readonly names: ReadonlySet<string>
  /** Those of them that cannot be left out. */
  readonly needed: ReadonlySet<string>
}

/**
 * The first three attempts have every optional property, and later ones leave most out, in case they exclude each other.
 * `linked` are the properties that the object's links need. From attempt 6 on, those that it does not declare go too.
 */
export function planObject(
  shape: Shape,
  linked: ReadonlySet<string>,
  isMinimal: boolean,
  attempt: number,
): ObjectPlan {
  const isWanted = (name: string, index: number): boolean =>
    name !== '$schema' &&
    !isMinimal &&
    !shape.marks(name, 'writeOnly') &&
    (attempt < 3 || (index + attempt / 2) % 3 === 0)
  const declared = [...shape.properties.keys()].filter(
    (name, index) => shape.required.has(name) || linked.has(name) || isWanted(name, index),
  )
  const all = new Set([...declared, ...shape.required, ...(attempt < 6 ? linked : [])])
  const extra = extraNames(shape, all, isMinimal)
  let room = Math.min(...shape.numbers('maxProperties')) - shape.required.size
  const names = new Set([...all, ...extra].filter((name) => shape.required.has(name) || room-- > 0))
  const needed = new Set([...shape.required, ...dependentNames(shape, names)])
  for (const name of needed) names.add(name)
  if (names.size <= Math.max(...shape.numbers('minProperties'))) for (const name of names) needed.add(name)
  const dependent = dependentSchemas(shape, names)
  if (dependent.length === 0) return { shape, names, needed }
  return planObject(
    Shape.all([shape, withBranches(Shape.all(dependent), attempt, 0)]),
    linked,
    isMinimal,
    attempt,
  )
}

/** The dependent schemas that these properties bring with them, other than those that the shape has already. */
function dependentSchemas(shape: Shape, names: ReadonlySet<string>): Shape[] {
  const keywords = ['dependencies', 'dependentSchemas'].filter((each) => shape.keywords(each).length > 0)
  return keywords
    .flatMap((keyword) => [...names].flatMap((name) => shape.subschemas(keyword, name)))
    .filter((each) => !shape.conjuncts.includes(each))
}

/** The properties that must be there because these are, directly or through each other. */
function dependentNames(shape: Shape, names: ReadonlySet<string>): Set<string> {
  const maps = [...shape.keywords('dependencies'), ...shape.keywords('dependentRequired')]
  const neededBy = (name: string): string[] => maps.flatMap((map) => member(map, name)).filter(isString)
  const needed = new Set([...names].flatMap(neededBy))
  for (const name of needed) for (const other of neededBy(name)) needed.add(other)
  return needed
}

/** Further names for an object: one for a map, and enough for `minProperties`. */
function extraNames(shape: Shape, present: ReadonlySet<string>, isMinimal: boolean): string[] {
  const patterns = shape.keywords('patternProperties').filter(isObject).flatMap(Object.keys)
  const isMap =
    shape.properties.size === 0 &&
    (patterns.length > 0 || shape.keywords('additionalProperties').some(isObject))
  const count = Math.max(isMap && !isMinimal ? 1 : 0, ...shape.numbers('minProperties')) - present.size
  const names = new Set<string>()
  if (count <= 0) return []
  const naming = Shape.all(shape.subschemas('propertyNames'))
  const rules = textRulesOf(naming)
  function* candidates(): Generator<unknown> {
    yield* [...shape.properties.keys(), ...(naming.values ?? [])]
    if (patterns.length === 0) for (let index = 1; index <= count * 4; index++) yield `key${index}`
    for (let seed = 0; seed < count; seed++)
      yield* textsMatching({ ...rules, patterns: [...patterns.slice(0, 1), ...rules.patterns] }, '', seed)
  }
  for (const name of candidates()) {
    if (!isString(name) || name === '' || present.has(name)) continue
    if (naming.accepts(name) && shape.member(name).types !== 0) names.add(name)
    if (names.size === count) break
  }
  return [...names]
}
