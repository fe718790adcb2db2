import type { ClientServices } from '../client/services.js'
import type { HeaderMap } from '../http/messages.js'
import { MASK, PARAMETER, SecretWords, SHORTEST_SECRET } from '../http/secret-words.js'
import { hasUserInfo, withoutUserInfo } from '../http/url.js'
import { percentDecode, percentEncode } from '../json/pointer.js'
import { originOf, pathIndex, sameOrigin } from '../json/uri.js'
import { isSecretName } from '../redact.js'

/** A token this long is masked wherever it stands in a URL. A shorter one could be part of a path by chance. */
const SHORTEST_UNMISTAKABLE = 16

/**
 * The caller's own secrets: the user info and secret parameters of the URLs it gave, and the tokens in its headers,
 * which a server may repeat in links. They are taken out of the URLs that a crawl stores, and put back for
 * each request, so whoever resumes or joins the crawl uses their own.
 */
export class Credentials {
  readonly #mayHave: (url: string) => boolean
  /** With its `@`, by origin. */
  readonly #userInfos = new Map<string | undefined, string>()
  /** Values as they are written, by the parameter's name. */
  readonly #parameters = new Map<string, string>()
  /** The longest mask first, since one may begin with another. */
  readonly #tokens: { readonly mask: string; readonly value: string; readonly encoded: string }[] = []
  readonly #words: SecretWords

  /** The URLs are normalised. Where they disagree, the first counts. */
  constructor(urls: readonly string[], headers: HeaderMap, mayHave: (url: string) => boolean) {
    this.#mayHave = mayHave
    this.#words = new SecretWords(urls, headers)
    for (const [name, value] of Object.entries(headers)) {
      if (!isSecretName(name)) continue
      // Without a scheme such as "Bearer".
      this.#addToken(name, value.slice(value.lastIndexOf(' ') + 1), SHORTEST_SECRET)
    }
    for (const url of urls) this.#addUrl(url)
    this.#tokens.sort((first, second) => second.mask.length - first.mask.length)
  }

  /** Those that a client uses when it starts at `startUrl`, with these further headers. */
  static async of(
    { http, settings }: Pick<ClientServices, 'http' | 'settings'>,
    startUrl: string,
    headers?: HeaderMap,
  ): Promise<Credentials> {
    return new Credentials(
      settings.apiRoot === undefined ? [startUrl] : [startUrl, settings.apiRoot],
      await http.headersOf({ url: startUrl, method: 'GET', headers }),
      (url) => sameOrigin(url, startUrl) || http.trusts(url),
    )
  }

  /** A URL that is fit to be stored. */
  conceal(url: string): string {
    const isOwn = this.#userInfos.size > 0 && this.#userInfos.has(originOf(url))
    const bare = isOwn ? withoutUserInfo(url) : url
    if (this.#parameters.size + this.#tokens.length === 0) return bare
    let concealed = replaceValues(bare, (name, written) => {
      const value = percentDecode(written)
      const own = this.#parameters.get(name)
      if (own !== undefined && percentDecode(own) === value) return MASK
      return this.#tokens.find((token) => token.value === value)?.mask
    })
    for (const { mask, encoded } of this.#tokens) {
      if (encoded.length < SHORTEST_UNMISTAKABLE || !concealed.includes(encoded)) continue
      const path = pathIndex(concealed)
      concealed = concealed.slice(0, path) + concealed.slice(path).replaceAll(encoded, () => mask)
    }
    return concealed
  }

  /** The URL as it was, but for its user info. No secret goes to an origin that may not have it. */
  reveal(url: string): string {
    if (!url.includes(MASK) || !this.#mayHave(url)) return url
    let revealed = replaceValues(url, (name, value) =>
      value === MASK ? this.#parameters.get(name) : undefined,
    )
    for (const { mask, encoded } of this.#tokens) revealed = revealed.replaceAll(mask, encoded)
    return revealed
  }

  /** The URL to request, which has the user info as well. */
  authorise(url: string): string {
    const revealed = this.reveal(url)
    const userInfo = this.#userInfos.size > 0 && this.#userInfos.get(originOf(url))
    return !userInfo || hasUserInfo(url) ? revealed : revealed.replace('//', () => `//${userInfo}`)
  }

  /** A text that is fit to be shown, though it quotes a server. This cannot be undone. */
  censor(text: string): string {
    return this.#words.censor(text)
  }

  #addUrl(url: string): void {
    if (hasUserInfo(url)) {
      const userInfo = url.slice(url.indexOf('//') + 2, url.indexOf('@'))
      if (!this.#userInfos.has(originOf(url))) this.#userInfos.set(originOf(url), `${userInfo}@`)
    }
    for (const [, , name = '', value] of url.matchAll(PARAMETER)) {
      if (!value || !isSecretName(percentDecode(name)) || this.#parameters.has(name)) continue
      this.#parameters.set(name, value)
      this.#addToken(`query.${name}`, percentDecode(value), SHORTEST_UNMISTAKABLE)
    }
  }

  #addToken(name: string, value: string, shortest: number): void {
    if (value.length >= shortest)
      this.#tokens.push({ mask: MASK + name, value, encoded: percentEncode(value) })
  }
}

function replaceValues(url: string, replace: (name: string, value: string) => string | undefined): string {
  return url.replace(
    PARAMETER,
    (_, separator: string, name: string, value: string) =>
      `${separator}${name}=${replace(name, value) ?? value}`,
  )
}
