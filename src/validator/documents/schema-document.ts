import { percentDecode } from '../../json/pointer.js'
import { fragmentOf, hasScheme, resolveUri, withoutFragment } from '../../json/uri.js'
import { isArray, isContainer, isString, type JsonObject } from '../../json/value.js'
import { type Dialect, readsStringAsSchema, roleOfMember } from '../dialects/dialect.js'
import { inferDialect } from '../dialects/infer-dialect.js'
import {
  declaredMetaSchema,
  dialectOfMetaSchema,
  dialectOfVocabularies,
} from '../dialects/meta-schema-uris.js'
import type { Environment } from '../environment.js'
import { Site } from './site.js'

/** The base of documents that came from nowhere, so that relative ids and references still resolve. */
export const NO_BASE = 'hypernav:/'

/** A URI as its author would write it. */
export function displayUri(uri: string): string {
  return uri.startsWith(NO_BASE) ? uri.slice(NO_BASE.length) : uri
}

/** A departure from the specifications that was forgiven. */
export interface Tolerance {
  readonly kind: string
  readonly site: Site
  readonly message: string
}

/** One schema document, indexed by the ids and anchors in it. */
export class SchemaDocument {
  root: Site
  /** The schemas in it that have a URI of their own. */
  readonly resources = new Map<string, Site>()
  /** The same, by relative ids as they were written. */
  readonly relativeIds = new Map<string, Site>()
  /** The custom meta-schemas it names: null if one is not to be had, undefined until that is known. */
  readonly metaSchemas = new Map<string, Dialect | null | undefined>()
  readonly tolerances = new Map<Site, Tolerance>()
  /** The caller gave this document, so what it claims is believed. */
  isGiven = false
  /** The dialect of the root, unless it names one. */
  readonly assumedDialect: Dialect

  constructor(
    readonly value: unknown,
    /** Where the document came from. */
    readonly uri: string,
    readonly environment: Environment,
  ) {
    const named = dialectOfMetaSchema(declaredMetaSchema(value))
    this.assumedDialect = named ?? environment.defaultDialect ?? inferDialect(value)
    this.root = this.index()
  }

  /** What locations in this document start with. */
  get location(): string {
    return displayUri(this.uri === NO_BASE ? (this.root?.base ?? NO_BASE) : this.uri)
  }

  get name(): string {
    return this.location || '(without a URI)'
  }

  /** Reads the ids and anchors; again if a custom meta-schema has changed the dialect. */
  index(): Site {
    this.resources.clear()
    this.root = new Site(this.value, this, undefined, '', 'schema')
    this.resources.set(this.uri, this.root)
    this.#visit(this.root)
    return this.root
  }

  /** Makes the site of every schema at or below one, which is what has each identify itself. */
  #visit(site: Site): void {
    if (!isContainer(site.value)) return
    for (const [key, value] of Object.entries(site.value)) {
      if (!isContainer(value) && !mayBeReference(site, key)) continue
      const keyword = this.environment.keyword(site.dialect, key)
      if (roleOfMember(site.role, key, value, keyword) !== 'data') this.#visit(site.child(key))
    }
  }

  tolerate(site: Site, kind: string, message: string): void {
    this.tolerances.set(site, { kind, site, message })
  }

  /** Applies what a schema object says about itself: its dialect, its URI and its anchors. */
  identify(site: Site, schema: JsonObject): void {
    site.dialect = this.#dialectOf(site, schema)
    const id = idOf(schema, site.dialect) ?? (site.parent && idOf(schema, site.parent.dialect))
    // At the root, an id beside $ref is the only name the document has.
    const hidden = site.dialect.refHidesSiblings && schema.$ref !== undefined && site.parent !== undefined
    if (id !== undefined && !hidden) this.#applyId(site, id)
    const has = (keyword: string): boolean => site.dialect.keywords.has(keyword)
    if (isString(schema.$anchor) && has('$anchor')) addAnchor(site, schema.$anchor)
    if (isString(schema.$dynamicAnchor) && has('$dynamicAnchor')) {
      addAnchor(site, schema.$dynamicAnchor)
      addDynamicAnchor(site, schema.$dynamicAnchor)
    }
    if (schema.$recursiveAnchor === true && has('$recursiveAnchor') && site.resource === site) {
      addDynamicAnchor(site, '')
    }
  }

  #dialectOf(site: Site, schema: JsonObject): Dialect {
    let { dialect } = site
    const metaSchema = site.parent === undefined ? declaredMetaSchema(schema) : bundledMetaSchema(schema)
    if (metaSchema !== undefined) {
      dialect = dialectOfMetaSchema(metaSchema) ?? this.#custom(metaSchema) ?? dialect
    }
    if (isArray(schema.$vocabularies) && dialect.keywords.has('$vocabularies')) {
      return dialectOfVocabularies(schema.$vocabularies, dialect)
    }
    return dialect
  }

  #custom(metaSchema: string): Dialect | null | undefined {
    const uri = withoutFragment(resolveUri(metaSchema, this.uri) ?? metaSchema)
    if (!this.metaSchemas.has(uri)) this.metaSchemas.set(uri, undefined)
    return this.metaSchemas.get(uri)
  }

  #applyId(site: Site, id: string): void {
    const address = withoutFragment(id)
    const uri = address === '' ? undefined : resolveUri(address, site.base)
    if (uri !== undefined && (uri !== site.base || site.parent === undefined)) {
      site.base = uri
      site.resource = site
      if (!this.resources.has(uri)) this.resources.set(uri, site)
      if (!hasScheme(address)) this.relativeIds.set(address.replace(/^\//, ''), site)
    }
    if (fragmentOf(id) !== '') addAnchor(site, percentDecode(fragmentOf(id)))
  }
}

function mayBeReference({ dialect, role, key: holder, value }: Site, key: string): boolean {
  if (role === 'schema') return readsStringAsSchema(dialect, key)
  return readsStringAsSchema(dialect, isArray(value) ? holder : undefined)
}

function idOf(schema: JsonObject, dialect: Dialect): string | undefined {
  for (const keyword of dialect.idKeywords) {
    const id = schema[keyword]
    if (isString(id)) return id
  }
  return undefined
}

/** Below the root, `$schema` counts only in a bundled document: a subschema with a URI of its own. */
function bundledMetaSchema({ $schema, $id, id }: JsonObject): string | undefined {
  const ownId = $id ?? id
  return isString($schema) && isString(ownId) && withoutFragment(ownId) !== '' ? $schema : undefined
}

function addAnchor(site: Site, name: string): void {
  site.resource.anchors ??= new Map()
  if (!site.resource.anchors.has(name)) site.resource.anchors.set(name, site)
}

function addDynamicAnchor(site: Site, name: string): void {
  site.resource.dynamicAnchors ??= new Map()
  site.resource.dynamicAnchors.set(name, site)
}
