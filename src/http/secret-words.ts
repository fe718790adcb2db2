import { percentDecode, percentEncode } from '../json/pointer.js'
import { isSecretName } from '../redact.js'
import type { HeaderMap } from './header-map.js'
import { hasUserInfo } from './url.js'

export const PARAMETER = /([?&])([^?=&#\s]+)=([^&#\s]*)/g
export const MASK = '***'
/** A shorter value could equal an ordinary word by chance. */
export const SHORTEST_SECRET = 8
/** A message may cut a long value short, so this much of its beginning is enough to know it by. */
const TELLING_LENGTH = 16

/** The spellings of the caller's secrets, for taking them out of what a server says. */
export class SecretWords {
  readonly #words = new Set<string>()

  /** The URLs are normalised. */
  constructor(urls: readonly string[], ...headerMaps: HeaderMap[]) {
    for (const [name, value] of headerMaps.flatMap((headers) => Object.entries(headers)))
      if (isSecretName(name)) this.#addHeader(value)
    for (const url of urls) {
      if (hasUserInfo(url)) this.#addUserInfo(url.slice(url.indexOf('//') + 2, url.indexOf('@')))
      for (const [, , name = '', value = ''] of url.matchAll(PARAMETER)) {
        if (isSecretName(percentDecode(name))) this.#addEncoded(value)
      }
    }
  }

  /** The spellings of one secret overlap, so all are found before any is replaced. */
  censor(text: string): string {
    const spans = [...this.#words].flatMap((word) => [...spansOf(word, text)])
    let censored = ''
    let done = 0
    for (const [start, end] of spans.sort(([first], [second]) => first - second)) {
      if (start >= done) censored += text.slice(done, start) + MASK
      done = Math.max(done, end)
    }
    return censored + text.slice(done)
  }

  /** Each part is a secret, since a server may quote one cookie, or a token without `Bearer`. A short token is sought with it. */
  #addHeader(value: string): void {
    const parts = value.split(/[\s;,]+/).map((part) => part.replace(/^[\w.-]+=(?=[^=])/, ''))
    for (const word of parts.some(({ length }) => length >= SHORTEST_SECRET) ? parts : [value])
      this.#add(word)
  }

  /** A name without a password is a token. The server gets both in base64. */
  #addUserInfo(userInfo: string): void {
    const [name = '', password = ''] = userInfo.split(':')
    this.#addEncoded(password || name)
    const bytes = new TextEncoder().encode(percentDecode(`${name}:${password}`))
    this.#add(btoa(String.fromCharCode(...bytes)))
  }

  /** A value as it is written in a URL. */
  #addEncoded(value: string): void {
    this.#add(value)
    this.#add(percentDecode(value))
  }

  #add(word: string): void {
    if (word.length >= SHORTEST_SECRET) this.#words.add(word).add(percentEncode(word))
  }
}

/** Where a text has the word, or a telling beginning of it. */
function* spansOf(word: string, text: string): Generator<[start: number, end: number], void, undefined> {
  const beginning = word.slice(0, TELLING_LENGTH)
  for (let start = text.indexOf(beginning); start >= 0; start = text.indexOf(beginning, start + 1)) {
    let length = beginning.length
    while (length < word.length && text[start + length] === word[length]) length++
    yield [start, start + length]
  }
}

/** Replaces the value of each parameter of a URL for which `replace` gives another. */
export function replaceValues(
  url: string,
  replace: (name: string, value: string) => string | undefined,
): string {
  return url.replace(
    PARAMETER,
    (_, separator: string, name: string, value: string) =>
      `${separator}${name}=${replace(name, value) ?? value}`,
  )
}
