import { percentDecode } from '../json/pointer.js'
import {
  encodeReserved,
  type Operator,
  type TemplatePart,
  type Variable,
} from '../links/template/expression.js'
import { nestFields, SeparatedText } from './text-values.js'

/** The text that each variable has in a URL, as `valueOfText` takes it. One without a value is left out. */
export type VariableTexts = ReadonlyMap<Variable, unknown>

/** Templates such as `{a}{b}{c}` can split a text in very many ways. */
const MOST_STEPS = 20_000
/** A cut before one of these would be inside an escape, or inside a character of several bytes. */
const INSIDE_CHARACTER = /(?<=%[\da-f]?)|(?=%[89ab])/iy

/**
 * Every way in which parts of a URI Template can have expanded to a text, those with fewer gaps first.
 * A gap is a variable that is empty or has no value.
 */
export function* matchParts(
  parts: readonly TemplatePart[],
  text: string,
  allowsGaps: boolean,
): Generator<VariableTexts> {
  const found = new Map<Variable, unknown>()
  let steps = 0

  /** `index` is that of a variable in the part; `isFirst`, that none before it in the part has a value. */
  function* from(partIndex: number, index: number, isFirst: boolean, at: number): Generator<VariableTexts> {
    const part = parts[partIndex]
    if (++steps > MOST_STEPS) return
    if (typeof part !== 'object') {
      if (part === undefined && at === text.length) yield new Map(found)
      if (part !== undefined && text.startsWith(part, at))
        yield* from(partIndex + 1, 0, true, at + part.length)
      return
    }
    const { operator, variables } = part
    const variable = variables[index]
    if (variable === undefined) return yield* from(partIndex + 1, 0, true, at)
    const delimiter = isFirst ? operator.first : operator.separator
    const start = at + delimiter.length
    const next = index + 1 < variables.length ? part : parts[partIndex + 1]
    const ends = text.startsWith(delimiter, at)
      ? endsOf(text, start, limitOf(text, start, variable, operator), next)
      : []
    for (const end of allowsGaps && text.startsWith(delimiter, at) ? [...ends, start] : ends) {
      const value = textOf(text.slice(start, end), variable, operator)
      if (value === undefined) continue
      found.set(variable, value)
      yield* from(partIndex, index + 1, false, end)
      found.delete(variable)
    }
    if (allowsGaps) yield* from(partIndex, index + 1, isFirst, at)
  }
  yield* from(0, 0, true, 0)
}

/** How far a value can reach. Only a reserved one, or the segments of an exploded one, can have a slash. */
function limitOf(
  text: string,
  start: number,
  { explode }: Variable,
  { reserved, separator }: Operator,
): number {
  if (reserved || (explode && separator === '/')) return text.length
  const length = text.slice(start).search(separator === ';' && !explode ? /[/;]/ : /\//)
  return length < 0 ? text.length : start + length
}

/** Where a value that is not empty can end, shortest first. */
function endsOf(text: string, start: number, limit: number, next: TemplatePart | undefined): number[] {
  if (next === undefined) return limit > start ? [limit] : []
  const ends: number[] = []
  for (let end = start + 1; end <= limit; end++) {
    INSIDE_CHARACTER.lastIndex = end
    if (typeof next === 'string' ? text.startsWith(next, end) : !INSIDE_CHARACTER.test(text)) ends.push(end)
  }
  return ends
}

/** Undoes the expansion of one variable. Undefined if that cannot have given this text. */
function textOf(raw: string, { name, explode }: Variable, operator: Operator): unknown {
  const { named, separator, reserved } = operator
  if (!named && !explode) return separated(raw, ',', reserved)
  const pieces = raw.split(separator)
  const isPairs = named || (!reserved && pieces.every((piece) => piece.includes('=')))
  if (!isPairs) return separated(raw, separator, reserved)
  const pairs = pieces.map((piece) => splitPair(piece))
  if (raw === '') return undefined
  if (!explode)
    return pairs.every(([key]) => key === name) ? separated(pairs[0]?.[1] ?? '', ',', false) : undefined
  const fields = nestFields(
    pairs.map(([key, value]) => [key, percentDecode(value)]),
    { has: () => true },
  )
  return named && pairs.every(([key]) => key === name) ? fields[name] : fields
}

/** The decoded name and the raw value of `name=value`. */
export function splitPair(piece: string): [name: string, rawValue: string] {
  const equals = piece.includes('=') ? piece.indexOf('=') : piece.length
  return [percentDecode(piece.slice(0, equals)), piece.slice(equals + 1)]
}

export function separated(raw: string, separator: string, isReserved: boolean): string | SeparatedText {
  // A reserved expansion keeps escapes such as %2F as they were given.
  const decode = (piece: string): string => {
    const decoded = percentDecode(piece)
    return isReserved && encodeReserved(decoded) !== piece ? piece : decoded
  }
  if (!raw.includes(separator)) return decode(raw)
  return new SeparatedText(raw.split(separator).map(decode), separator, isReserved || separator === '.')
}
