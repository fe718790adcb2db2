import { LRUCache } from 'lru-cache'
import { type HeaderLink, parseLinkHeader } from '../../http/link-header.js'

const NONE: readonly HeaderLink[] = []
const LONGEST_REMEMBERED = 1024

/** Parses `Link` headers. An API sends the same few again and again, so it remembers them. */
export class LinkHeaderReader {
  readonly #known = new LRUCache<string, readonly HeaderLink[]>({ max: 64 })

  read(header: string | undefined): readonly HeaderLink[] {
    if (header === undefined) return NONE
    let links = this.#known.get(header)
    if (links === undefined) {
      links = parseLinkHeader(header)
      if (header.length <= LONGEST_REMEMBERED) this.#known.set(header, links)
    }
    return links
  }
}
