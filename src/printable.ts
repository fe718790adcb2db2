import { redactUrl } from './redact.js'

/** Escapes what could steer a terminal or forge a log line: controls and direction overrides. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

/** Text from a server or user, fit for a message: printable, and without the credentials in its URLs. */
export function sanitised(text: string): string {
  return printable(redactUrl(text))
}
