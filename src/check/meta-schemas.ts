import type { Issue } from '../errors.js'
import type { OpenedSchema } from '../files/open-schema.js'
import type { Survey } from '../files/survey.js'
import { memoize } from '../json/memoize.js'
import { parsePointer } from '../json/pointer.js'
import { isArray, isNumeric, isObject } from '../json/value.js'
import { DIALECTS } from '../validator/dialects/tables.js'
import { isBuiltIn } from '../validator/documents/catalog.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { faultsIn, toIssue } from '../validator/evaluate/faults.js'
import type { Schema } from '../validator/schema.js'
import { SchemaRegistry } from '../validator/schema-registry.js'
import { toRemark } from './compile-each.js'
import { dialectNameOf, type Remark, remark, tolerated } from './finding.js'
import { isAllowedByOpenApi } from './schema-objects.js'

/** Validates every schema against the meta-schema of its own dialect. */
export async function checkMetaSchemas(opened: OpenedSchema): Promise<Remark[]> {
  // The published meta-schemas have their own registry, since a document under check may claim the URI of one.
  const registry = new SchemaRegistry()
  const published = memoize((uri: string) => registry.compile(uri))
  const remarks: Remark[][] = []
  for (const location of opened.survey.schemas) {
    const { metaSchema } = location.dialect
    if (isBuiltIn(metaSchema)) remarks.push(await checkPublished(location, opened.survey, published))
    else if (metaSchema !== location.parent?.dialect.metaSchema)
      remarks.push(await checkCustom(location, opened))
  }
  return remarks.flat()
}

/** One schema object at a time, so that each fault is found where it is, not as a failed choice above it. */
async function checkPublished(
  location: SchemaLocation,
  survey: Survey,
  published: (uri: string) => Promise<Schema>,
): Promise<Remark[]> {
  if (!isObject(location.value)) return []
  const { dialect } = location
  // Links are read whichever of a draft's meta-schemas is named, so the hyper-schema is the one to ask.
  const uri = dialect.selfIsApiRoot ? dialect.metaSchema : DIALECTS[dialect.name].metaSchema
  const readsMixed = dialect.inferred || dialect.isOpenApi
  const mixed = readsMixed ? location.members.filter(hasFormOfAnotherDraft) : []
  const omitted = [...mixed, ...location.members.filter(isAllowedByOpenApi)]
  const shallow = withoutSubschemas(location, survey, omitted)
  const violations = mostSpecificIssues(await published(uri), shallow).map((issue) => {
    const place = placeOf(issue, location)
    const isBooleanSchema = typeof place.value === 'boolean' && survey.schemas.has(place)
    return readsMixed && isBooleanSchema
      ? mixedDrafts(place)
      : remark('meta-schema', place, `${issue.message} (${dialectNameOf(location)})`)
  })
  return [...mixed.map(mixedDrafts), ...violations]
}

/** An inferred dialect, and that of OpenAPI 3.0, reads both forms of the keywords that changed their type between drafts. */
function hasFormOfAnotherDraft({ key, value, dialect }: SchemaLocation): boolean {
  if (key === 'required') return isArray(value) && dialect.keywords.has('extends')
  const takesFlags = dialect.idKeywords.includes('id') || dialect.name === 'draft-04'
  return /^exclusiveM(?:in|ax)imum$/.test(key) && isNumeric(value) && takesFlags
}

function mixedDrafts(location: SchemaLocation): Remark {
  const message = `this has the form of a later draft than ${location.dialect.name}`
  return tolerated('mixed-drafts', location, message)
}

/** A custom meta-schema may ask anything of subschemas, so it validates the schema with all of them. */
async function checkCustom(location: SchemaLocation, { compiler }: OpenedSchema): Promise<Remark[]> {
  try {
    const metaSchema = await compiler.compile(location.dialect.metaSchema)
    return mostSpecificIssues(metaSchema, location.value).map((issue) =>
      remark('meta-schema', placeOf(issue, location), `${issue.message} (${issue.schemaLocation})`),
    )
  } catch (error) {
    return [toRemark(error)]
  }
}

function placeOf({ instanceLocation }: Issue, schema: SchemaLocation): SchemaLocation {
  return schema.at(parsePointer(instanceLocation) ?? [])
}

/** The value with its subschemas emptied, and with a `rel` and `href` in each link: other checks report their absence. */
function withoutSubschemas(
  location: SchemaLocation,
  survey: Survey,
  omitted: readonly SchemaLocation[] = [],
): unknown {
  const inner = (child: SchemaLocation): unknown =>
    survey.schemas.has(child) && isObject(child.value) ? {} : withoutSubschemas(child, survey)
  if (isArray(location.value)) return location.members.map(inner)
  if (!isObject(location.value)) return location.value
  const kept = location.members.filter((child) => !omitted.includes(child))
  const members = Object.fromEntries(kept.map((child) => [child.key, inner(child)]))
  return survey.links.has(location) ? { rel: '', href: '', ...members } : members
}

/** Leaves out the failure of a choice whose closest branch is explained as well. */
function mostSpecificIssues({ node }: Schema, value: unknown): Issue[] {
  const faults = faultsIn(node, value, node.environment.limits.maxErrors)
  return faults.filter(({ isSummary }) => !isSummary).map(toIssue)
}
