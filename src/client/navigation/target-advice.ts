import { type HttpError, withAdvice } from '../../errors.js'
import { describeIssue } from '../../issue.js'
import { listOf, preview } from '../../json/preview.js'
import { bindingsOf } from '../../links/bindings.js'
import { isBlank } from '../../links/fill-template.js'
import { withUnderscores } from '../../links/link-description.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { judgeValue } from '../documents/described-value.js'
import type { Snapshot } from './snapshot.js'
import type { Target } from './target.js'

/** From draft-06 on, a variable without a value is left out of the URL without complaint. A 404 is the first sign. */
export function withEmptyVariables(error: HttpError, { link, input = {} }: Target): HttpError {
  if (link === undefined || error.status !== 404) return error
  const empty = [...bindingsOf(link)]
    .filter(([, { variable }]) => !variable.isQueryParameter)
    .filter(([name, { value }]) => isBlank(input[name] ?? input[withUnderscores(name)] ?? value ?? undefined))
    .map(([name]) => name)
  if (empty.length === 0) return error
  const cure = empty.some((name) => name.includes('.'))
    ? 'A variable is the name of one property; for a nested one, the link needs "templatePointers".'
    : 'A variable is filled from the property of that name, or from the input to follow(rel, input).'
  const template = preview(link.description.definition.href)
  return withAdvice(
    error,
    `In the link's ${template}, there was no value for ${listOf(empty, preview)}. ${cure}`,
  )
}

/** Warns if the target of a `self` link did not fit `expected`, the schema of what has the link, and so has none. */
export function withMisfitWarning(resource: Snapshot, expected: SchemaNode | undefined): Snapshot {
  const { value } = resource.place
  if (
    expected === undefined ||
    value === undefined ||
    resource.evaluated.document.value.descriptions.length > 0
  )
    return resource
  const [reason] = judgeValue(value, [expected], resource.url).errors
  if (reason === undefined) return resource
  return resource.withWarning(
    'schema',
    `this was not validated, since it does not fit the schema that has its self link: ${describeIssue(reason)}. Give that link a targetSchema`,
  )
}
