import { withoutFragment } from '../json/uri.js'
import { isArray, isObject, isString, member } from '../json/value.js'
import { StandIn } from '../validator/compile/stand-in.js'
import { referenceToMap } from '../validator/compile/tolerated-maps.js'
import {
  type LocationRole,
  REUSE_KEYWORDS,
  readsStringAsSchema,
  roleOfMember,
} from '../validator/dialects/dialect.js'
import type { Resolver } from '../validator/documents/resolver.js'
import type { SchemaDocument } from '../validator/documents/schema-document.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { untilDone } from '../validator/on-demand.js'
import { unlessSchemaError } from '../validator/unless-schema-error.js'
import { type ApiPart, fieldOf, isApiPart, isOwnSchema, mappingEntries } from './api-parts.js'

/** A reference, where it is written, and where it leads if it leads anywhere. */
export interface WrittenReference {
  readonly uri: string
  readonly location: SchemaLocation
  readonly target: SchemaLocation | undefined
  /** What it stands for. */
  readonly expected: ApiPart | 'schema'
}

type Reference = Pick<WrittenReference, 'uri' | 'location'>

/** All that is written in some documents and in those that they refer to, used or not. */
export interface Survey {
  readonly documents: ReadonlySet<SchemaDocument>
  readonly schemas: ReadonlySet<SchemaLocation>
  /** The parts of schemas that re-use keywords lay over others. They need not be valid on their own. */
  readonly patches: ReadonlySet<SchemaLocation>
  readonly links: ReadonlySet<SchemaLocation>
  /** The objects of OpenAPI documents that are not schemas, each with what it is. */
  readonly apiParts: ReadonlyMap<SchemaLocation, ApiPart>
  readonly references: readonly WrittenReference[]
}

const REFERENCE_KEYWORDS = ['$ref', '$dynamicRef', '$recursiveRef', 'extends']

/** Follows every reference from the documents of `starts`, and so loads all that they may ever need. */
export async function survey(
  starts: readonly SchemaLocation[],
  resolver: Resolver,
  isWanted: (document: SchemaDocument) => boolean,
): Promise<Survey> {
  const documents = new Set<SchemaDocument>()
  const visited = new Set<SchemaLocation>()
  const patches = new Set<SchemaLocation>()
  const links = new Set<SchemaLocation>()
  const apiParts = new Map<SchemaLocation, ApiPart>()
  const apiRoots = new Set<SchemaLocation>()
  const references: WrittenReference[] = []

  // The role is passed along, since a reference makes a schema even of what lies under an unknown keyword.
  const visit = (location: SchemaLocation, role: LocationRole, isPatch: boolean): void => {
    if (role === 'data' || visited.has(location)) return
    if (role === 'link-description') links.add(location)
    if (role === 'schema') {
      if (!isSchema(location)) return
      visited.add(location)
      if (isPatch) patches.add(location)
      for (const [operand, patch] of reuseOperands(location)) visit(operand, 'schema', isPatch || patch)
    }
    for (const child of location.members) visit(child, roleOf(child, role), isPatch)
  }
  const visitApiPart = (location: SchemaLocation, part: ApiPart): void => {
    if (visited.has(location)) return
    visited.add(location)
    apiParts.set(location, part)
    if (isOwnSchema(part, location)) visit(StandIn.without(location, 'required'), 'schema', false)
    for (const child of location.members) {
      const field = fieldOf(part, child)
      if (field === 'schema') visit(child, field, false)
      else if (isApiPart(field)) visitApiPart(child, field)
    }
  }
  /** Takes in the target of a reference, and its document. As `data`, only the document is taken in. */
  const enter = (location: SchemaLocation, as: ApiPart | 'schema' | 'data', isPatch = false): void => {
    const { document } = location
    if (!isWanted(document)) return
    documents.add(document)
    // What a value in an OpenAPI document is depends on its place there, whatever refers to it.
    if (document.isOpenApi) {
      apiRoots.add(document.root)
      visitApiPart(document.root, 'document')
    }
    if (as === 'schema' || as === 'data') visit(location, as, isPatch)
    else visitApiPart(location, as)
  }
  const referencesOfMapping = (schema: SchemaLocation): Reference[] =>
    mappingEntries(schema).flatMap((location) => {
      const uri = location.value
      const isName = (root: SchemaLocation): boolean =>
        root.at(['components', 'schemas', String(uri)]).value !== undefined
      return isString(uri) && ![location.document.root, ...apiRoots].some(isName) ? { uri, location } : []
    })
  const follow = (uri: string, from: SchemaLocation): Promise<SchemaLocation | undefined> =>
    untilDone(() => resolver.tryResolve(uri, from)).catch(unlessSchemaError)

  for (const start of starts.flatMap((each) => [each.document.root, each])) enter(start, 'schema')
  // `visited` grows meanwhile, as references lead to more.
  for (const holder of visited) {
    const expected = apiParts.get(holder) ?? 'schema'
    const written =
      expected === 'schema'
        ? [...referencesOfSchema(holder), ...referencesOfMapping(holder)]
        : referenceOfApiPart(holder)
    // A reference in place of all the properties is followed when the schema is compiled.
    for (const map of holder.members.filter(({ key }) => /^(?:properties|patternProperties)$/.test(key))) {
      const uri = referenceToMap(map)
      const target = uri === undefined ? undefined : await follow(uri, map.child('$ref'))
      for (const each of target?.members ?? []) enter(each, 'schema')
    }
    for (const { uri, location } of written) {
      const target = await follow(uri, location)
      references.push({ uri, location, target, expected })
      if (target !== undefined) enter(target, expected, patches.has(holder) && isPatchItself(holder))
      // If only the fragment leads nowhere, the document that it is in is still surveyed.
      const resource = target ?? (await follow(withoutFragment(uri) || '#', location))
      // A file that is a part of an OpenAPI document may hold anything at its root.
      if (resource !== undefined)
        enter(resource.document.root, resource.dialect.isOpenApi ? 'data' : 'schema')
    }
  }
  const schemas = new Set(
    [...visited].filter((location) => !patches.has(location) && !apiParts.has(location)),
  )
  return { documents, schemas, patches, links, apiParts, references }
}

function roleOf({ key, value, dialect, document }: SchemaLocation, parentRole: LocationRole): LocationRole {
  // The interagent dialect describes the result of a job beside the target.
  if (parentRole === 'link-description' && key === 'jobSchema') return 'schema'
  return roleOfMember(parentRole, key, value, document.environment.keyword(dialect, key))
}

/** Some keywords hold schemas among other things, such as the names of types and properties. */
function isSchema({ value, key, parent, dialect }: SchemaLocation): boolean {
  if (!isString(value)) return isObject(value) || typeof value === 'boolean'
  if (isArray(parent?.value)) return readsStringAsSchema(dialect, parent.key)
  return readsStringAsSchema(dialect, parent?.role === 'schemas' ? undefined : key)
}

function reuseOperands(schema: SchemaLocation): [operand: SchemaLocation, isPatch: boolean][] {
  const uses = REUSE_KEYWORDS.filter((name) => schema.dialect.keywords.has(name) && name in schema.keywords)
  return uses.flatMap((name): [SchemaLocation, boolean][] => {
    const changes = schema.at([name, 'with'])
    const listed = isArray(changes.value) ? changes.members : [changes]
    const patches = name === '$patch' && isArray(changes.value) ? [] : listed
    return [
      [schema.at([name, 'source']), false],
      ...patches.map((patch): [SchemaLocation, boolean] => [patch, true]),
    ]
  })
}

/** Whether a location is the `with` of a re-use keyword, or an item of it, rather than something inside that. */
function isPatchItself(location: SchemaLocation): boolean {
  const operand = isArray(location.parent?.value) ? location.parent : location
  return operand.key === 'with' && REUSE_KEYWORDS.includes(operand.parent?.key ?? '')
}

function referencesOfSchema(schema: SchemaLocation): Reference[] {
  const { keywords, dialect } = schema
  return REFERENCE_KEYWORDS.flatMap((name) => {
    const uri = keywords[name]
    // Where a string is a schema, that of `extends` is visited as one.
    const counts = dialect.keywords.has(name) && !(name === 'extends' && dialect.stringReferences)
    return counts && isString(uri) ? [{ uri, location: schema.keywordLocation(name) }] : []
  })
}

/** Any part of an OpenAPI document may be a reference: that is how one is split into files. */
function referenceOfApiPart(part: SchemaLocation): Reference[] {
  const uri = member(part.value, '$ref')
  return isString(uri) ? [{ uri, location: part.child('$ref') }] : []
}
