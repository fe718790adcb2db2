import { invalidOption } from '../../errors.js'

/** A body that is being read. */
interface BodyReader {
  read(): Promise<{ readonly done?: boolean | undefined; readonly value?: unknown }>
  cancel(): Promise<unknown>
}

/** The body of node-fetch's Response. */
interface NodeStream extends AsyncIterable<unknown> {
  destroy?(): void
}

/** Reads the body of any `fetch`: a web stream, a Node stream, or one that is only to be had whole, as in React Native. */
export function bodyReader(response: Response): BodyReader {
  if (typeof response.body?.getReader === 'function') return response.body.getReader()
  const body: unknown = response.body
  const chunks = (isNodeStream(body) ? body : wholeBody(response))[Symbol.asyncIterator]()
  return { read: () => chunks.next(), cancel: async () => isNodeStream(body) && body.destroy?.() }
}

export function toBytes(chunk: unknown): Uint8Array {
  if (typeof chunk === 'string') return new TextEncoder().encode(chunk)
  // `instanceof` would fail for the bytes of another realm, as under Jest.
  if (ArrayBuffer.isView(chunk)) return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength)
  throw invalidOption('The body of a Response must consist of bytes')
}

function isNodeStream(body: unknown): body is NodeStream {
  return typeof body === 'object' && body !== null && Symbol.asyncIterator in body
}

async function* wholeBody(response: Response): AsyncGenerator<Uint8Array | string> {
  if (typeof response.arrayBuffer === 'function') yield new Uint8Array(await response.arrayBuffer())
  else if (typeof response.text === 'function') yield await response.text()
  else if (response.body !== null) {
    throw invalidOption(
      'The Response has no body, arrayBuffer() or text() to read',
      'Return what a fetch function gives.',
    )
  }
}
