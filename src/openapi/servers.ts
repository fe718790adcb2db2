import { isHttp, resolveUri } from '../json/uri.js'
import { asArray, isString, member } from '../json/value.js'
import type { ApiServer } from '../links/answers.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { type OpenApiReader, textAt } from './reader.js'

const VARIABLE = /\{([^{}]*)\}/

/** The servers of a document and of its parts. Thousands of operations may repeat one, which is read once. */
export class Servers {
  readonly #ofDocument: readonly ApiServer[]
  readonly #known = new Map<string, ApiServer>()
  readonly #documentUrl: string | undefined

  constructor({ root, isSwagger }: OpenApiReader) {
    const { uri } = root.document
    this.#documentUrl = isHttp(uri) ? uri : undefined
    const listed = isSwagger
      ? [this.read({ url: swaggerUrl(root, this.#documentUrl) })]
      : this.#listedIn(root)
    this.#ofDocument = listed.length > 0 ? listed : [this.read({ url: '/' })]
  }

  /** Those of the first part that lists any, or else the document's. */
  of(...parts: readonly SchemaLocation[]): readonly ApiServer[] {
    return parts.map((part) => this.#listedIn(part)).find(({ length }) => length > 0) ?? this.#ofDocument
  }

  read(server: unknown): ApiServer {
    const key = JSON.stringify(server, (_name, value) => (typeof value === 'bigint' ? `${value}` : value))
    const known =
      this.#known.get(key) ?? this.#read(String(member(server, 'url') ?? '/'), member(server, 'variables'))
    this.#known.set(key, known)
    return known
  }

  #listedIn({ value }: SchemaLocation): ApiServer[] {
    return asArray(member(value, 'servers')).map((server) => this.read(server))
  }

  #read(template: string, variables: unknown): ApiServer {
    const valuesOf = (name: string): string[] =>
      ['default', 'enum'].flatMap((key) => asArray(member(member(variables, name), key))).map(String)
    // Splitting puts the names of the variables at the odd positions.
    const pieces = template.split(VARIABLE)
    const written = pieces
      .map((piece, index) => (index % 2 === 0 ? piece : (valuesOf(piece)[0] ?? piece)))
      .join('')
    const resolved = resolveUri(written, this.#documentUrl) ?? written.replace(/^(?:\.?\/)?/, '/')
    const url = resolved.replace(/^\/\//, 'https://').replace(/\/+$/, '')
    const anyValue = (name: string): string => {
      const listed = valuesOf(name).map((value) => escaped(value))
      return `(?:${[...listed, ...(member(member(variables, name), 'enum') ? [] : ['[^/?#]+'])].join('|')})`
    }
    const source = pieces.map((piece, index) => (index % 2 === 0 ? escaped(piece) : anyValue(piece))).join('')
    const sources = pieces.length > 1 ? [escaped(url), source.replace(/\/+$/, '')] : [escaped(url)]
    return {
      url,
      pattern: new RegExp(`^(?:${sources.join('|').replace(/\bhttps?:/g, 'https?:')})(?=[/?]|$)`),
    }
  }
}

function swaggerUrl(root: SchemaLocation, documentUrl: string | undefined): string {
  const host = textAt(root, 'host')
  const path = (textAt(root, 'basePath') ?? '').replace(/^\/?/, '/')
  if (host === undefined) return path
  const schemes = asArray(member(root.value, 'schemes') ?? documentUrl?.replace(/:.*/s, '')).filter(isString)
  return `${schemes.includes('http') && !schemes.includes('https') ? 'http' : 'https'}://${host}${path}`
}

const escaped = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
