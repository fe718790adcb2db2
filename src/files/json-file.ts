import { readFile } from 'node:fs/promises'
import { relative, sep } from 'node:path'
import { HypernavError, messageOf } from '../errors.js'
import { decodeText } from '../json/decode.js'
import { hasYamlExtension, type ParsedText, parseDocument } from '../json/parse-document.js'
import { member } from '../json/value.js'
import { DEFAULT_LIMITS } from '../limits.js'

/** A JSON or YAML document, with the text that it was read from. */
export interface JsonText extends ParsedText {
  /** What to call it in messages: a path or a URL. */
  readonly name: string
}

/** Nothing less explicit counts as YAML, because broken JSON and most error messages are valid YAML too. */
const YAML_START = /^\s*(?:---|%YAML)\s/

const REASONS: ReadonlyMap<unknown, string> = new Map([
  ['ENOENT', 'there is no such file'],
  ['ENOTDIR', 'there is no such file'],
  ['EISDIR', 'it is a folder'],
  ['EACCES', 'permission is denied'],
])

/** Reads the file at an absolute path. Messages name it as seen from `cwd`. */
export async function readJsonFile(path: string, cwd: string): Promise<JsonText> {
  const name = shortPath(path, cwd)
  const bytes = await readFile(path).catch((cause: unknown) => {
    const reason = REASONS.get(member(cause, 'code')) ?? messageOf(cause)
    throw new HypernavError('file', `Cannot read ${name}: ${reason}`, { cause })
  })
  return toJsonText(bytes, name)
}

/** The path from `cwd`, if the file is in or below it; else the whole path. */
export function shortPath(path: string, cwd: string): string {
  const fromHere = relative(cwd, path)
  return fromHere === '' || fromHere.split(sep)[0] === '..' ? path : fromHere
}

/** Unless `isYaml` says which it is, the name decides between JSON and YAML, and failing that a "---" line. */
export async function toJsonText(
  bytes: Uint8Array,
  name: string,
  { isYaml, charset }: { readonly isYaml?: boolean; readonly charset?: string | undefined } = {},
): Promise<JsonText> {
  const text = decodeText(bytes, { source: name, charset })
  isYaml ??= hasYamlExtension(name) || (!/\.json$/i.test(name) && YAML_START.test(text))
  return {
    name,
    ...(await parseDocument(text, isYaml, { source: name, maxDepth: DEFAULT_LIMITS.maxDepth })),
  }
}
