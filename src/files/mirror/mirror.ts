import { equal } from '../../json/equal.js'
import { toFragment } from '../../json/pointer.js'
import { fragmentOf, withoutFragment } from '../../json/uri.js'
import { isArray, isContainer, isString, member } from '../../json/value.js'
import { relKeyOf } from '../../links/link-description.js'
import { openEntry } from '../../model/entry.js'
import { SchemaCompiler } from '../../validator/compile/schema-compiler.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { isBuiltIn, isBuiltInDocument } from '../../validator/documents/catalog.js'
import { withPathAdvice } from '../../validator/documents/path-advice.js'
import type { Resolver } from '../../validator/documents/resolver.js'
import type { SchemaDocument } from '../../validator/documents/schema-document.js'
import type { SchemaLocation } from '../../validator/documents/schema-location.js'
import { unlessLoadNeeded } from '../../validator/on-demand.js'
import type { SchemaOptions } from '../../validator/options.js'
import { type Survey, survey } from '../survey.js'
import { rehostLinks } from './rehost.js'

export const SCHEMA_FOLDER = '/_schemas/'
const DATA_KEYWORDS: readonly string[] = ['enum', 'const', 'default', 'example', 'examples']

/** Copies of the user's schemas in which every id, reference and link leads to the mock. */
interface Mirror {
  readonly entry: string
  /** The URIs of the documents, the definitions and the schemas that have links. */
  readonly standalone: readonly string[]
  readonly documents: ReadonlyMap<string, unknown>
}

export interface MirrorOptions extends Pick<SchemaOptions, 'dialect' | 'keywords'> {
  /** Where the copies are served, without a slash at its end. */
  readonly baseUrl: string
  readonly schemas: readonly unknown[] | Readonly<Record<string, unknown>>
}

/** The user's own documents. */
interface Originals {
  readonly entry: SchemaNode
  readonly given: readonly SchemaDocument[]
  readonly resolver: Resolver
}

export async function openOriginals(schema: unknown, settings: MirrorOptions): Promise<Originals> {
  const { schemas, dialect, keywords } = settings
  const compiler = new SchemaCompiler({ dialect, keywords })
  const resolver = compiler.resolver()
  const given = isArray(schemas)
    ? schemas.map((value) => compiler.add(value))
    : Object.entries(schemas).map(([uri, value]) => compiler.add(value, uri))
  for (const { uri, root } of given) await compiler.locate(isArray(schemas) ? root.base : uri, resolver)
  const entry = isString(schema)
    ? await compiler
        .locate(compiler.fileUri(schema))
        .catch((error) => Promise.reject(withPathAdvice(error, schema)))
    : (given.find(({ value }) => equal(value, schema))?.root ?? (await compiler.locate(schema)))
  return { entry: await openEntry(compiler.nodeAt(entry), resolver), given, resolver }
}

export async function mirrorSchemas(originals: Originals, baseUrl: string): Promise<Mirror> {
  const { given, resolver } = originals
  const { location: entry, compiler } = originals.entry
  const found = await survey(
    [entry, ...given.map(({ root }) => root)],
    resolver,
    (each) => !isBuiltInDocument(each),
  )
  // Compiling the original throws for a broken reference, and names the user's own URIs rather than the mock's.
  if (found.references.some(({ target }) => target === undefined)) await compiler.compileAt(entry)

  const urls = nameDocuments([...found.documents], baseUrl + SCHEMA_FOLDER)
  const copier = new DocumentCopier(urls, resolver, found, rehostLinks(entry, found, baseUrl))
  return {
    entry: copier.uriOf(entry),
    standalone: [...found.schemas].filter(standsAlone).map((location) => copier.uriOf(location)),
    documents: new Map([...urls].map(([{ root }, url]) => [url, copier.copy(root)])),
  }
}

/** Whether links may start at a schema although nothing refers to it. */
function standsAlone({ parent, keywords }: SchemaLocation): boolean {
  return parent === undefined || ['definitions', '$defs'].includes(parent.key) || keywords.links !== undefined
}

function nameDocuments(documents: readonly SchemaDocument[], folder: string): Map<SchemaDocument, string> {
  const taken = new Set<string>()
  const urlOf = ({ shownUri }: SchemaDocument): string => {
    const stem = shownUri.replace(/^.*[/:]|\.(?:json|ya?ml)$/g, '').replace(/[^\w.-]/g, '-') || 'schema'
    let name = stem
    for (let count = 2; taken.has(name); count++) name = `${stem}-${count}`
    taken.add(name)
    return `${folder}${name}.json`
  }
  return new Map(documents.map((document) => [document, urlOf(document)]))
}

/** Copies a schema document, with each id, reference and `href` replaced. */
class DocumentCopier {
  readonly #targets: ReadonlyMap<SchemaLocation, SchemaLocation | undefined>

  constructor(
    readonly urls: ReadonlyMap<SchemaDocument, string>,
    readonly resolver: Resolver,
    { references }: Survey,
    readonly hrefs: ReadonlyMap<SchemaLocation, string>,
  ) {
    this.#targets = new Map(references.map(({ location, target }) => [location, target]))
  }

  uriOf({ document, pointer }: SchemaLocation): string {
    return `${this.urls.get(document) ?? document.uri}#${toFragment(pointer)}`
  }

  copy(location: SchemaLocation): unknown {
    const { value, key, parent } = location
    if (isString(value)) return this.#copyString(value, location)
    if (!isContainer(value) || (parent?.role === 'schema' && DATA_KEYWORDS.includes(key))) return value
    const members = location.members.map((each) => [each.key, this.copy(each)] as const)
    return isArray(value) ? members.map(([, copy]) => copy) : Object.fromEntries(members)
  }

  #copyString(text: string, location: SchemaLocation): string {
    const { key, parent } = location
    const isKeyword = parent?.role === 'schema'
    if (isKeyword && parent.dialect.idKeywords.includes(key) && withoutFragment(text) !== '')
      return this.#idOf(parent.resource) + text.slice(withoutFragment(text).length)
    if (isKeyword && key === '$schema' && !isBuiltIn(text))
      return this.#uriFor(text, location) ?? location.dialect.metaSchema
    const target = this.#targets.get(location)
    if (key === '$dynamicRef' || key === '$recursiveRef')
      return target === undefined ? text : `${this.#idOf(target.resource)}#${fragmentOf(text)}`
    if (target !== undefined) return this.uriOf(target)
    const namesSchema = key === 'href' && relKeyOf(String(member(parent?.value, 'rel'))) === 'describedby'
    return (
      ((key === '$ref' || namesSchema) && this.#uriFor(text, location)) || (this.hrefs.get(location) ?? text)
    )
  }

  #uriFor(reference: string, from: SchemaLocation): string | undefined {
    const target = unlessLoadNeeded(() => this.resolver.tryResolve(reference, from))
    return target && this.uriOf(target).replace(/#$/, '')
  }

  /** A bundled schema keeps an id of its own, since its dialect and dynamic anchors depend on that. */
  #idOf({ document, pointer }: SchemaLocation): string {
    const url = this.urls.get(document) ?? document.uri
    return pointer === '' ? url : `${url}?at=${encodeURIComponent(pointer)}`
  }
}
