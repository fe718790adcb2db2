import type { JsonText } from '../files/json-file.js'
import type { OpenedSchema } from '../files/open-schema.js'
import { percentDecode, toFragment } from '../json/pointer.js'
import { fragmentOf, withoutFragment } from '../json/uri.js'
import { checkApiParts } from './api-parts.js'
import { compileEach } from './compile-each.js'
import { checkDialects } from './dialects.js'
import { type Finding, type Remark, SEVERITIES, tolerated, withPositions } from './finding.js'
import { checkKeywords } from './keywords.js'
import { checkLinks } from './links.js'
import { checkMetaSchemas } from './meta-schemas.js'
import { checkOperations } from './operations.js'
import { checkReferences } from './references.js'
import { checkSchemaObjects } from './schema-objects.js'
import { repeatedKeys } from './text-positions.js'

/** All that is wrong or doubtful in a schema's document and those it refers to, in the order of their text. */
export async function checkSchema(opened: OpenedSchema): Promise<Finding[]> {
  const { survey } = opened
  const references = await checkReferences(opened)
  const { shapes, faults } = await compileEach(opened)
  const links = checkLinks(survey, shapes)
  const operations = await checkOperations(opened)
  // Only now that everything is compiled and all links are read is this list complete.
  const tolerances = [...survey.documents]
    .flatMap((document) => [...document.tolerances])
    .map(([location, { kind, message }]) => tolerated(kind, location, message))

  // Several checks can notice one fault. At each place, only the one that explains it best is kept.
  const isExplained = isAtPlaceOf([...tolerances, ...links.filter(({ rule }) => rule === 'malformed-link')])
  const isTolerated = isAtPlaceOf(tolerances)
  const violations = (await checkMetaSchemas(opened)).filter((each) => !isExplained(each))
  const ofParts = checkApiParts(survey)
  const errors = [...violations, ...references, ...ofParts].filter(({ rule }) => SEVERITIES[rule] === 'error')
  const isReported = isAtPlaceOf(errors.flatMap(withBlamedKeyword))
  const remarks = [
    references.filter((each) => each.rule !== 'ignored-beside-ref' || !isTolerated(each)),
    violations,
    ofParts,
    [...faults, ...operations].filter((fault) => !isReported(fault)),
    checkSchemaObjects(survey),
    links,
    checkKeywords(survey),
    checkDialects(survey),
    tolerances,
    duplicateKeys(opened),
  ]
  return toFindings(remarks.flat(), opened)
}

/** Shortens the URIs in a text to the names that the user knows the documents by. */
export function withFileNames(text: string, { nameOf }: OpenedSchema): string {
  return text.replace(/\b(?:file|https?):\/\/[^\s#")]+/g, nameOf)
}

function isAtPlaceOf(others: readonly Remark[]): (remark: Remark) => boolean {
  const places = new Set(others.map(({ schemaLocation }) => schemaLocation))
  return ({ schemaLocation }) => places.has(schemaLocation)
}

/** The compiler blames a keyword as a whole where the meta-schema points at one of its items. */
function withBlamedKeyword(error: Remark): Remark[] {
  const schemaLocation = error.schemaLocation.replace(/\/\d+$/, '')
  return error.rule === 'meta-schema' ? [error, { ...error, schemaLocation }] : [error]
}

function duplicateKeys({ survey, textOf }: OpenedSchema): Remark[] {
  return [...survey.documents].flatMap(({ uri, shownUri: schemaLocation }) =>
    [...repeatedKeys(textOf(uri) ?? { text: '', value: undefined })].map(
      ([pointer, { line }]): Remark => ({
        rule: 'duplicate-key',
        schemaLocation: `${schemaLocation}#${toFragment(pointer)}`,
        message: `this replaces the property of the same name on line ${line}`,
      }),
    ),
  )
}

/** A file that is known under two URIs is checked twice, and a link with two rels; each is reported once. */
function toFindings(remarks: readonly Remark[], opened: OpenedSchema): Finding[] {
  const byFile = new Map<string, { text: JsonText | undefined; findings: Map<string, Finding> }>()
  for (const { rule, tolerance, schemaLocation, message: written } of remarks) {
    const uri = withoutFragment(schemaLocation)
    const file = opened.nameOf(uri)
    const pointer = percentDecode(fragmentOf(schemaLocation))
    const message = withFileNames(written, opened)
    const entry = byFile.get(file) ?? { text: undefined, findings: new Map() }
    entry.text ??= opened.textOf(uri)
    const key = JSON.stringify([pointer, rule, tolerance ?? message])
    entry.findings.set(key, { severity: SEVERITIES[rule], rule, tolerance, message, file, pointer })
    byFile.set(file, entry)
  }
  return [...byFile.values()].flatMap(({ text, findings }) => withPositions([...findings.values()], text))
}
