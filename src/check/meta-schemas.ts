import type { Issue } from '../errors.js'
import type { OpenedSchema } from '../files/open-schema.js'
import type { Survey } from '../files/survey.js'
import { parsePointer } from '../json/pointer.js'
import { isArray, isObject, member } from '../json/value.js'
import { DIALECTS } from '../validator/dialects/tables.js'
import { isBuiltIn } from '../validator/documents/catalog.js'
import type { Site } from '../validator/documents/site.js'
import type { Schema } from '../validator/schema.js'
import { SchemaRegistry } from '../validator/schema-registry.js'
import { toRemark } from './build-nodes.js'
import { type Remark, remark, tolerated } from './finding.js'

/** Validates every schema against the meta-schema of its own dialect. */
export async function checkMetaSchemas(opened: OpenedSchema): Promise<Remark[]> {
  const published = new PublishedMetaSchemas()
  const remarks: Remark[][] = []
  for (const site of opened.survey.schemas) {
    const { metaSchema } = site.dialect
    if (isBuiltIn(metaSchema)) remarks.push(await checkPublished(site, opened.survey, published))
    else if (metaSchema !== site.parent?.dialect.metaSchema) remarks.push(await checkCustom(site, opened))
  }
  return remarks.flat()
}

/** They have a registry to themselves, since a document under check may claim the URI of one. */
class PublishedMetaSchemas {
  readonly #registry = new SchemaRegistry()
  readonly #compiled = new Map<string, Promise<Schema>>()

  get(uri: string): Promise<Schema> {
    const schema = this.#compiled.get(uri) ?? this.#registry.compile(uri)
    this.#compiled.set(uri, schema)
    return schema
  }

  /** Whether some draft that has the keyword allows it this value. */
  async allow(keyword: string, value: unknown): Promise<boolean> {
    for (const { keywords, metaSchema } of Object.values(DIALECTS)) {
      const describes = keywords.has(keyword) && /^(?:required|items|exclusiveM..imum|type)$/.test(keyword)
      if (describes && (await this.get(metaSchema)).test({ [keyword]: value })) return true
    }
    return false
  }
}

/** One schema object at a time, so that each fault is found where it is, not as a failed choice above it. */
async function checkPublished(
  site: Site,
  survey: Survey,
  published: PublishedMetaSchemas,
): Promise<Remark[]> {
  if (!isObject(site.value)) return []
  const { dialect } = site
  // Links are read whichever of a draft's meta-schemas is named, so the hyper-schema is the one to ask.
  const uri = dialect.selfIsApiRoot ? dialect.metaSchema : DIALECTS[dialect.name].metaSchema
  const outline = outlineOf(site, survey)
  const remarks: Remark[] = []
  for (const issue of mostSpecific((await published.get(uri)).validate(outline).errors)) {
    const path = parsePointer(issue.instanceLocation) ?? []
    const [keyword = ''] = path
    const place = site.at(path)
    const isBooleanSchema = typeof place.value === 'boolean' && survey.schemas.has(place)
    const isMixed =
      dialect.inferred && (isBooleanSchema || (await published.allow(keyword, member(outline, keyword))))
    remarks.push(
      isMixed
        ? tolerated('mixed-drafts', place, `this has the form of another draft than ${dialect.name}`)
        : remark('meta-schema', place, `${issue.message} (${dialect.name})`),
    )
  }
  return remarks
}

/** A custom meta-schema may ask anything of subschemas, so it gets the whole. */
async function checkCustom(site: Site, { compiler }: OpenedSchema): Promise<Remark[]> {
  try {
    const metaSchema = await compiler.compile(site.dialect.metaSchema)
    return mostSpecific(metaSchema.validate(site.value).errors).map((issue) =>
      remark(
        'meta-schema',
        site.at(parsePointer(issue.instanceLocation) ?? []),
        `${issue.message} (${issue.schemaLocation})`,
      ),
    )
  } catch (error) {
    return [toRemark(error)]
  }
}

/** The value with its subschemas emptied, and its links given what other checks report as missing. */
function outlineOf(site: Site, survey: Survey): unknown {
  const inner = (child: Site): unknown =>
    survey.schemas.has(child) && isObject(child.value) ? {} : outlineOf(child, survey)
  if (isArray(site.value)) return site.members.map(inner)
  if (!isObject(site.value)) return site.value
  const members = Object.fromEntries(site.members.map((child) => [child.key, inner(child)]))
  return survey.links.has(site) ? { rel: '', href: '', ...members } : members
}

/** Leaves out the failure of a choice whose closest branch is explained as well. */
function mostSpecific(issues: readonly Issue[]): Issue[] {
  return issues.filter(({ message }) => !message.endsWith('explained next'))
}
