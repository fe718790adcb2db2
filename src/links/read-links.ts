import type { Issue } from '../errors.js'
import { preview } from '../json/preview.js'
import { asArray, isArray, isObject, isString, type JsonObject, member } from '../json/value.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { defaultApiRoot } from './default-api-root.js'
import { inheritedForm, propertiesAsSchema } from './early-forms.js'
import { InstancePointer } from './instance-pointer.js'
import { isMethod, type LinkDescription, relKeyOf } from './link-description.js'
import { LINK_DIALECTS } from './link-dialects.js'
import { LinkSchema } from './link-schema.js'
import { withAtSignsEncoded, withColonsAsVariables } from './template/early-syntax.js'
import { TemplateError } from './template/expression.js'
import { Template } from './template/template.js'

/** What one schema object says about links. */
export interface DescribedLinks {
  readonly descriptions: readonly LinkDescription[]
  readonly base: Template | undefined
  /** The descriptions that were skipped, and why. */
  readonly problems: readonly Issue[]
}

const NO_LINKS: DescribedLinks = { descriptions: [], base: undefined, problems: [] }

class MalformedLink extends Error {
  constructor(
    readonly location: SchemaLocation,
    problem: string,
  ) {
    super(problem)
  }
}

/** The links of one schema object, normalised once. */
export function linksOf(node: SchemaNode): DescribedLinks {
  return node.lastingMemo(linkSlot).links
}

/** Gives the root of a document that is no hyper-schema the links that were read from it. */
export function setLinks(node: SchemaNode, links: DescribedLinks): void {
  node.lastingMemo(linkSlot).links = links
}

const linkSlot = (node: SchemaNode): { links: DescribedLinks } => ({ links: readLinks(node) })

/** Whether the schema is a reference, in a draft that would ignore the links that it has. */
export function hasLinksBesideRef({ location: { dialect, keywords } }: SchemaNode): boolean {
  return dialect.refHidesSiblings && '$ref' in keywords && 'links' in keywords
}

function readLinks(node: SchemaNode): DescribedLinks {
  if (node.keyword('links') === undefined && node.keyword('base') === undefined) return NO_LINKS
  const problems: Issue[] = []
  const unlessMalformed = <Result>(read: () => Result): Result | undefined => {
    try {
      return read()
    } catch (error) {
      if (!(error instanceof MalformedLink)) throw error
      const message = `a malformed link was skipped: ${error.message}`
      problems.push({
        instanceLocation: '',
        schemaLocation: error.location.fullUri,
        keyword: 'links',
        message,
      })
      return undefined
    }
  }
  const locations = unlessMalformed(() => {
    const list = node.location.child('links')
    if (node.keyword('links') === undefined) return []
    if (!isArray(list.value)) throw new MalformedLink(list, '"links" must be an array')
    if (hasLinksBesideRef(node)) {
      list.document.tolerate(
        list,
        'links-beside-ref',
        '"links" beside "$ref" is read, although this draft would ignore it',
      )
    }
    return list.members
  })
  const descriptions = (locations ?? []).flatMap(
    (location) => unlessMalformed(() => readDescription(location, node)) ?? [],
  )
  const base = unlessMalformed(() =>
    node.keyword('base') === undefined ? undefined : readTemplate(node.location.child('base')),
  )
  return { descriptions, base, problems }
}

function readDescription(location: SchemaLocation, owner: SchemaNode): LinkDescription[] {
  const definition = location.value
  if (!isObject(definition))
    throw new MalformedLink(location, `it must be an object, not ${preview(definition)}`)
  const dialect = LINK_DIALECTS[location.dialect.name]
  const named = (...names: readonly string[]): SchemaLocation | undefined => {
    const name = names.find((each) => member(definition, each) !== undefined)
    return name === undefined ? undefined : location.child(name)
  }
  const modern = (name: string): SchemaLocation | undefined => (dialect.hasPointers ? named(name) : undefined)
  const schema = (at: SchemaLocation | undefined): LinkSchema | undefined => at && new LinkSchema(at, owner)
  const method = readText(named('method'))?.toUpperCase()
  if (method !== undefined && !isMethod(method)) {
    throw new MalformedLink(location, `${preview(method)} is not a method`)
  }
  const body = schema(
    named(...dialect.names.body) ??
      propertiesAsSchema(location, named(...dialect.names.bodyProperties)?.value) ??
      (dialect.formsInherit ? inheritedForm(location, owner.location, method) : undefined),
  )
  const hrefSchema = definition.hrefSchema === false ? undefined : schema(named('hrefSchema'))
  const isQuery = dialect.inputFillsGaps && (method ?? 'GET') === 'GET'
  const [anchor, anchorPointer, pointers] = ['anchor', 'anchorPointer', 'templatePointers'].map(modern)

  const apiRoot = defaultApiRoot(location.document)
  if (apiRoot !== undefined && definition.href === '') {
    const message = 'without an instance, an empty "href" is the root of the API'
    location.document.tolerate(location.child('href'), 'empty-href', message)
  }

  const shared = {
    source: 'schema',
    definition,
    definedIn: { owner, location },
    dialect,
    title: readText(named('title')),
    method,
    allow: readAllow(definition),
    href: readTemplate(location.child('href')),
    anchor: anchor && readTemplate(anchor),
    anchorPointer: anchorPointer && readPointer(anchorPointer),
    apiRoot,
    pointers: pointers && readPointers(pointers),
    requiredVariables: readTexts(modern('templateRequired')),
    targetType: asArray(named(...dialect.names.targetType)?.value).find(isString),
    bodyType: asArray(named(...dialect.names.bodyType)?.value).find(isString),
    inputSchema: hrefSchema ?? (isQuery ? body : undefined),
    bodySchema: body,
    targetSchema: schema(named('targetSchema')),
    headerSchema: schema(modern('headerSchema')),
  }
  const rels = readTexts(named(...dialect.names.rel))
  return (rels.length === 0 ? [undefined] : rels).map((rel) => ({
    rel,
    relKey: relKeyOf(rel ?? ''),
    ...shared,
  }))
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

function readText(location: SchemaLocation): string
function readText(location: SchemaLocation | undefined): string | undefined
function readText(location: SchemaLocation | undefined): string | undefined {
  if (location === undefined) return undefined
  if (isString(location.value)) return location.value
  const problem =
    location.value === undefined ? 'is missing' : `must be a string, not ${preview(location.value)}`
  throw new MalformedLink(location, `"${location.key}" ${problem}`)
}

function readTexts(location: SchemaLocation | undefined): string[] {
  if (location === undefined) return []
  return isArray(location.value) ? location.members.map((each) => readText(each)) : [readText(location)]
}

function readTemplate(location: SchemaLocation): Template {
  const written = readText(location)
  const dialect = LINK_DIALECTS[location.dialect.name]
  const braced = dialect.inputFillsGaps ? withColonsAsVariables(written) : written
  if (braced !== written) {
    location.document.tolerate(location, 'colon-variable', `this is read as ${preview(braced)}`)
  }
  const rewritten = dialect.toTemplate(braced)
  const text = withAtSignsEncoded(rewritten)
  if (text !== rewritten) {
    location.document.tolerate(location, 'variable-name', '"@" in a variable name should be written %40')
  }
  try {
    return Template.parse(text)
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error
    throw new MalformedLink(location, `${preview(written)} is not a URI Template: ${error.message}`)
  }
}

function readPointer(location: SchemaLocation): InstancePointer {
  const pointer = InstancePointer.parse(readText(location))
  if (pointer === undefined) {
    throw new MalformedLink(location, `${preview(location.value)} is not a JSON Pointer, or a relative one`)
  }
  return pointer
}

function readPointers(location: SchemaLocation): Map<string, InstancePointer> {
  if (!isObject(location.value)) throw new MalformedLink(location, '"templatePointers" must be an object')
  return new Map(location.members.map((each) => [each.key, readPointer(each)]))
}
