import { setMember } from '../json/value.js'

/** Reads the parts that structured headers share (RFC 9110, section 5.6), in linear time. */
export class HeaderReader {
  readonly #text: string
  #index = 0

  constructor(text: string) {
    this.#text = text
  }

  get isDone(): boolean {
    return this.#index >= this.#text.length
  }

  /** Steps over white space, and then over `character` if that is next. */
  take(character: string): boolean {
    while (this.#text[this.#index] === ' ' || this.#text[this.#index] === '\t') this.#index++
    if (this.#text[this.#index] !== character) return false
    this.#index++
    return true
  }

  /** The trimmed text up to the next of the characters in `stops`. */
  until(stops: string): string {
    const start = this.#index
    while (!this.isDone && !stops.includes(this.#text.charAt(this.#index))) this.#index++
    return this.#text.slice(start, this.#index).trim()
  }

  /** A `name`, `name=value` or `name="value"`, with the name in lower case. */
  pair(stops: string): [name: string, value: string] {
    const name = this.until(`=${stops}`).toLowerCase()
    if (!this.take('=')) return [name, '']
    if (!this.take('"')) return [name, this.until(stops)]
    let value = ''
    for (; !this.isDone && this.#text[this.#index] !== '"'; this.#index++) {
      if (this.#text[this.#index] === '\\') this.#index++
      value += this.#text.charAt(this.#index)
    }
    this.until(stops)
    return [name, value]
  }

  /** A run of `; name=value`. Of a repeated name, the first counts. */
  parameters(): Record<string, string> {
    const parameters: Record<string, string> = {}
    while (this.take(';')) {
      const [name, value] = this.pair(';,')
      if (name !== '' && !Object.hasOwn(parameters, name)) setMember(parameters, name, value)
    }
    return parameters
  }
}
