import { escapeRegExp } from '../json/escape-regexp.js'
import { isHttp, resolveUri } from '../json/uri.js'
import { asArray, isString, member } from '../json/value.js'
import { type ApiServer, serverAt } from '../links/answers.js'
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
    const listed = (name: string, key: string): string[] =>
      asArray(member(member(variables, name), key)).map(String)
    const anyValue = (name: string): string => {
      const values = [...listed(name, 'default'), ...listed(name, 'enum')].map(escapeRegExp)
      return `(?:${[...values, ...(listed(name, 'enum').length > 0 ? [] : ['[^/?#]+'])].join('|')})`
    }
    // Splitting puts the names of the variables at the odd positions.
    const pieces = template.replace(/\/+$/, '').split(VARIABLE)
    const filled = (literal: (text: string) => string, variable: (name: string) => string): string =>
      pieces.map((piece, index) => (index % 2 === 0 ? literal(piece) : variable(piece))).join('')
    const written = filled(String, (name) => listed(name, 'default')[0] ?? name) || '/'
    const resolved = resolveUri(written, this.#documentUrl) ?? written.replace(/^(?:\.?\/)?/, '/')
    const url = resolved.replace(/^\/\//, 'https://').replace(/\/+$/, '')
    return pieces.length > 1 ? serverAt(url, filled(escapeRegExp, anyValue)) : serverAt(url)
  }
}

function swaggerUrl(root: SchemaLocation, documentUrl: string | undefined): string {
  const host = textAt(root, 'host')
  const path = (textAt(root, 'basePath') ?? '').replace(/^\/?/, '/')
  if (host === undefined) return path
  const schemes = asArray(member(root.value, 'schemes') ?? documentUrl?.replace(/:.*/s, '')).filter(isString)
  return `${schemes.includes('http') && !schemes.includes('https') ? 'http' : 'https'}://${host}${path}`
}
