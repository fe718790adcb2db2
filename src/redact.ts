const SECRET_NAME =
  /auth(?!or(?!i[sz]))|cookie|token|secret|passw|pwd|credential|session|signature|jwt|bearer|[cx]srf|key(?!word)|(?:^|[^a-z])(?:sig|sid|otp|pass|code)$/i

/** Whether a header or query parameter of this name is likely to hold a credential. */
export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name)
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
