import type { Scalar } from 'yaml'
import { parseJson } from './parse.js'
import { MAX_DIGITS } from './parse-exactly.js'

export const TAG_PREFIX = 'tag:yaml.org,2002:'
/** JSON writes dates and bytes as strings too. */
const TEXT_TAGS = ['!', ...['str', 'timestamp', 'binary'].map((name) => TAG_PREFIX + name)]
const TYPE_BY_TAG = new Map([
  [`${TAG_PREFIX}null`, /object/],
  [`${TAG_PREFIX}bool`, /boolean/],
  [`${TAG_PREFIX}int`, /number|bigint/],
  [`${TAG_PREFIX}float`, /number|bigint/],
])
const DECIMAL = /^([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?([eE][-+]?\d+)?$/

/** The JSON value of a scalar, by the core schema (YAML 1.2, section 10.3). */
export function scalarValue({ source, tag, type }: Scalar.Parsed, fail: (fault: string) => never): unknown {
  if (tag === undefined) return type === 'PLAIN' ? plainValue(source, fail) : source
  if (TEXT_TAGS.includes(tag)) return source
  const expected = TYPE_BY_TAG.get(tag) ?? fail(`the tag ${shortTag(tag)} has no meaning in JSON`)
  const value = plainValue(source, fail)
  return expected.test(typeof value) ? value : fail(`a value does not fit its tag ${shortTag(tag)}`)
}

export function shortTag(tag: string): string {
  return JSON.stringify(tag.replace(TAG_PREFIX, '!!').slice(0, 60))
}

function plainValue(text: string, fail: (fault: string) => never): unknown {
  if (/^(?:|~|null|Null|NULL)$/.test(text)) return null
  if (/^(?:true|True|TRUE)$/.test(text)) return true
  if (/^(?:false|False|FALSE)$/.test(text)) return false
  if (/^(?:[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/.test(text)) fail(`JSON has no number ${text}`)
  const decimal = DECIMAL.exec(text)
  if (decimal === null && !/^0(?:o[0-7]+|x[\da-fA-F]+)$/.test(text)) return text
  if (text.length > MAX_DIGITS) fail(`a number has more than ${MAX_DIGITS} digits`)
  if (decimal === null) return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text)
  // Written as JSON, it is read by the same rule for big integers.
  const [, sign, whole = '', fraction, exponent = ''] = decimal
  const json = `${sign === '-' ? '-' : ''}${whole.replace(/^0+/, '') || 0}.${fraction || 0}${exponent}`
  return parseJson(json, { source: '', maxDepth: 0 })
}
