import { ParseError } from '../errors.js'
import { parseJson } from '../json/parse.js'
import { isArray, isContainer, isObject, isString, member, setMember } from '../json/value.js'
import { DEFAULT_LIMITS } from '../limits.js'
import { ARRAY, OBJECT, typeOf } from '../validator/json-types.js'
import { Shape } from './shape.js'

// URLs, headers, forms and command lines carry only text. A schema says which value a text stands for.

/** A text with separators in it, such as `a,b` in a URL: a list, an object's names and values, or just that text. */
export class SeparatedText {
  constructor(
    readonly pieces: readonly string[],
    readonly separator: string,
    /** The expansion would not have escaped a separator inside a text, as in `{+path}`, so one is no sign of a list. */
    readonly isLikelyText: boolean,
  ) {}

  toString(): string {
    return this.pieces.join(this.separator)
  }
}

const MOST_VARIANTS = 32
const DEEPEST_NAME = 16

/**
 * The value that texts stand for: a string, a SeparatedText, or an array or object of those. It is the first reading
 * that the shape accepts; or else one of the right type, which makes for the more telling error.
 */
export function valueOfText(shape: Shape, text: unknown): unknown {
  const refused: unknown[] = []
  for (const reading of readingsOf(shape, text)) {
    if (shape.accepts(reading)) return reading
    refused.push(reading)
  }
  const [best = refused[0]] = refused.filter((reading) => typeOf(reading) & shape.types)
  return best
}

/** `valueOfText` for the fields of a form or a query. */
export function valueOfFields(shape: Shape, fields: Iterable<readonly [string, unknown]>): unknown {
  return valueOfText(shape, nestFields(fields, shape.properties))
}

/** Reads `page[offset]` as a nested property, unless that name is `declared`, and a repeated name as a list. */
export function nestFields(
  fields: Iterable<readonly [string, unknown]>,
  declared?: { has(name: string): boolean },
): Record<string, unknown> {
  const root = {}
  for (const [name, text] of fields) {
    const isNested = /^[^[\]]+(?:\[[^[\]]*\])+$/.test(name) && !declared?.has(name)
    const path = isNested ? name.replace(/\[\]$/, '').replaceAll(']', '').split('[', DEEPEST_NAME) : [name]
    const last = path.pop() ?? ''
    const holder = path.reduce<object>((outer, key) => {
      const inner = member(outer, key)
      const object = isObject(inner) && !(inner instanceof SeparatedText) ? inner : {}
      setMember(outer, key, object)
      return object
    }, root)
    const earlier = member(holder, last)
    if (Array.isArray(earlier)) earlier.push(text)
    else setMember(holder, last, earlier === undefined ? text : [earlier, text])
  }
  return root
}

/** The number, boolean, null, array or object that a text spells, if any. A number may have leading zeros. */
export function literalIn(text: string): unknown {
  try {
    return parseJson(text.replace(/^(-?)0+(?=\d)/, '$1'), { source: '', maxDepth: DEFAULT_LIMITS.maxDepth })
  } catch (error) {
    if (error instanceof ParseError) return undefined
    throw error
  }
}

function* readingsOf(shape: Shape, text: unknown): Generator<unknown> {
  if (isString(text)) {
    yield text
    const literal = literalIn(text)
    if (literal !== undefined && !isString(literal) && !isContainer(literal)) yield literal
    yield* containers(shape, [text], pairsIn([text], ',', shape))
    // In a header, and from clients that escape the commas of a list.
    if (text.includes(','))
      yield* containers(shape, text.split(/\s*,\s*/), pairsIn(text.split(','), ',', shape))
    if (text === '') yield* containers(shape, [], {})
    if (isContainer(literal)) yield literal
  } else if (text instanceof SeparatedText) {
    if (text.isLikelyText) yield String(text)
    yield* containers(shape, text.pieces, pairsIn(text.pieces, text.separator, shape))
    yield* readingsOf(shape, String(text))
  } else if (isArray(text)) {
    yield* containers(shape, text, undefined)
    yield text.map(String)
  } else if (isObject(text)) {
    const keys = Object.keys(text)
    const isIndexed = keys.length > 0 && keys.every((key, index) => key === String(index))
    yield* containers(shape, isIndexed ? Object.values(text) : undefined, text)
    if (shape.nodes.length > 0) yield valueOfText(Shape.all([]), text)
  } else yield text
}

/** The texts as an array and as an object, once for each branch of the shape that allows it. */
function* containers(
  shape: Shape,
  items: readonly unknown[] | undefined,
  members: object | undefined,
): Generator<unknown> {
  if ((shape.types & (ARRAY | OBJECT)) === 0) return
  for (const variant of variantsOf(shape)) {
    if (items !== undefined && variant.types & ARRAY) {
      yield items.map((item, index) => valueOfText(variant.member(index), item))
    }
    if (members !== undefined && variant.types & OBJECT) {
      const entries = Object.entries(members).map(([name, text]) => [
        name,
        valueOfText(variant.member(name), text),
      ])
      yield Object.fromEntries(entries)
    }
  }
}

/** The shape with one branch taken of each of its choices. */
function variantsOf(shape: Shape): Shape[] {
  const variants: Shape[] = []
  const take = (variant: Shape, decided: readonly unknown[]): void => {
    const choice = variant.choices.find((each) => !decided.includes(each))
    if (choice === undefined || choice.freeTypes !== 0) variants.push(variant)
    for (const branch of choice?.branches ?? []) {
      if (variants.length < MOST_VARIANTS) take(Shape.all([variant, branch]), [...decided, choice])
    }
  }
  take(shape, [])
  return variants
}

/** An object as a URI Template writes it: `a=1,b=2` if it is exploded, and otherwise `a,1,b,2`. */
function pairsIn(pieces: readonly string[], separator: string, { properties }: Shape): object | undefined {
  const isExploded = pieces[0]?.includes('=')
  // A value may have a separator in it that was not escaped, and then runs on until a piece that is a name.
  const isName = (piece: string): boolean =>
    isExploded ? piece.includes('=') : !properties.has(pieces[0] ?? '') || properties.has(piece)
  const pairs: { name: string; value: string[] }[] = []
  for (const piece of pieces) {
    const last = pairs.at(-1)
    if (last !== undefined && (last.value.length === 0 || !isName(piece))) last.value.push(piece)
    else if (isExploded) pairs.push({ name: piece.replace(/=.*/s, ''), value: [piece.replace(/.*?=/s, '')] })
    else pairs.push({ name: piece, value: [] })
  }
  if (pairs.at(-1)?.value.length === 0) return undefined
  return Object.fromEntries(pairs.map(({ name, value }) => [name, value.join(separator)]))
}
