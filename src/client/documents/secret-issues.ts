import type { Issue } from '../../errors.js'
import { isSecretName, redactUrl } from '../../json/redact.js'

/** Issues fit for an error, which may be logged whole: they quote no credential, in the data or in a URL. */
export function withoutSecrets(issues: readonly Issue[]): readonly Issue[] {
  return Object.freeze(issues.map(withoutSecret))
}

function withoutSecret(issue: Issue): Issue {
  const { instanceLocation, schemaLocation, keyword, message, document } = issue
  const isSecret =
    keyword !== 'required' && isSecretName(instanceLocation.replace(/(?:\/\d+)+$/, '').replace(/.*\//s, ''))
  return Object.freeze({
    ...issue,
    schemaLocation: redactUrl(schemaLocation),
    message: isSecret ? 'is not as the schema asks' : redactUrl(message),
    ...(document !== undefined && { document: redactUrl(document) }),
  })
}
