import { constants } from 'node:buffer'
import { promisify } from 'node:util'
import { brotliDecompress, gunzip, inflate, inflateRaw } from 'node:zlib'
import { isError } from '../../errors.js'
import { isKnownCoding, parseNames } from '../header-map.js'
import { bodyTooLarge } from './failures.js'

export const ACCEPTED_CODINGS = 'gzip, deflate, br'
const MAX_CODINGS = 5

/** Undoes a Content-Encoding. As with `fetch`, a body in an unknown coding is left as it is. */
export async function decompress(
  bytes: Uint8Array,
  encoding: string,
  url: string,
  maxBytes: number,
): Promise<Uint8Array> {
  const codings = parseNames(encoding).filter((coding) => coding !== 'identity')
  if (!codings.every(isKnownCoding)) return bytes
  if (codings.length > MAX_CODINGS) throw new Error(`the body is compressed ${codings.length} times over`)
  const maxOutputLength = Math.min(Math.ceil(maxBytes), constants.MAX_LENGTH)
  let result = bytes
  for (const coding of codings.reverse()) {
    try {
      result = await promisify(decoderFor(coding, result))(result, { maxOutputLength })
    } catch (error) {
      if (isError(error) && error.name === 'RangeError') throw bodyTooLarge(url, maxBytes)
      throw new Error(`the body is not valid ${coding} data`)
    }
  }
  return result
}

function decoderFor(coding: string, bytes: Uint8Array): typeof gunzip {
  if (coding === 'br') return brotliDecompress
  if (coding !== 'deflate') return gunzip
  // Some servers leave out the zlib header, whose first four bits name the method.
  return ((bytes[0] ?? 0) & 0x0f) === 8 ? inflate : inflateRaw
}
