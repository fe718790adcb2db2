import type { ClientServices } from '../client/services.js'
import type { HeaderMap } from '../http/messages.js'
import { MASK, PARAMETER, replaceValues, SecretWords, SHORTEST_SECRET } from '../http/secret-words.js'
import { hasUserInfo, withoutUserInfo } from '../http/url.js'
import { percentDecode, percentEncode } from '../json/pointer.js'
import { originOf, pathIndex, sameOrigin } from '../json/uri.js'
import { isSecretName } from '../redact.js'
import { FormerMasks } from './former-masks.js'

/** A token this long is masked wherever it stands in a URL. A shorter one could be part of a path by chance. */
const SHORTEST_UNMISTAKABLE = 16
/** A caller may sign each request anew, so only the latest of the headers that it has changed are remembered. */
const MOST_REFRESHED = 128

interface Token {
  readonly mask: string
  readonly value: string
  readonly encoded: string
}

/** A credential-like header that was sent. */
interface SentHeader {
  readonly header: HeaderMap
  readonly token: Token | undefined
}

/**
 * The caller's own secrets: the user info and secret parameters of the URLs it gave, and the tokens in its headers,
 * which a server may repeat in links. They are taken out of the URLs that a crawl stores, and put back for
 * each request, so whoever resumes or joins the crawl uses their own.
 */
export class Credentials {
  readonly formerMasks: FormerMasks
  readonly #mayHaveSecrets: (url: string) => boolean
  /** With its `@`, by origin. */
  readonly #userInfos = new Map<string | undefined, string>()
  /** Values as they are written, by the parameter's name. */
  readonly #parameters = new Map<string, string>()
  readonly #urls: readonly string[]
  readonly #urlTokens: Token[] = []
  /** The oldest first, by the name of the mask and the value. */
  readonly #headers = new Map<string, SentHeader>()
  /** How many of those the crawl began with. They are never forgotten. */
  readonly #initialHeaderCount: number
  /** The longest mask first, since one may begin with another; and of those with one mask, the newest. */
  #tokens: Token[] = []
  #words: SecretWords | undefined
  #lastLearnt: HeaderMap | undefined

  /** The URLs are normalised. Where they disagree, the first counts; the headers are those for its origin. */
  constructor(urls: readonly string[], headers: HeaderMap, mayHaveSecrets: (url: string) => boolean) {
    this.#mayHaveSecrets = mayHaveSecrets
    this.#urls = urls
    this.formerMasks = new FormerMasks(urls)
    for (const url of urls) this.#addUrl(url)
    this.#addHeaders(headers, '')
    this.#initialHeaderCount = this.#headers.size
    this.#listTokens()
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

  /** Takes note of the headers that went to a URL. A token that is new is masked from now on, and fills in its mask. */
  learn(url: string, headers: HeaderMap): void {
    if (headers === this.#lastLearnt) return
    this.#lastLearnt = headers
    // Another origin may have a token of its own, which must not take the place of the start's.
    const prefix = sameOrigin(url, this.#urls[0] ?? '') ? '' : `${new URL(url).host.replace(/[^\w.]/g, '-')}.`
    if (!this.#addHeaders(headers, prefix)) return
    for (const key of [...this.#headers.keys()].slice(this.#initialHeaderCount, -MOST_REFRESHED))
      this.#headers.delete(key)
    this.#listTokens()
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
    if (!url.includes(MASK) || !this.#mayHaveSecrets(url)) return url
    let revealed = replaceValues(this.formerMasks.fillIn(url), (name, value) =>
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
    this.#words ??= new SecretWords(this.#urls, ...[...this.#headers.values()].map(({ header }) => header))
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
      const token = tokenOf(`query.${name}`, percentDecode(value), SHORTEST_UNMISTAKABLE)
      if (token !== undefined) this.#urlTokens.push(token)
    }
  }

  /** Says whether any was new. `prefix` goes before the names of their masks. */
  #addHeaders(headers: HeaderMap, prefix: string): boolean {
    const known = this.#headers.size
    for (const [name, value] of Object.entries(headers)) {
      const key = `${name} ${value}`
      if (!isSecretName(name) || this.#headers.has(key) || this.#headers.has(prefix + key)) continue
      // Without a scheme such as "Bearer".
      const token = tokenOf(prefix + name, value.slice(value.lastIndexOf(' ') + 1), SHORTEST_SECRET)
      this.#headers.set(prefix + key, { header: { [name]: value }, token })
    }
    return this.#headers.size > known
  }

  #listTokens(): void {
    const ofHeaders = [...this.#headers.values()].flatMap(({ token }) => token ?? []).reverse()
    this.#tokens = [...ofHeaders, ...this.#urlTokens].sort(
      (first, second) => second.mask.length - first.mask.length,
    )
    this.#words = undefined
  }
}

function tokenOf(name: string, value: string, shortest: number): Token | undefined {
  return value.length < shortest ? undefined : { mask: MASK + name, value, encoded: percentEncode(value) }
}
