import type { HeaderMap } from '../header-map.js'
import { bodyTooLarge } from './failures.js'
import type { WireRequest } from './transport.js'

/** Gathers the chunks of a body, and throws a LimitError as soon as it is known to be too large. */
export class BodyCollector {
  readonly #request: WireRequest
  readonly #maxBytes: number
  readonly #chunks: Uint8Array[] = []
  #length = 0

  constructor(request: WireRequest, maxBytes: number) {
    this.#request = request
    this.#maxBytes = maxBytes
  }

  expect(status: number, headers: HeaderMap): void {
    const hasBody = this.#request.method !== 'HEAD' && status !== 204 && status !== 304
    if (hasBody) this.#check(Number(headers['content-length']))
  }

  add(chunk: Uint8Array): void {
    this.#length += chunk.length
    this.#check(this.#length)
    this.#chunks.push(chunk)
  }

  bytes(): Uint8Array {
    const first = this.#chunks[0]
    if (first?.length === this.#length) return first
    const bytes = new Uint8Array(this.#length)
    let offset = 0
    for (const chunk of this.#chunks) {
      bytes.set(chunk, offset)
      offset += chunk.length
    }
    return bytes
  }

  #check(length: number): void {
    if (length > this.#maxBytes) throw bodyTooLarge(this.#request.url, this.#maxBytes)
  }
}
