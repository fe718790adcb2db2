import { judgeValue } from '../client/documents/described-value.js'
import { type Issue, oneLine, ParseError } from '../errors.js'
import type { JsonText } from '../files/json-file.js'
import type { OpenedSchema } from '../files/open-schema.js'
import { resolveUri } from '../json/uri.js'
import type { ValidateOptions } from '../validator/schema.js'
import { unlessSchemaError } from '../validator/unless-schema-error.js'
import { withFileNames } from './check-schema.js'
import { type Finding, type RuleName, SEVERITIES, withPositions } from './finding.js'

/** The verdict on one data file. */
export interface DataFileResult {
  readonly file: string
  /** Null if the schema is too broken to tell. */
  readonly valid: boolean | null
  readonly findings: readonly Finding[]
}

/** Validates the data that `read` gives. Text that is not JSON is invalid; a file that is not there rejects. */
export async function checkData(
  read: () => Promise<JsonText>,
  opened: OpenedSchema,
  options: ValidateOptions,
): Promise<DataFileResult> {
  const data = await read().catch((error: unknown) => {
    if (error instanceof ParseError) return error
    throw error
  })
  if (data instanceof ParseError) {
    const file = data.url ?? ''
    return { file, valid: false, findings: [onFile('invalid-data', file, oneLine(data))] }
  }
  const file = data.name
  // Why a schema does not compile is for `checkSchema` to say.
  const { compiler, location, resolver } = opened
  const schema = await compiler.compileAt(location, undefined, resolver).catch(unlessSchemaError)
  if (schema === undefined) {
    const finding = onFile('not-validated', file, 'it was not validated, because the schema has errors')
    return { file, valid: null, findings: [finding] }
  }

  const url = resolveUri(file, 'file:///') ?? 'file:///'
  const { valid, errors, warnings } = judgeValue(data.value, [schema.node], url, options)
  const toFinding = (rule: RuleName, issue: Issue): Finding => ({
    ...onFile(rule, file, issue.message),
    pointer: issue.instanceLocation,
    schemaLocation: withFileNames(issue.schemaLocation, opened),
  })
  const findings = [
    ...errors.map((issue) => toFinding('invalid-data', issue)),
    ...warnings.map((issue) =>
      toFinding(issue.keyword === 'undeclared' ? 'undeclared-property' : 'more-errors', issue),
    ),
  ]
  return { file, valid, findings: withPositions(findings, data) }
}

function onFile(rule: RuleName, file: string, message: string): Finding {
  return { severity: SEVERITIES[rule], rule, message, file, pointer: '' }
}
