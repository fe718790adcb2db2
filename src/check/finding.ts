import type { ParsedText } from '../json/parse-document.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { locateAll } from './text-positions.js'

export type Severity = 'error' | 'warning'

/** Each kind of finding, with how grave it is. */
export const SEVERITIES = {
  'meta-schema': 'error',
  'invalid-schema': 'error',
  'unresolved-reference': 'error',
  'misdirected-reference': 'error',
  'malformed-operation': 'error',
  'path-parameter': 'error',
  'link-target': 'error',
  'duplicate-operation-id': 'error',
  'malformed-link': 'error',
  'unfillable-variable': 'error',
  'invalid-data': 'error',
  'not-validated': 'error',

  'undeclared-variable': 'warning',
  'repeated-variable': 'warning',
  'misspelt-rel': 'warning',
  'unsupported-link': 'warning',
  'misspelt-keyword': 'warning',
  'misplaced-keyword': 'warning',
  'other-draft-keyword': 'warning',
  'ignored-beside-ref': 'warning',
  'annotation-beside-ref': 'warning',
  'private-reference': 'warning',
  'duplicate-key': 'warning',
  'undeclared-property': 'warning',
  'more-errors': 'warning',
  tolerance: 'warning',
} as const satisfies Record<string, Severity>

export type RuleName = keyof typeof SEVERITIES

export const isRuleName = (name: string): name is RuleName => Object.hasOwn(SEVERITIES, name)

/** What a check has noticed in a schema. */
export interface Remark {
  readonly rule: RuleName
  /** The URI of the place, with a JSON Pointer as its fragment. */
  readonly schemaLocation: string
  readonly message: string
  /** Which tolerance was needed. */
  readonly tolerance?: string
}

/** One thing to report, at one place in a schema or in data. */
export interface Finding {
  readonly severity: Severity
  readonly rule: RuleName
  readonly tolerance?: string | undefined
  readonly message: string
  /** The path or URL of the document. */
  readonly file: string
  readonly pointer: string
  /** Both count from 1. They are absent if the document's text is not at hand. */
  readonly line?: number | undefined
  readonly column?: number | undefined
  /** For data: the keyword that it breaks. */
  readonly schemaLocation?: string | undefined
}

export function remark(rule: RuleName, { fullUri: schemaLocation }: SchemaLocation, message: string): Remark {
  return { rule, schemaLocation, message }
}

/** A remark from the message of an error, less the location that it repeats, its capital and its full stop. */
export function remarkFromError(rule: RuleName, schemaLocation: string, text: string): Remark {
  const message = text
    .replace(`Invalid schema at ${schemaLocation}: `, '')
    .replace(` at ${schemaLocation} `, ' ')
    .replace(/^The /, 'the ')
    .replace(/\.$/, '')
  return { rule, schemaLocation, message }
}

export function tolerated(tolerance: string, location: SchemaLocation, message: string): Remark {
  return { ...remark('tolerance', location, message), tolerance }
}

/** What the author of a schema calls its dialect. */
export function dialectNameOf({ dialect }: SchemaLocation): string {
  return dialect.isOpenApi ? 'OpenAPI' : dialect.name
}

/** The findings of one document with their lines and columns, in that order. */
export function withPositions(findings: readonly Finding[], text: ParsedText | undefined): Finding[] {
  const pointers = findings.map(({ pointer }) => pointer)
  const positions = text && locateAll(text, pointers)
  return findings
    .map((finding, index) => ({ ...finding, ...positions?.[index] }))
    .sort((left, right) => (left.line ?? 0) - (right.line ?? 0) || (left.column ?? 0) - (right.column ?? 0))
}
