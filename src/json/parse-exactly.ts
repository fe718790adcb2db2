import { type ParseOptions, syntaxError, tooDeep } from './parse-errors.js'
import { setMember } from './value.js'

/** Making a `bigint` takes more than linear time, so a longer one could stall the process. */
export const MAX_DIGITS = 10_000
const LITERALS = [true, false, null]

interface OpenContainer {
  readonly container: unknown[] | Record<string, unknown>
  key: string
}

/**
 * The slow, careful counterpart of `JSON.parse`: it keeps big integers, stops at the depth limit and
 * knows where a fault is. It does not recurse, so no limit that a caller sets overflows the stack.
 */
export function parseExactly(text: string, options: ParseOptions): unknown {
  const reader = new Reader(text, options.source)
  const open: OpenContainer[] = []
  for (;;) {
    let value: unknown
    const container = openContainer(reader)
    if (container === undefined) {
      value = reader.scalar()
    } else {
      if (open.length >= options.maxDepth) throw tooDeep(options)
      if (!reader.take(closerOf(container))) {
        open.push({ container, key: Array.isArray(container) ? '' : reader.key() })
        continue
      }
      value = container
    }

    // Give the value to its parent, and close every container that ends here.
    for (let parent = open.at(-1); ; parent = open.at(-1)) {
      if (parent === undefined) {
        reader.end()
        return value
      }
      if (Array.isArray(parent.container)) parent.container.push(value)
      else setMember(parent.container, parent.key, value)
      if (reader.take(',')) {
        if (!Array.isArray(parent.container)) parent.key = reader.key()
        break
      }
      const closer = closerOf(parent.container)
      if (!reader.take(closer)) reader.fail(`"," or "${closer}"`)
      value = parent.container
      open.pop()
    }
  }
}

/** The index of the quote that closes the string opened at `start`, or the text's length. */
export function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let backslashes = 0
    while (text[end - backslashes - 1] === '\\') backslashes++
    if (backslashes % 2 === 0) return end
  }
  return text.length
}

function openContainer(reader: Reader): OpenContainer['container'] | undefined {
  if (reader.take('[')) return []
  return reader.take('{') ? {} : undefined
}

function closerOf(container: object): string {
  return Array.isArray(container) ? ']' : '}'
}

class Reader {
  readonly #text: string
  readonly #source: string
  readonly #number = /(-?(?:0|[1-9]\d*))(\.\d*)?([eE][+-]?\d*)?|-/y
  #index = 0

  constructor(text: string, source: string) {
    this.#text = text
    this.#source = source
  }

  take(character: string): boolean {
    if (this.#peek() !== character) return false
    this.#index++
    return true
  }

  key(): string {
    if (this.#peek() !== '"') this.fail('a property name in double quotes')
    const key = this.#string()
    if (!this.take(':')) this.fail('":"')
    return key
  }

  scalar(): unknown {
    if (this.#peek() === '"') return this.#string()
    this.#number.lastIndex = this.#index
    const match = this.#number.exec(this.#text)
    if (match === null) return this.#literal()
    const [digits, whole = '', fraction = '', exponent] = match
    const number = Number(digits)
    const isBig = exponent === undefined && !/[1-9]/.test(fraction) && !Number.isSafeInteger(number)
    if (isBig && whole.length > MAX_DIGITS) this.fail(`an integer of at most ${MAX_DIGITS} digits`)
    this.#index += digits.length
    if (Number.isNaN(number) || fraction === '.') this.fail('a digit')
    return isBig ? BigInt(whole) : number
  }

  end(): void {
    if (this.#peek() !== undefined) this.fail('the end of the text')
  }

  fail(expected: string, index = this.#index): never {
    throw syntaxError(this.#text, index, expected, this.#source)
  }

  #peek(): string | undefined {
    let next = this.#text[this.#index]
    while (next === ' ' || next === '\n' || next === '\r' || next === '\t') next = this.#text[++this.#index]
    return next
  }

  #literal(): unknown {
    const rest = this.#text.slice(this.#index, this.#index + 5)
    for (const literal of LITERALS) {
      const word = String(literal)
      if (rest.startsWith(word)) {
        this.#index += word.length
        return literal
      }
      if (rest !== '' && word.startsWith(rest)) this.fail(`the rest of "${word}"`, this.#text.length)
    }
    return this.fail('a value')
  }

  #string(): string {
    const start = this.#index
    this.#index = endOfString(this.#text, start) + 1
    const quoted = this.#text.slice(start, this.#index)
    try {
      return JSON.parse(quoted)
    } catch {
      // Valid escapes are matched only to step over them; the last two alternatives are faults.
      for (const match of quoted.matchAll(
        /\\(?:["\\/bfnrt]|u[\da-fA-F]{4}|(?:u[\da-fA-F]*)?$)|(\\)|([^ -\uffff])/g,
      )) {
        if (match[1]) this.fail('an escape such as \\n or \\\\', start + match.index + 1)
        if (match[2]) this.fail('a closing quote or an escape', start + match.index)
      }
      return this.fail('a closing quote', this.#text.length)
    }
  }
}
