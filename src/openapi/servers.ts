import { escapeRegExp } from '../json/escape-regexp.js'
import { preview } from '../json/preview.js'
import { isHttp, resolveUri } from '../json/uri.js'
import { asArray, isNumeric, isString, member } from '../json/value.js'
import { type ApiServer, serverAt } from '../links/answers.js'
import { LinkContext } from '../links/link-context.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { type OpenApiReader, textAt, toPath } from './reader.js'

const VARIABLE = /\{([^{}]*)\}/

/** The servers of a document and of its parts. Parts that repeat a server share one object for it. */
export class Servers {
  readonly ofDocument: readonly ApiServer[]
  readonly #reader: OpenApiReader
  readonly #known = new Map<string, ApiServer>()
  readonly #documentUrl: string | undefined

  constructor(reader: OpenApiReader) {
    const { root, isSwagger } = reader
    this.#reader = reader
    this.#documentUrl = isHttp(root.document.uri) ? root.document.uri : undefined
    const ofSwagger = isSwagger ? swaggerUrl(root, this.#documentUrl) : undefined
    this.ofDocument = (isSwagger ? undefined : this.listedIn(root)) ?? [this.#at(ofSwagger ?? '/')]
  }

  /** Undefined if a part lists none. */
  listedIn(part: SchemaLocation): ApiServer[] | undefined {
    const servers = this.#reader.membersOf(part.child('servers')).flatMap((each) => this.read(each) ?? [])
    return servers.length > 0 ? servers : undefined
  }

  /** A Server Object. Undefined, and noted, if it has no URL. */
  read(server: SchemaLocation): ApiServer | undefined {
    const template = textAt(server, 'url')
    if (template === undefined)
      return this.#reader.note('malformed-operation', server, 'a server needs a "url"')
    // Splitting puts the names of the variables at the odd positions.
    const pieces = template.replace(/\/+$/, '').split(VARIABLE)
    if (pieces.length === 1) return this.#at(template)
    const { uri, environment } = server.document
    const context = new LinkContext(uri, undefined, environment.limits, `the schema ${server.document.name}`)
    let length = 0
    const parts = pieces.map((piece, index) => {
      const part =
        index % 2 === 0 ? { text: piece, pattern: escapeRegExp(piece) } : this.#variable(server, piece)
      length += part.text.length
      context.checkUrlLength(length)
      this.#reader.countText(part.pattern)
      return part
    })
    return this.#at(parts.map(({ text }) => text).join(''), parts.map(({ pattern }) => pattern).join(''))
  }

  /** One without a value stays in its braces, since its bare name could be somebody's host. */
  #variable(server: SchemaLocation, name: string): { text: string; pattern: string } {
    const variable = member(member(server.value, 'variables'), name)
    const [defaults, choices] = [textsIn(member(variable, 'default')), textsIn(member(variable, 'enum'))]
    if (defaults.length === 0)
      this.#reader.note('malformed-operation', server, `the server variable ${preview(name)} has no default`)
    const values = [...defaults, ...choices]
    const patterns = [...values.map(escapeRegExp), ...(choices.length > 0 ? [] : ['[^/?#]+'])]
    return { text: values[0] ?? `{${name}}`, pattern: `(?:${patterns.join('|')})` }
  }

  #at(written: string, ...patterns: string[]): ApiServer {
    const key = [written, ...patterns].join(' ')
    const server = this.#known.get(key) ?? serverAt(this.#resolve(written || '/'), ...patterns)
    this.#known.set(key, server)
    return server
  }

  #resolve(written: string): string {
    const url = resolveUri(written, this.#documentUrl) ?? written.replace(/^(?:\.?\/)?/, '/')
    return url.replace(/^\/\//, 'https://').replace(/\/+$/, '')
  }
}

/** YAML reads a port as a number. */
function textsIn(values: unknown): string[] {
  return asArray(values).flatMap((value) => (isString(value) || isNumeric(value) ? String(value) : []))
}

function swaggerUrl(root: SchemaLocation, documentUrl: string | undefined): string {
  const host = textAt(root, 'host')
  const path = toPath(textAt(root, 'basePath') ?? '')
  if (!host) return path
  const schemes = asArray(member(root.value, 'schemes') ?? documentUrl?.replace(/:.*/s, '')).filter(isString)
  return `${schemes.includes('http') && !schemes.includes('https') ? 'http' : 'https'}://${host}${path}`
}
