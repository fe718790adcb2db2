import type { HeaderMap } from '../http/messages.js'
import { hasUserInfo, withoutUserInfo } from '../http/url.js'
import { percentDecode, percentEncode } from '../json/pointer.js'
import { isSecretName } from '../json/redact.js'
import { sameOrigin } from '../json/uri.js'

const PARAMETER = /([?&])([^?=&#\s]+)=([^&#\s]*)/g
const MASK = '***'
/** A shorter value could equal an ordinary parameter by chance. */
const SHORTEST_TOKEN = 8

/**
 * The caller's own secrets: the start URL's user info and secret parameters, and the tokens in its headers,
 * which a server may repeat in links. They are taken out of the URLs that a crawl stores, and put back for
 * each request, so whoever resumes or joins the crawl uses their own.
 */
export class Credentials {
  readonly #home: string
  readonly #trusts: (url: string) => boolean
  /** With its `@`; empty if there is none. */
  readonly #userInfo: string
  /** Values as they are written, by the parameter's name. */
  readonly #parameters = new Map<string, string>()
  /** By the mask that stands for each. */
  readonly #tokens = new Map<string, string>()

  constructor(home: string, headers: HeaderMap, trusts: (url: string) => boolean) {
    this.#home = home
    this.#trusts = trusts
    this.#userInfo = hasUserInfo(home) ? home.slice(home.indexOf('//') + 2, home.indexOf('@') + 1) : ''
    for (const [, , name = '', value] of home.matchAll(PARAMETER)) {
      if (value && isSecretName(percentDecode(name))) this.#parameters.set(name, value)
    }
    for (const [name, value] of Object.entries(headers)) {
      // Without a scheme such as "Bearer".
      const token = value.slice(value.lastIndexOf(' ') + 1)
      if (isSecretName(name) && token.length >= SHORTEST_TOKEN) this.#tokens.set(MASK + name, token)
    }
  }

  /** A URL that is fit to be stored. */
  conceal(url: string): string {
    const bare = this.#userInfo && sameOrigin(url, this.#home) ? withoutUserInfo(url) : url
    return this.#replaceValues(bare, (name, written) => {
      const value = percentDecode(written)
      const own = this.#parameters.get(name)
      if (own !== undefined && percentDecode(own) === value) return MASK
      for (const [mask, token] of this.#tokens) if (token === value) return mask
      return undefined
    })
  }

  /** The URL with its parameters as they were. No secret goes to an origin that may not have it. */
  reveal(url: string): string {
    if (!url.includes(MASK) || !(sameOrigin(url, this.#home) || this.#trusts(url))) return url
    return this.#replaceValues(url, (name, value) => {
      const token = this.#tokens.get(value)
      return value === MASK ? this.#parameters.get(name) : token && percentEncode(token)
    })
  }

  /** The URL to request, which has the user info as well. */
  authorise(url: string): string {
    const revealed = this.reveal(url)
    if (!this.#userInfo || !sameOrigin(url, this.#home) || hasUserInfo(url)) return revealed
    return revealed.replace('//', () => `//${this.#userInfo}`)
  }

  #replaceValues(url: string, replace: (name: string, value: string) => string | undefined): string {
    if (this.#parameters.size + this.#tokens.size === 0) return url
    return url.replace(
      PARAMETER,
      (_, separator: string, name: string, value: string) =>
        `${separator}${name}=${replace(name, value) ?? value}`,
    )
  }
}
