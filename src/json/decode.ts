import { ParseError } from '../errors.js'
import { type ParseOptions, parseJson } from './parse.js'
import { describePosition } from './parse-errors.js'
import { isHttp } from './uri.js'

export interface DecodeOptions extends ParseOptions {
  /** The declared encoding. A byte-order mark overrides it; without either, UTF-8. */
  readonly charset?: string | undefined
}

const UTF8 = new TextDecoder('utf-8', { fatal: true })

/** Parses JSON from bytes in UTF-8, UTF-16 or a declared charset. */
export function decodeJson(bytes: Uint8Array, options: DecodeOptions): unknown {
  return parseJson(decodeText(bytes, options), options)
}

/** The text of a document that starts with an ASCII character, as all JSON does. */
export function decodeText(bytes: Uint8Array, { source, charset }: Omit<DecodeOptions, 'maxDepth'>): string {
  const encoding = markedEncoding(bytes) ?? declaredEncoding(charset)
  try {
    if (encoding === 'utf-8') return UTF8.decode(bytes)
    // Streaming avoids a shortcut in some versions of Node that reads windows-1252 as Latin-1.
    const decoder = new TextDecoder(encoding, { fatal: true })
    return decoder.decode(bytes, { stream: true }) + decoder.decode()
  } catch {
    throw encodingError(bytes, encoding, source)
  }
}

/** What a byte-order mark says, or the zero bytes around the first character (RFC 4627, section 3). */
function markedEncoding(bytes: Uint8Array): string | undefined {
  const first = bytes[0]
  const second = bytes[1]
  if (first === 0xef && second === 0xbb) return 'utf-8'
  if (first === 0 && second === 0) return 'utf-32'
  if (first === 0 || (first === 0xfe && second === 0xff)) return 'utf-16be'
  if (second !== 0 && !(first === 0xff && second === 0xfe)) return undefined
  return bytes[2] === 0 && bytes[3] === 0 ? 'utf-32' : 'utf-16le'
}

function declaredEncoding(charset: string | undefined): string {
  // Real UTF-16 has been recognised by now, and what is labelled ASCII but is not is mostly UTF-8.
  if (charset === undefined || /^utf|ascii/i.test(charset)) return 'utf-8'
  try {
    return new TextDecoder(charset).encoding
  } catch {
    return 'utf-8'
  }
}

function encodingError(bytes: Uint8Array, encoding: string, source: string): ParseError {
  const fail = (fault: string, advice: string): ParseError =>
    new ParseError('invalid-encoding', `${source} ${fault}`, { url: source, advice })
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) {
    return fail(
      'is gzip data, not JSON',
      `Decompress it${isHttp(source) ? ', or serve it with Content-Encoding: gzip' : ''}.`,
    )
  }
  if (encoding === 'utf-32') return fail('is UTF-32 or binary data', 'JSON must be in UTF-8 or UTF-16.')
  const valid = validPrefix(bytes, encoding)
  return fail(
    `is not valid ${encoding.toUpperCase()} at ${describePosition(valid, valid.length)}`,
    `It is cut off or in another encoding. Save it as UTF-8${isHttp(source) ? ', or name its charset in Content-Type' : ''}.`,
  )
}

/** The text before the first bad byte. A decoder does not say where that is, so it is found by decoding in ever smaller steps. */
function validPrefix(bytes: Uint8Array, encoding: string): string {
  let text = ''
  let good = 0
  for (const step of [1 << 16, 1 << 8, 1]) {
    const decoder = new TextDecoder(encoding, { fatal: true })
    text = decoder.decode(bytes.subarray(0, good), { stream: true })
    try {
      for (; good < bytes.length; good += step) {
        text += decoder.decode(bytes.subarray(good, good + step), { stream: true })
      }
      break
    } catch {
      // The bad byte is within this step: go over it again in smaller ones.
    }
  }
  return text
}
