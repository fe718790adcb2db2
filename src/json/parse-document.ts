import { type ParseOptions, parseJson } from './parse.js'
import type { YamlOutline } from './parse-yaml.js'

/** The value of a schema or data file, and the text that it was read from. */
export interface ParsedText {
  readonly text: string
  readonly value: unknown
  /** Only if the text is YAML. */
  readonly outline?: YamlOutline
}

const YAML_TYPE = /[/+](?:x-)?ya?ml$|^application\/vnd\.oai\.openapi$/
const VAGUE_TYPE = /^$|^text\/plain$|\/octet-stream$/

export function hasYamlExtension(path: string): boolean {
  return /\.ya?ml$/i.test(path)
}

/** Whether a response is YAML: by its media type or, where that says nothing, by a URL that led to it. */
export function isServedAsYaml(essence: string, urls: readonly string[]): boolean {
  if (YAML_TYPE.test(essence)) return true
  return VAGUE_TYPE.test(essence) && urls.some((url) => hasYamlExtension(url.replace(/[?#].*/s, '')))
}

/** Parses JSON or YAML. The code for YAML is loaded when it is first needed. */
export async function parseDocument(
  text: string,
  isYaml: boolean,
  options: ParseOptions,
): Promise<ParsedText> {
  // Markup would pass for a YAML string; the JSON parser names it for what it is.
  if (!isYaml || /^\s*<(?!<)/.test(text)) return { text, value: parseJson(text, options) }
  const { parseYaml } = await import('./parse-yaml.js')
  return { text, ...(await parseYaml(text, options)) }
}
