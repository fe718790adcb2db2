import { ParseError } from '../errors.js'
import { type ParseOptions, parseJson } from './parse.js'
import type { YamlOutline } from './parse-yaml.js'
import { withoutQueryOrFragment } from './uri.js'

/** The value of a schema or data file, and the text that it was read from. */
export interface ParsedText {
  readonly text: string
  readonly value: unknown
  /** Only if the text is YAML. */
  readonly outline?: YamlOutline
}

/** RAML is written in YAML and named by `describedby` links, but it is no schema. */
const YAML_TYPE = /(?<!\/raml)[/+](?:x-)?ya?ml$|^application\/vnd\.oai\.openapi$/
const VAGUE_TYPE = /^$|^text\/plain$|\/octet-stream$/

export function hasYamlExtension(path: string): boolean {
  return /\.ya?ml$/i.test(path)
}

/** Whether a response is YAML: by its media type or, where that says nothing, by a URL that led to it. */
export function isServedAsYaml(essence: string, urls: readonly string[]): boolean {
  if (YAML_TYPE.test(essence)) return true
  return VAGUE_TYPE.test(essence) && urls.some((url) => hasYamlExtension(withoutQueryOrFragment(url)))
}

/** Parses JSON or YAML. The code for YAML is loaded when it is first needed. */
export async function parseDocument(
  text: string,
  isYaml: boolean,
  options: ParseOptions,
): Promise<ParsedText> {
  if (!isYaml) return { text, value: parseUnlessYaml(text, options) }
  // Markup would pass for a YAML string; the JSON parser names it for what it is.
  if (/^\s*<(?!<)/.test(text)) return { text, value: parseJson(text, options) }
  const { parseYaml } = await import('./parse-yaml.js')
  return { text, ...(await parseYaml(text, options)) }
}

function parseUnlessYaml(text: string, options: ParseOptions): unknown {
  try {
    return parseJson(text, options)
  } catch (error) {
    const looksLikeYaml = /^\s*(?:#|-+\s|[\w$-]+:\s)/.test(text)
    if (!(error instanceof ParseError) || !looksLikeYaml) throw error
    throw new ParseError(error.code, error.message.replace(/\.(?:\n.*)?$/s, ''), {
      url: options.source,
      advice:
        'If it is YAML, name it *.yaml or serve it as application/yaml; on standard input, begin it with "---".',
    })
  }
}
