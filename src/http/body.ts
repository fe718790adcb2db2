import { decodeText } from '../json/decode.js'
import { parseJson } from '../json/parse.js'
import { parseDocument } from '../json/parse-document.js'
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
  #state: 'unread' | 'parsed' | 'broken' = 'unread'
  #value: unknown

  constructor(bytes: Uint8Array, url: string, contentType: string | undefined, maxDepth: number) {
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
    const text = decodeText(this.bytes, { source, charset: this.#charset() })
    if (/\S/.test(text)) this.#value = parseJson(text, { source, maxDepth: this.#maxDepth })
    this.#state = 'parsed'
    return this.#value
  }

  /** The content as YAML. It is not kept, since only schemas are read so, and they have their own cache. */
  async yaml(): Promise<unknown> {
    const source = this.#url
    const text = decodeText(this.bytes, { source, charset: this.#charset() })
    return (await parseDocument(text, true, { source, maxDepth: this.#maxDepth })).value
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
