import { PolicyError } from '../errors.js'
import { isHttp, sameOrigin } from '../json/uri.js'
import type { Source } from './messages.js'
import type { HttpOptions } from './options.js'
import { privateAddressError } from './transport/failures.js'
import type { AllowedAddresses, Platform } from './transport/transport.js'

/** Decides where a document may lead. */
export class Policy {
  readonly #allow: HttpOptions['allow']
  readonly #platform: Platform

  constructor(allow: HttpOptions['allow'], platform: Platform) {
    this.#allow = allow
    this.#platform = platform
  }

  /** Whether every redirect has to be seen before it is followed. */
  get vetsRedirects(): boolean {
    return this.#allow !== undefined
  }

  /** The addresses that a request may go to; undefined if `admit` must ask a name server or the caller first. */
  admitNow(url: string, from: Source | undefined, isTrusted: boolean): AllowedAddresses | undefined {
    if (!isHttp(url)) return undefined
    if (from === undefined) return 'any'
    if (this.#allow !== undefined) return undefined
    if (isTrusted || from.isPrivate === true) return 'any'
    if (!sameOrigin(url, from.url)) return undefined
    // A public host may point its name at a private address once it has served a document.
    return from.isPrivate === false ? 'public' : 'any'
  }

  /** The same where `admitNow` could not tell. It throws a PolicyError if there are none. */
  async admit(url: string, from: Source | undefined): Promise<AllowedAddresses> {
    if (!isHttp(url)) throw schemeError(url, from)
    if (from === undefined) return 'any'
    if (this.#allow !== undefined) {
      if (await this.#allow(url, from.url)) return 'any'
      const summary = `The allow option refused ${url}, which ${from.url} leads to`
      throw new PolicyError('not-allowed', summary, { url })
    }
    if (from.isPrivate ?? (await this.#isLocal(from.url))) return 'any'
    if ((await this.#platform.locate(url)).includes('private')) throw privateAddressError(url, from.url)
    return 'public'
  }

  async #isLocal(url: string): Promise<boolean> {
    if (!isHttp(url)) return url.startsWith('file:')
    const networks = await this.#platform.locate(url)
    return networks.length > 0 && !networks.includes('public')
  }
}

function schemeError(url: string, from: Source | undefined): PolicyError {
  const shown = url.slice(0, 200)
  const via = from === undefined ? '' : `, which ${from.url} leads to`
  return new PolicyError('scheme', `Refused to fetch ${shown}${via}`, {
    url: shown,
    advice: /^[\w.-]+:\d+(?:\/|$)/.test(url)
      ? `A URL starts with its scheme, as in http://${shown}.`
      : 'Only http and https URLs are fetched.',
  })
}
