import type { Issue } from './errors.js'
import { isSecretName, redactUrl } from './json/redact.js'

/** How a message ends if it quotes the value. */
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
