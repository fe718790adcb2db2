import { readFile } from 'node:fs/promises'
import { isAbsolute, relative } from 'node:path'
import { HypernavError, messageOf } from '../errors.js'
import { decodeText } from '../json/decode.js'
import { parseJson } from '../json/parse.js'
import { member } from '../json/value.js'
import { resolveLimits } from '../limits.js'

/** A JSON document, with the text that it was read from. */
export interface JsonText {
  /** What to call it in messages: a path or a URL. */
  readonly name: string
  readonly text: string
  readonly value: unknown
}

const REASONS: ReadonlyMap<unknown, string> = new Map([
  ['ENOENT', 'there is no such file'],
  ['ENOTDIR', 'there is no such file'],
  ['EISDIR', 'it is a folder'],
  ['EACCES', 'permission is denied'],
])

/** Reads the file at an absolute path. Messages name it as seen from `cwd`. */
export async function readJsonFile(path: string, cwd: string): Promise<JsonText> {
  const fromHere = relative(cwd, path)
  const name = fromHere === '' || /^\.\.[/\\]\.\./.test(fromHere) || isAbsolute(fromHere) ? path : fromHere
  const bytes = await readFile(path).catch((cause: unknown) => {
    const reason = REASONS.get(member(cause, 'code')) ?? messageOf(cause)
    throw new HypernavError('file', `Cannot read ${name}: ${reason}`, { cause })
  })
  return toJsonText(bytes, name)
}

export function toJsonText(bytes: Uint8Array, name: string, charset?: string): JsonText {
  const text = decodeText(bytes, { source: name, charset })
  return { name, text, value: parseJson(text, { source: name, maxDepth: resolveLimits().maxDepth }) }
}
