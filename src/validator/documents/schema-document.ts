import { percentDecode } from '../../json/pointer.js'
import { fragmentOf, hasScheme, resolveUri, withoutFragment } from '../../json/uri.js'
import { isArray, isContainer, isString, type JsonObject, member } from '../../json/value.js'
import { type Dialect, readsStringAsSchema, roleOfMember } from '../dialects/dialect.js'
import { inferDialect } from '../dialects/infer-dialect.js'
import {
  declaredMetaSchema,
  dialectOfMetaSchema,
  dialectOfVocabularies,
} from '../dialects/meta-schema-uris.js'
import { dialectOfOpenApi, withOpenApi } from '../dialects/openapi.js'
import type { Environment } from '../environment.js'
import { SchemaLocation } from './schema-location.js'

/** The base of documents that came from nowhere, so that relative ids and references still resolve. */
export const NO_BASE = 'hypernav:/'

/** A URI as its author would write it. */
export function displayUri(uri: string): string {
  return uri.startsWith(NO_BASE) ? uri.slice(NO_BASE.length) : uri
}

/** A departure from the specifications that was forgiven. */
export interface Tolerance {
  readonly kind: string
  readonly message: string
}

/** One schema document, indexed by the ids and anchors in it. */
export class SchemaDocument {
  root: SchemaLocation
  /** The schemas in it that have a URI of their own. */
  readonly resources = new Map<string, SchemaLocation>()
  /** The schemas that have a relative id, by that id as it was written. */
  readonly relativeIds = new Map<string, SchemaLocation>()
  /** The custom meta-schemas it names: null if one is not to be had, undefined until that is known. */
  readonly metaSchemas = new Map<string, Dialect | null | undefined>()
  readonly tolerances = new Map<SchemaLocation, Tolerance>()
  /** The caller gave this document, so its ids may name any URI. */
  isGiven = false
  /** The dialect of the root, unless it names one. */
  assumedDialect: Dialect
  readonly isOpenApi: boolean

  constructor(
    readonly value: unknown,
    /** Where the document came from. */
    readonly uri: string,
    readonly environment: Environment,
  ) {
    const ofOpenApi = dialectOfOpenApi(value)
    const named = ofOpenApi
      ? (chosenByOpenApi(value) ?? ofOpenApi)
      : dialectOfMetaSchema(declaredMetaSchema(value))
    this.isOpenApi = ofOpenApi !== undefined
    this.assumedDialect = named ?? environment.defaultDialect ?? inferDialect(value)
    this.root = this.index()
  }

  /** What locations in this document start with. */
  get shownUri(): string {
    return displayUri(this.uri === NO_BASE ? (this.root?.base ?? NO_BASE) : this.uri)
  }

  get name(): string {
    return this.shownUri || '(without a URI)'
  }

  /** Reads the ids and anchors; again if a custom meta-schema has changed the dialect. */
  index(): SchemaLocation {
    this.resources.clear()
    this.root = new SchemaLocation(this.value, this, undefined, '', this.isOpenApi ? 'openapi' : 'schema')
    this.resources.set(this.uri, this.root)
    if (this.assumedDialect.idKeywords.length > 0) this.#visit(this.root)
    return this.root
  }

  /** A file that an OpenAPI document refers to is a part of that, unless it has a `$schema` of its own. */
  adoptDialectOf({ assumedDialect }: SchemaDocument): void {
    if (!assumedDialect.isOpenApi || this.assumedDialect.isOpenApi || member(this.value, '$schema')) return
    this.assumedDialect = assumedDialect
    this.metaSchemas.clear()
    this.index()
  }

  /** Makes the location of every schema at or below one. Making a location registers its id and anchors. */
  #visit(location: SchemaLocation): void {
    if (!isContainer(location.value)) return
    for (const key of Object.keys(location.value)) {
      const value = member(location.value, key)
      if (!isContainer(value) && !mayBeReference(location, key)) continue
      const keyword = this.environment.keyword(location.dialect, key)
      if (roleOfMember(location.role, key, value, keyword) !== 'data') this.#visit(location.child(key))
    }
  }

  /** Applies what a schema object says about itself: its dialect, its URI and its anchors. */
  identify(location: SchemaLocation, schema: JsonObject): void {
    location.dialect = this.#dialectOf(location, schema)
    const id = idOf(schema, location.dialect) ?? (location.parent && idOf(schema, location.parent.dialect))
    // At the root, an id beside $ref is the only name the document has.
    const hidden =
      location.dialect.refHidesSiblings && schema.$ref !== undefined && location.parent !== undefined
    if (id !== undefined && !hidden) this.#applyId(location, id)
    const has = (keyword: string): boolean => location.dialect.keywords.has(keyword)
    if (isString(schema.$anchor) && has('$anchor')) addAnchor(location, schema.$anchor)
    if (isString(schema.$dynamicAnchor) && has('$dynamicAnchor')) {
      addAnchor(location, schema.$dynamicAnchor)
      addDynamicAnchor(location, schema.$dynamicAnchor)
    }
    if (schema.$recursiveAnchor === true && has('$recursiveAnchor') && location.resource === location) {
      addDynamicAnchor(location, '')
    }
  }

  #dialectOf(location: SchemaLocation, schema: JsonObject): Dialect {
    let { dialect } = location
    const mayName = location.parent === undefined && !dialect.isOpenApi
    const metaSchema = mayName ? declaredMetaSchema(schema) : bundledMetaSchema(schema)
    if (metaSchema !== undefined) {
      dialect = dialectOfMetaSchema(metaSchema) ?? this.#customDialect(metaSchema) ?? dialect
    }
    if (isArray(schema.$vocabularies) && dialect.keywords.has('$vocabularies')) {
      return dialectOfVocabularies(schema.$vocabularies, dialect)
    }
    return dialect
  }

  /** The dialect of a custom meta-schema. The first call only notes the URI, which `Catalog.settle` then loads. */
  #customDialect(metaSchema: string): Dialect | null | undefined {
    const uri = withoutFragment(resolveUri(metaSchema, this.uri) ?? metaSchema)
    if (!this.metaSchemas.has(uri)) this.metaSchemas.set(uri, undefined)
    return this.metaSchemas.get(uri)
  }

  #applyId(location: SchemaLocation, id: string): void {
    const address = withoutFragment(id)
    const uri = address === '' ? undefined : resolveUri(address, location.base)
    if (uri !== undefined && (uri !== location.base || location.parent === undefined)) {
      location.base = uri
      location.resource = location
      if (!this.resources.has(uri)) this.resources.set(uri, location)
      if (!hasScheme(address)) this.relativeIds.set(address.replace(/^\//, ''), location)
    }
    if (fragmentOf(id) !== '') addAnchor(location, percentDecode(fragmentOf(id)))
  }
}

function chosenByOpenApi(document: unknown): Dialect | undefined {
  const uri = member(document, 'jsonSchemaDialect')
  const dialect = isString(uri) ? dialectOfMetaSchema(uri) : undefined
  return dialect && withOpenApi(dialect)
}

/** Whether a string under this key would be a schema, as up to draft-02, and so must be visited. */
function mayBeReference({ dialect, role, key: holder, value }: SchemaLocation, key: string): boolean {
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

function addAnchor(location: SchemaLocation, name: string): void {
  location.resource.anchors ??= new Map()
  if (!location.resource.anchors.has(name)) location.resource.anchors.set(name, location)
}

function addDynamicAnchor(location: SchemaLocation, name: string): void {
  location.resource.dynamicAnchors ??= new Map()
  location.resource.dynamicAnchors.set(name, location)
}
