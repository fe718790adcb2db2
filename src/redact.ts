const SECRET_NAME =
  /auth(?!or(?!i[sz]))|cookie|token|secret|passw|pwd|credential|session|signature|jwt|bearer|[cx]srf|key|(?:^|[^a-z])(?:sig|sid|otp|pass)$/i
/** Most keys are credentials. These name or order data, or are part of another word. */
const ORDINARY_KEY =
  /(?<![a-z])(?:sort(?:ing)?|order|group|filter|partition|range|row|foreign|cache|lookup|field|meta|tag|issue|idempotency)[^a-z]?key|(?<![a-z])(?:mon|don|tur|hoc|joc|whis)key|key(?:word|board|note|frame|space)/gi
/** Most codes are not credentials, as in `country_code`. One that stands alone is OAuth's. */
const SECRET_CODE =
  /(?:^|(?:access|api|app|client|device|user|login|pass|pin|otp|mfa|2fa|sms|security|verif[a-z]+|confirm[a-z]*|activation|invit[a-z]+|reset|recovery|backup|refresh|grant|share|magic|one.?time)[^a-z]?)code$/i

/** Whether a header or query parameter of this name is likely to hold a credential. */
export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name.replace(ORDINARY_KEY, '')) || SECRET_CODE.test(name)
}

/** A URL, or a text with URLs in it, fit for a message: without user info and secret-looking parameters. */
export function redactUrl(url: string): string {
  return url.replace(/\/\/[^/?#\s]*@/g, '//***@').replace(/[?&;#][^&#\s]+/g, redactParameter)
}

/** The value may itself be a URL with a query, so every name in it is looked at. */
function redactParameter(parameter: string): string {
  for (const { 0: start, 1: name = '', index } of parameter.matchAll(/[?&;#]([^?;=]+)=/g)) {
    if (isSecretName(decodeAscii(name))) return `${parameter.slice(0, index)}${start}***`
  }
  return parameter
}

const decodeAscii = (text: string): string => text.replace(/%[0-7][\da-f]/gi, decodeURIComponent)
