import { percentDecode } from '../json/pointer.js'
import { HeaderReader } from './header-reader.js'

export interface HeaderLink {
  /** As written, not yet resolved. */
  readonly target: string
  /** In lower case. */
  readonly rels: readonly string[]
  /** By lower-case name. A `title*` is decoded and given as `title`. */
  readonly params: Readonly<Record<string, string>>
}

/** The links of an RFC 8288 Link header. A malformed one is skipped. */
export function parseLinkHeader(value: string | undefined): readonly HeaderLink[] {
  const links: HeaderLink[] = []
  const reader = new HeaderReader(value ?? '')
  while (!reader.isDone) {
    const target = reader.take('<') ? reader.until('<>') : undefined
    if (target !== undefined && !reader.take('>')) continue
    reader.until(';,')
    const params = reader.parameters()
    reader.take(',')
    if (target === undefined) continue
    const title = decodeExtended(params['title*'])
    if (title !== undefined) params.title = title
    links.push({ target, rels: params.rel?.toLowerCase().match(/\S+/g) ?? [], params })
  }
  return links
}

/** An RFC 8187 value, such as `UTF-8'de'n%C3%A4chstes`. */
function decodeExtended(value: string | undefined): string | undefined {
  const encoded = value === undefined ? undefined : /^utf-8'[^']*'(.*)$/i.exec(value)?.[1]
  return encoded === undefined ? undefined : percentDecode(encoded)
}
