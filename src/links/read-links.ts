import type { Issue } from '../errors.js'
import { preview } from '../json/preview.js'
import { asArray, isArray, isObject, isString, type JsonObject, member } from '../json/value.js'
import { PatchedSite } from '../validator/compile/patched-site.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import type { Site } from '../validator/documents/site.js'
import { defaultApiRoot } from './default-api-root.js'
import { InstancePointer } from './instance-pointer.js'
import { isMethod, type LinkDescription, relKeyOf } from './link-description.js'
import { LINK_DIALECTS, type LinkDialect } from './link-dialects.js'
import { LinkSchema } from './link-schema.js'
import { withAtSignsEncoded } from './template/early-syntax.js'
import { TemplateError } from './template/expression.js'
import { Template } from './template/template.js'

/** What one schema object says about links. */
export interface SchemaLinks {
  readonly descriptions: readonly LinkDescription[]
  readonly base: Template | undefined
  /** The descriptions that were skipped, and why. */
  readonly problems: readonly Issue[]
}

const NO_LINKS: SchemaLinks = { descriptions: [], base: undefined, problems: [] }

class Malformed extends Error {
  constructor(
    readonly site: Site,
    problem: string,
  ) {
    super(problem)
  }
}

/** The links of one schema object, normalised once. */
export function linksOf(node: SchemaNode): SchemaLinks {
  return node.memo(readLinks)
}

/** Whether the schema is a reference, in a draft that would ignore the links that it has. */
export function hasLinksBesideRef({ site: { dialect, keywords } }: SchemaNode): boolean {
  return dialect.refHidesSiblings && '$ref' in keywords && 'links' in keywords
}

function readLinks(node: SchemaNode): SchemaLinks {
  if (node.keyword('links') === undefined && node.keyword('base') === undefined) return NO_LINKS
  const problems: Issue[] = []
  const unlessMalformed = <Result>(read: () => Result): Result | undefined => {
    try {
      return read()
    } catch (error) {
      if (!(error instanceof Malformed)) throw error
      const message = `a malformed link was skipped: ${error.message}`
      problems.push({ instanceLocation: '', schemaLocation: error.site.location, keyword: 'links', message })
      return undefined
    }
  }
  const sites = unlessMalformed(() => {
    const list = node.site.child('links')
    if (node.keyword('links') === undefined) return []
    if (!isArray(list.value)) throw new Malformed(list, '"links" must be an array')
    if (hasLinksBesideRef(node)) {
      list.document.tolerate(
        list,
        'links-beside-ref',
        '"links" beside "$ref" is read, although this draft would ignore it',
      )
    }
    return list.members
  })
  const descriptions = (sites ?? []).flatMap(
    (site) => unlessMalformed(() => readDescription(site, node)) ?? [],
  )
  const base = unlessMalformed(() =>
    node.keyword('base') === undefined ? undefined : readTemplate(node.site.child('base')),
  )
  return { descriptions, base, problems }
}

function readDescription(site: Site, owner: SchemaNode): LinkDescription[] {
  const definition = site.value
  if (!isObject(definition)) throw new Malformed(site, `it must be an object, not ${preview(definition)}`)
  const dialect = LINK_DIALECTS[site.dialect.name]
  const named = (...names: readonly string[]): Site | undefined => {
    const name = names.find((each) => member(definition, each) !== undefined)
    return name === undefined ? undefined : site.child(name)
  }
  const modern = (name: string): Site | undefined => (dialect.hasPointers ? named(name) : undefined)
  const schema = (at: Site | undefined): LinkSchema | undefined => at && new LinkSchema(at, owner)
  const method = readText(named('method'))?.toUpperCase()
  if (method !== undefined && !isMethod(method)) {
    throw new Malformed(site, `${preview(method)} is not a method`)
  }
  const body = schema(named(...dialect.names.body) ?? propertiesAsSchema(site, definition, dialect))
  const hrefSchema = definition.hrefSchema === false ? undefined : schema(named('hrefSchema'))
  const isQuery = dialect.inputFillsGaps && (method ?? 'GET') === 'GET'
  const [anchor, anchorPointer, pointers] = ['anchor', 'anchorPointer', 'templatePointers'].map(modern)

  const shared = {
    source: 'schema',
    definition,
    definedIn: { owner, site },
    dialect,
    title: readText(named('title')),
    method,
    allow: readAllow(definition),
    href: readTemplate(site.child('href')),
    anchor: anchor && readTemplate(anchor),
    anchorPointer: anchorPointer && readPointer(anchorPointer),
    apiRoot: defaultApiRoot(site.document),
    pointers: pointers && readPointers(pointers),
    requiredVariables: readTexts(modern('templateRequired')),
    targetType: asArray(named(...dialect.names.targetType)?.value).find(isString),
    bodyType: asArray(named(...dialect.names.bodyType)?.value).find(isString),
    inputSchema: hrefSchema ?? (isQuery ? body : undefined),
    bodySchema: body,
    targetSchema: schema(named('targetSchema')),
    headerSchema: schema(modern('headerSchema')),
    variablePaths: new Map<string, string[][]>(),
  }
  const rels = readTexts(named(...dialect.names.rel))
  return (rels.length === 0 ? [undefined] : rels).map((rel) => ({
    rel,
    relKey: relKeyOf(rel ?? ''),
    ...shared,
  }))
}

/** The early drafts could list the query's properties in the link itself. */
function propertiesAsSchema(site: Site, { properties }: JsonObject, dialect: LinkDialect): Site | undefined {
  if (!dialect.inputFillsGaps || !isObject(properties)) return undefined
  return new PatchedSite({ properties }, site, 'schema', [site], new Map())
}

function readAllow({ targetHints }: JsonObject): string[] | undefined {
  const hint = asArray(member(targetHints, 'allow') ?? member(targetHints, 'Allow')).filter(isString)
  return hint.length === 0
    ? undefined
    : hint.flatMap((each) =>
        each
          .toUpperCase()
          .trim()
          .split(/\s*,\s*/),
      )
}

function readText(site: Site): string
function readText(site: Site | undefined): string | undefined
function readText(site: Site | undefined): string | undefined {
  if (site === undefined) return undefined
  if (isString(site.value)) return site.value
  const problem = site.value === undefined ? 'is missing' : `must be a string, not ${preview(site.value)}`
  throw new Malformed(site, `"${site.key}" ${problem}`)
}

function readTexts(site: Site | undefined): string[] {
  if (site === undefined) return []
  return isArray(site.value) ? site.members.map((each) => readText(each)) : [readText(site)]
}

function readTemplate(site: Site): Template {
  const written = readText(site)
  const rewritten = LINK_DIALECTS[site.dialect.name].toTemplate(written)
  const text = withAtSignsEncoded(rewritten)
  if (text !== rewritten) {
    site.document.tolerate(site, 'variable-name', '"@" in a variable name should be written %40')
  }
  try {
    return Template.parse(text)
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error
    throw new Malformed(site, `${preview(written)} is not a URI Template: ${error.message}`)
  }
}

function readPointer(site: Site): InstancePointer {
  const pointer = InstancePointer.parse(readText(site))
  if (pointer === undefined) {
    throw new Malformed(site, `${preview(site.value)} is not a JSON Pointer, or a relative one`)
  }
  return pointer
}

function readPointers(site: Site): Map<string, InstancePointer> {
  if (!isObject(site.value)) throw new Malformed(site, '"templatePointers" must be an object')
  return new Map(site.members.map((each) => [each.key, readPointer(each)]))
}
