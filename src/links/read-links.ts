import type { Issue } from '../errors.js'
import { preview } from '../json/preview.js'
import { asArray, isArray, isObject, isString, type JsonObject, member } from '../json/value.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { defaultApiRoot } from './default-api-root.js'
import { inheritedForm, propertiesAsSchema } from './early-forms.js'
import { isMethod, type LinkDescription, relKeyOf } from './link-description.js'
import { LINK_DIALECTS } from './link-dialects.js'
import { LinkSchema } from './link-schema.js'
import {
  MalformedLink,
  readPointer,
  readPointers,
  readTemplate,
  readText,
  readTexts,
} from './read-link-member.js'
import type { Template } from './template/template.js'

/** What one schema object says about links. */
export interface DescribedLinks {
  readonly descriptions: readonly LinkDescription[]
  readonly base: Template | undefined
  /** The descriptions that were skipped, and why. */
  readonly problems: readonly Issue[]
}

const NO_LINKS: DescribedLinks = { descriptions: [], base: undefined, problems: [] }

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
      list.tolerate('links-beside-ref', '"links" beside "$ref" is read, although this draft would ignore it')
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
  const sinceDraft07 = (name: string): SchemaLocation | undefined =>
    dialect.hasPointers ? named(name) : undefined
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
  const [anchor, anchorPointer, pointers] = ['anchor', 'anchorPointer', 'templatePointers'].map(sinceDraft07)

  const apiRoot = defaultApiRoot(location.document)
  if (apiRoot !== undefined && definition.href === '') {
    const message = 'without an instance, an empty "href" is the root of the API'
    location.child('href').tolerate('empty-href', message)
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
    requiredVariables: readTexts(sinceDraft07('templateRequired')),
    targetType: asArray(named(...dialect.names.targetType)?.value).find(isString),
    bodyType: asArray(named(...dialect.names.bodyType)?.value).find(isString),
    inputSchema: hrefSchema ?? (isQuery ? body : undefined),
    bodySchema: body,
    targetSchema: schema(named('targetSchema')),
    headerSchema: schema(sinceDraft07('headerSchema')),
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
    : hint
        .join()
        .split(',')
        .map((method) => method.trim().toUpperCase())
}
