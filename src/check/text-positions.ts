import type { ParsedText } from '../json/parse-document.js'
import { endOfString } from '../json/parse-exactly.js'
import type { YamlMember } from '../json/parse-yaml.js'
import { escapeToken, parsePointer } from '../json/pointer.js'

export interface Position {
  readonly line: number
  readonly column: number
}

interface EnclosingValue {
  readonly pointer: string
  /** In an array, the index of the next item. In an object, undefined. */
  index: number | undefined
}

/** Where each member of a valid JSON text starts: a property at its name, an item at its value. */
function* positionsIn(text: string): Generator<[pointer: string, position: Position]> {
  const tokens = /\r\n?|\n|[{}[\],"]|[^\s{}[\],":]+/g
  const open: EnclosingValue[] = []
  let [line, lineStart, pointer, startsMember] = [1, 0, '', true]
  for (let match = tokens.exec(text); match !== null; match = tokens.exec(text)) {
    const { 0: token, index: start } = match
    if (token === '"') tokens.lastIndex = endOfString(text, start) + 1
    if (token[0] === '\r' || token === '\n') [line, lineStart] = [line + 1, tokens.lastIndex]
    else if (token === '}' || token === ']') open.pop()
    else if (token === ',') startsMember = true
    else {
      if (startsMember) {
        const parent = open.at(-1)
        if (parent !== undefined) {
          const key =
            parent.index === undefined ? JSON.parse(text.slice(start, tokens.lastIndex)) : parent.index++
          pointer = `${parent.pointer}/${escapeToken(key)}`
        }
        yield [pointer, { line, column: start - lineStart + 1 }]
      }
      startsMember = token === '{' || token === '['
      if (startsMember) open.push({ pointer, index: token === '[' ? 0 : undefined })
    }
  }
}

/** The position of each pointer; for one that leads to nothing, that of the nearest place above. */
export function locateAll(
  { text, outline }: ParsedText,
  pointers: readonly string[],
): (Position | undefined)[] {
  if (pointers.length === 0) return []
  if (outline !== undefined)
    return pointers.map((pointer) => offsetOf(pointer, outline.root)).map(positionFinder(text))
  const wanted = new Set(pointers.flatMap(withAncestors))
  const found = new Map<string, Position>()
  for (const [pointer, position] of positionsIn(text)) if (wanted.has(pointer)) found.set(pointer, position)
  return pointers.map((pointer) =>
    found.get(withAncestors(pointer).findLast((each) => found.has(each)) ?? ''),
  )
}

/** The properties that are written more than once in their object, each with where it was before. */
export function repeatedKeys({ text, outline }: ParsedText): Map<string, Position> {
  if (outline !== undefined) {
    const positionAt = positionFinder(text)
    return new Map([...outline.repeated].map(([pointer, offset]) => [pointer, positionAt(offset)]))
  }
  const seen = new Map<string, Position>()
  const repeated = new Map<string, Position>()
  for (const [pointer, position] of positionsIn(text)) {
    const earlier = seen.get(pointer)
    // The members of a repeated object repeat with it.
    if (earlier && !withAncestors(pointer).some((each) => repeated.has(each))) repeated.set(pointer, earlier)
    seen.set(pointer, position)
  }
  return repeated
}

/** Through an alias or a merge key, a pointer leads to where the anchor has the member. */
function offsetOf(pointer: string, root: YamlMember): number {
  let found = root
  for (const key of parsePointer(pointer) ?? []) {
    const next = found.node.properties?.get(key) ?? found.node.items?.[Number(key)]
    if (next === undefined) break
    found = next
  }
  return found.offset
}

function positionFinder(text: string): (offset: number) => Position {
  const starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)]
  return (offset) => {
    let [low, high] = [0, starts.length]
    while (high - low > 1) {
      const middle = (low + high) >> 1
      if ((starts[middle] ?? 0) <= offset) low = middle
      else high = middle
    }
    return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 }
  }
}

function withAncestors(pointer: string): string[] {
  return [...pointer.matchAll(/\/|$/g)].map(({ index }) => pointer.slice(0, index))
}
