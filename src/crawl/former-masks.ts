import { MASK, PARAMETER, replaceValues } from '../http/secret-words.js'
import { percentDecode, percentEncode } from '../json/pointer.js'
import { isSecretName } from '../redact.js'

/** Earlier releases took these names for credentials too. */
const FORMERLY_SECRET = /key(?!word)|[^a-z]code$/i

/** Ordinary parameters, such as `country_code`, that are masked in the files and Redis state of earlier releases. */
export class FormerMasks {
  /** Values as they are written, by the parameter's name. */
  readonly #values = new Map<string, string>()

  /** Where the URLs disagree, the first counts. */
  constructor(urls: readonly string[]) {
    for (const [, , name = '', value] of urls.flatMap((url) => [...url.matchAll(PARAMETER)])) {
      const decoded = percentDecode(name)
      if (value && FORMERLY_SECRET.test(decoded) && !isSecretName(decoded) && !this.#values.has(name))
        this.#values.set(name, value)
    }
  }

  get isEmpty(): boolean {
    return this.#values.size === 0
  }

  /** The URL as it would be stored today. */
  fillIn(url: string): string {
    if (this.isEmpty) return url
    let filled = replaceValues(url, (name, value) => (value === MASK ? this.#values.get(name) : undefined))
    for (const [name, value] of this.#values)
      filled = filled.replaceAll(`${MASK}query.${name}`, percentEncode(percentDecode(value)))
    return filled
  }

  /** The URL as an earlier release stored it. */
  mask(url: string): string {
    return replaceValues(url, (name, value) => (this.#values.get(name) === value ? MASK : undefined))
  }
}
