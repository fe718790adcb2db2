import { ParseError } from '../errors.js'
import { decodeText } from '../json/decode.js'
import { parseJson } from '../json/parse.js'
import { parseDocument } from '../json/parse-document.js'
import { preview } from '../json/preview.js'
import { isKnownCoding, parseNames } from './header-map.js'
import { parseMediaType } from './media-type.js'

/** A response's content, which is parsed at most once however often the cache serves it. */
export class Body<Memo = unknown> {
  /** Decompressed. */
  readonly bytes: Uint8Array
  /** Whatever the layer above has worked out from this body and wants back with it. */
  memo: Memo | undefined
  readonly #url: string
  readonly #contentType: string | undefined
  readonly #maxDepth: number
  readonly #contentEncoding: string | undefined
  #state: 'unread' | 'parsed' | 'broken' = 'unread'
  #value: unknown

  constructor(
    bytes: Uint8Array,
    url: string,
    contentType: string | undefined,
    maxDepth: number,
    contentEncoding?: string,
  ) {
    this.#contentEncoding = contentEncoding
    this.bytes = bytes
    this.#url = url
    this.#contentType = contentType
    this.#maxDepth = maxDepth
  }

  /** Whether `json()` has failed. */
  get isBroken(): boolean {
    return this.#state === 'broken'
  }

  /** The content as JSON, whatever its media type; undefined if it is empty or only white space. */
  json(): unknown {
    if (this.#state === 'parsed') return this.#value
    this.#state = 'broken'
    const source = this.#url
    try {
      const text = decodeText(this.bytes, { source, charset: this.#charset() })
      if (/\S/.test(text)) this.#value = parseJson(text, { source, maxDepth: this.#maxDepth })
    } catch (error) {
      throw this.explain(error)
    }
    this.#state = 'parsed'
    return this.#value
  }

  /** The content as YAML. It is not kept, since only schemas are read so, and they have their own cache. */
  async yaml(): Promise<unknown> {
    const source = this.#url
    try {
      const text = decodeText(this.bytes, { source, charset: this.#charset() })
      return (await parseDocument(text, true, { source, maxDepth: this.#maxDepth })).value
    } catch (error) {
      throw this.explain(error)
    }
  }

  /**
   * The error to throw when `bytes` cannot be parsed. An unknown content coding is blamed only then, since some servers
   * give a charset as a coding, and a `fetch` may know more codings than hypernav.
   */
  explain(error: unknown): unknown {
    const coding = parseNames(this.#contentEncoding).find((name) => !isKnownCoding(name))
    if (coding === undefined || !(error instanceof ParseError)) return error
    const summary = `${this.#url} cannot be read: it has the unknown content coding ${preview(coding)}`
    return new ParseError(error.code, summary, {
      url: this.#url,
      advice:
        'Have the server use gzip, deflate, br or none, as Accept-Encoding asks, or decode the body in middleware.',
      cause: error,
    })
  }

  /** The content as text, with U+FFFD for bytes that cannot be read. */
  text(): string {
    try {
      return decodeText(this.bytes, { source: '', charset: this.#charset() })
    } catch {
      return new TextDecoder().decode(this.bytes)
    }
  }

  #charset(): string | undefined {
    const type = this.#contentType
    return type !== undefined && /charset=(?!utf-8)/i.test(type)
      ? parseMediaType(type).params.charset
      : undefined
  }
}
