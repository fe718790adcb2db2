import { sanitised } from './printable.js'
import { isSecretName, redactUrl } from './redact.js'

/** One way in which a value departs from a schema. */
export interface Issue {
  /** A JSON Pointer to the place in the data. */
  readonly instanceLocation: string
  /** The URI of the keyword that raised the issue. */
  readonly schemaLocation: string
  readonly keyword: string
  readonly message: string
  /** In an object graph: the URL of the document that `instanceLocation` points into. */
  readonly document?: string
}

/** How a message ends if it quotes the value, as `must be one of 1, 2, not "x"` does. */
const QUOTED_VALUE = /, not ["[{\d-].*/s

/** Issues fit for an error, which may be logged whole: they quote no credential, in the data or in a URL. */
export function withoutSecrets(issues: readonly Issue[]): readonly Issue[] {
  return Object.freeze(issues.map(withoutSecret))
}

function withoutSecret(issue: Issue): Issue {
  const { instanceLocation, schemaLocation, message, document } = issue
  const namesInValue = QUOTED_VALUE.exec(message)?.[0].match(/[^"]+(?=":)/g) ?? []
  const isSecret = [...instanceLocation.split('/'), ...namesInValue].some(isSecretName)
  return Object.freeze({
    ...issue,
    schemaLocation: redactUrl(schemaLocation),
    message: redactUrl(isSecret ? message.replace(QUOTED_VALUE, '') : message),
    ...(document !== undefined && { document: redactUrl(document) }),
  })
}

/** The first few issues, a line each. */
export function describeIssues(issues: readonly Issue[], shown = 5): string {
  const lines = issues.slice(0, shown).map((issue) => `  ${describeIssue(issue)}`)
  if (issues.length > shown) lines.push(`  and ${issues.length - shown} more`)
  return lines.join('\n')
}

export function describeIssue(issue: Issue): string {
  const { document, instanceLocation, message, keyword, schemaLocation } = issue
  // Each name in the pointer is cut to 200 characters.
  const pointer = instanceLocation.replace(/([^/]{200})[^/]+/g, '$1…')
  const place = `${pointer || '(root)'}${document ? ` in ${document}` : ''}`
  return sanitised(`${place}: ${message} (${keyword}${schemaLocation && ` at ${schemaLocation}`})`)
}
