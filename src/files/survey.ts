import { SchemaError } from '../errors.js'
import { withoutFragment } from '../json/uri.js'
import { isArray, isObject, isString } from '../json/value.js'
import {
  REUSE_KEYWORDS,
  type Role,
  readsStringAsSchema,
  roleOfMember,
} from '../validator/dialects/dialect.js'
import type { Resolver } from '../validator/documents/resolver.js'
import type { SchemaDocument } from '../validator/documents/schema-document.js'
import type { Site } from '../validator/documents/site.js'
import { untilDone } from '../validator/on-demand.js'

/** A reference, where it is written, and where it leads if it leads anywhere. */
export interface Reference {
  readonly uri: string
  readonly site: Site
  readonly target: Site | undefined
}

/** All that is written in some documents and in those that they refer to, used or not. */
export interface Survey {
  readonly documents: ReadonlySet<SchemaDocument>
  readonly schemas: ReadonlySet<Site>
  /** The parts of schemas that re-use keywords lay over others. They need not be valid on their own. */
  readonly patches: ReadonlySet<Site>
  readonly links: ReadonlySet<Site>
  readonly references: readonly Reference[]
}

const REFERENCE_KEYWORDS = ['$ref', '$dynamicRef', '$recursiveRef', 'extends']

/** Follows every reference from the document of `start`, and so loads all that it may ever need. */
export async function survey(
  start: Site,
  resolver: Resolver,
  isWanted: (document: SchemaDocument) => boolean,
): Promise<Survey> {
  const documents = new Set<SchemaDocument>()
  const visited = new Set<Site>()
  const patches = new Set<Site>()
  const links = new Set<Site>()
  const references: Reference[] = []

  // The role is passed along, since a reference makes a schema even of what lies under an unknown keyword.
  const visit = (site: Site, role: Role, isPatch: boolean): void => {
    if (role === 'data' || visited.has(site)) return
    if (role === 'link-description') links.add(site)
    if (role === 'schema') {
      if (!isSchema(site)) return
      visited.add(site)
      if (isPatch) patches.add(site)
      for (const [operand, patch] of reuseOperands(site)) visit(operand, 'schema', isPatch || patch)
    }
    for (const child of site.members) visit(child, roleOf(child, role), isPatch)
  }
  const enter = (site: Site, isPatch: boolean): void => {
    const { document } = site
    if (!isWanted(document)) return
    documents.add(document)
    visit(site, 'schema', isPatch)
  }
  const follow = (uri: string, from: Site): Promise<Site | undefined> =>
    untilDone(() => resolver.tryResolve(uri, from)).catch(unlessSchemaError)

  enter(start.document.root, false)
  enter(start, false)
  for (const schema of visited) {
    for (const { uri, site } of referencesAt(schema)) {
      const target = await follow(uri, site)
      references.push({ uri, site, target })
      if (target !== undefined) enter(target, patches.has(schema) && isPatchItself(schema))
      // Only the fragment may be at fault, and the document is still one of the set.
      const home = target ?? (await follow(withoutFragment(uri) || '#', site))
      if (home !== undefined) enter(home.document.root, false)
    }
  }
  const schemas = new Set([...visited].filter((site) => !patches.has(site)))
  return { documents, schemas, patches, links, references }
}

function roleOf({ key, value, dialect, document }: Site, parentRole: Role): Role {
  // The interagent dialect describes the result of a job beside the target.
  if (parentRole === 'link-description' && key === 'jobSchema') return 'schema'
  return roleOfMember(parentRole, key, value, document.environment.keyword(dialect, key))
}

/** Some keywords hold schemas among other things, such as the names of types and properties. */
function isSchema({ value, key, parent, dialect }: Site): boolean {
  if (!isString(value)) return isObject(value) || typeof value === 'boolean'
  if (isArray(parent?.value)) return readsStringAsSchema(dialect, parent.key)
  return readsStringAsSchema(dialect, parent?.role === 'schemas' ? undefined : key)
}

function reuseOperands(schema: Site): [operand: Site, isPatch: boolean][] {
  const uses = REUSE_KEYWORDS.filter((name) => schema.dialect.keywords.has(name) && name in schema.keywords)
  return uses.flatMap((name): [Site, boolean][] => {
    const changes = schema.at([name, 'with'])
    const listed = isArray(changes.value) ? changes.members : [changes]
    const patches = name === '$patch' && isArray(changes.value) ? [] : listed
    return [[schema.at([name, 'source']), false], ...patches.map((patch): [Site, boolean] => [patch, true])]
  })
}

function isPatchItself(site: Site): boolean {
  const operand = isArray(site.parent?.value) ? site.parent : site
  return operand.key === 'with' && REUSE_KEYWORDS.includes(operand.parent?.key ?? '')
}

function referencesAt(schema: Site): Omit<Reference, 'target'>[] {
  const { keywords, dialect } = schema
  return REFERENCE_KEYWORDS.flatMap((name) => {
    const uri = keywords[name]
    // Where a string is a schema, that of `extends` is visited as one.
    const counts = dialect.keywords.has(name) && !(name === 'extends' && dialect.stringReferences)
    return counts && isString(uri) ? [{ uri, site: schema.keywordSite(name) }] : []
  })
}

function unlessSchemaError(error: unknown): undefined {
  if (error instanceof SchemaError) return undefined
  throw error
}
