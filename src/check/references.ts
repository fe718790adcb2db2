import type { OpenedSchema } from '../files/open-schema.js'
import type { Survey, WrittenReference } from '../files/survey.js'
import { intendedKey } from '../json/closest.js'
import { parsePointer, percentDecode } from '../json/pointer.js'
import { fragmentOf, withoutFragment } from '../json/uri.js'
import { isObject, isString } from '../json/value.js'
import type { Resolver } from '../validator/documents/resolver.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { unlessLoadNeeded, untilDone } from '../validator/on-demand.js'
import { toRemark } from './compile-each.js'
import { dialectNameOf, type Remark, remark, tolerated } from './finding.js'

const DEFINITIONS = ['definitions', '$defs']
/** These do their work beside `$ref` in any draft, or have none to do. */
const HARMLESS = ['$ref', '$schema', '$comment', ...DEFINITIONS]
const DESCRIPTIVE = ['title', 'description', 'example', 'examples']
/** In OpenAPI these are customary beside `$ref`; `nullable` has a check of its own. */
const OPENAPI_NOTES = [...DESCRIPTIVE, 'deprecated', 'externalDocs', 'xml', 'nullable']
/** Each suggestion compares a name with all the others, of which there may be thousands. */
const MAX_SUGGESTIONS = 100

/** References that lead nowhere or into another document outside its definitions, and keywords that `$ref` hides. */
export async function checkReferences(opened: OpenedSchema): Promise<Remark[]> {
  const { references, schemas } = opened.survey
  const remarks = [...schemas].flatMap(hiddenSiblings)
  let unresolved = 0
  for (const reference of references) {
    const { location, target } = reference
    if (target === undefined)
      remarks.push(...(await explainUnresolved(reference, opened, ++unresolved <= MAX_SUGGESTIONS)))
    else if (location.dialect.isOpenApi || target.dialect.isOpenApi)
      remarks.push(...checkKind(reference, opened.survey))
    else if (opened.textOf(target.document.uri) !== opened.textOf(location.document.uri)) {
      remarks.push(...checkPrivateReference(reference))
    }
    if (schemas.has(location) && isString(location.value)) {
      remarks.push(tolerated('string-reference', location, 'a string is read as a reference to a schema'))
    }
  }
  return remarks
}

async function explainUnresolved(
  reference: WrittenReference,
  { resolver }: OpenedSchema,
  suggests: boolean,
): Promise<Remark[]> {
  try {
    await untilDone(() => resolver.resolve(reference.uri, reference.location))
    return []
  } catch (error) {
    const fault = toRemark(error)
    const failedToLoad = error instanceof Error && error.cause !== undefined
    const meant = suggests ? intendedName(reference, resolver, failedToLoad) : undefined
    return [meant ? { ...fault, message: `${fault.message}; did you mean "${meant}"?` } : fault]
  }
}

/** The name that a reference may have misspelt. */
function intendedName(
  { uri, location }: WrittenReference,
  resolver: Resolver,
  failedToLoad: boolean,
): string | undefined {
  const address = withoutFragment(uri) || '#'
  const resource = failedToLoad ? undefined : unlessLoadNeeded(() => resolver.tryResolve(address, location))
  if (resource) return intendedIn(uri, resource) ?? intendedIn(uri, resource.document.root)
  // A discriminator's mapping may have the name of a component where a reference would be.
  return location.key === '$ref'
    ? undefined
    : intendedIn(`#/components/schemas/${uri}`, location.document.root)
}

function intendedIn(uri: string, { value }: SchemaLocation): string | undefined {
  return intendedKey(value, parsePointer(percentDecode(fragmentOf(uri))) ?? [])
}

/** A response that is read as a schema allows anything, and a schema that is read as a response describes no body. */
function checkKind({ uri, location, target, expected }: WrittenReference, survey: Survey): Remark[] {
  const found = target && (survey.schemas.has(target) ? 'schema' : survey.apiParts.get(target))
  if (found === undefined || (found === 'schema') === (expected === 'schema')) return []
  const message = `"${uri}" leads to ${withArticle(found)}, where ${withArticle(expected)} is expected`
  return [remark('misdirected-reference', location, message)]
}

function withArticle(kind: WrittenReference['expected']): string {
  return isString(kind) ? `${/^[aeiou]/.test(kind) ? 'an' : 'a'} ${kind}` : 'a collection'
}

function checkPrivateReference({ uri, location }: WrittenReference): Remark[] {
  const [first] = parsePointer(percentDecode(fragmentOf(uri))) ?? []
  if (first === undefined || DEFINITIONS.includes(first)) return []
  const message = `"${uri}" depends on the layout of another document; refer to a definition or an anchor there`
  return [remark('private-reference', location, message)]
}

function hiddenSiblings(schema: SchemaLocation): Remark[] {
  const { value, dialect, parent } = schema
  if (!dialect.refHidesSiblings || !isObject(value) || value.$ref === undefined) return []
  const stillCount = [
    ...HARMLESS,
    ...(dialect.isOpenApi ? OPENAPI_NOTES : []),
    ...(parent === undefined ? dialect.idKeywords : []),
    // The object around a property reads these flags, reference or not.
    ...['required', 'optional'].filter((flag) => typeof value[flag] === 'boolean'),
    'requires',
  ]
  const wrapper = dialect.keywords.has('allOf') ? 'allOf' : 'extends'
  return schema.members
    .filter(({ key }) => dialect.keywords.has(key) && !stillCount.includes(key))
    .map((location) =>
      remark(
        DESCRIPTIVE.includes(location.key) ? 'annotation-beside-ref' : 'ignored-beside-ref',
        location,
        `"${location.key}" is ignored beside "$ref" in ${dialectNameOf(schema)}; move the reference into "${wrapper}"`,
      ),
    )
}
