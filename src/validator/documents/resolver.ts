import { CHECK_ADVICE, messageOf, SchemaError } from '../../errors.js'
import { fragmentPaths } from '../../json/fragment.js'
import { percentDecode, valueAt } from '../../json/pointer.js'
import { reachable } from '../../json/reachable.js'
import { fragmentOf, resolveUri, withoutFragment } from '../../json/uri.js'
import { isString } from '../../json/value.js'
import { DEFERRED } from '../on-demand.js'
import { type Catalog, LoadLog } from './catalog.js'
import { FILE_ADVICE } from './path-advice.js'
import { displayUri, NO_BASE } from './schema-document.js'
import type { SchemaLocation } from './schema-location.js'

/** Follows references, for the length of one compile. Every method may throw LoadNeeded to load a document. */
export class Resolver {
  readonly #catalog: Catalog

  constructor(
    catalog: Catalog,
    readonly log = new LoadLog(),
    /** Throw DEFERRED for a reference into a remote document, even a loaded one, so that timing changes nothing. */
    readonly defers = false,
  ) {
    this.#catalog = catalog
  }

  get deferring(): Resolver {
    return new Resolver(this.#catalog, this.log, true)
  }

  /** The schema at a URI that the caller named. */
  entry(uri: string): SchemaLocation {
    const address = resolveUri(withoutFragment(uri), NO_BASE) ?? uri
    const resource = this.#catalog.find(address, this.log)
    const location = resource && locate(resource, fragmentOf(uri))
    if (location !== undefined) return location
    const details = { schemaLocation: uri, url: uri, ...this.#diagnose(address, resource, uri) }
    if (resource === undefined) {
      throw new SchemaError('schema-unavailable', `The schema ${uri} is not to be had`, details)
    }
    throw new SchemaError('unresolved-reference', `There is no schema at ${uri}`, details)
  }

  /** The target of the reference written at `from`. */
  resolve(reference: string, from: SchemaLocation): SchemaLocation {
    const location = this.tryResolve(reference, from)
    if (location !== undefined) return location
    const address = addressOf(reference, from.base) ?? reference
    const resource = this.#catalog.find(address, this.log, from.document)
    throw new SchemaError(
      this.log.failures.has(address) ? 'schema-unavailable' : 'unresolved-reference',
      `The reference "${reference}" at ${from.fullUri} leads nowhere`,
      {
        schemaLocation: from.fullUri,
        url: from.document.shownUri,
        ...this.#diagnose(address, resource, reference, true),
      },
    )
  }

  /** Resolves against the base URI as specified; failing that, against the document's root id, then its URL. */
  tryResolve(reference: string, from: SchemaLocation): SchemaLocation | undefined {
    const { document } = from
    const fragment = fragmentOf(reference)
    const against = (base: string): SchemaLocation | undefined => {
      const address = addressOf(reference, base)
      if (this.defers && address !== undefined && this.#catalog.isRemote(address, document)) throw DEFERRED
      const resource = address === undefined ? undefined : this.#catalog.find(address, this.log, document)
      return resource && locate(resource, fragment, from)
    }
    const withRelativeId = document.relativeIds.get(withoutFragment(reference).replace(/^\//, ''))
    const forgive = (location: SchemaLocation | undefined, how: string): SchemaLocation | undefined => {
      if (location) from.tolerate('reference-base', `"${reference}" resolves only ${how}`)
      return location
    }
    const byId = (): SchemaLocation | undefined =>
      forgive(
        withRelativeId && locate(withRelativeId, fragment, from),
        'as the relative id of a schema in this document',
      )
    // prmd's source files have the id "schemata/app", and refer to themselves as "/schemata/app", which is no file.
    if (withRelativeId === document.root && reference[0] === '/' && document.uri.startsWith('file:'))
      return byId()
    return (
      (reference[0] === '#' ? locate(from.resource, fragment, from) : against(from.base)) ??
      forgive(against(document.root.base), 'against the root of the document') ??
      forgive(against(document.uri), 'against the URL that the document came from') ??
      byId()
    )
  }

  /** The target of the schema's `$ref`, if it has one. */
  target(schema: SchemaLocation): SchemaLocation | undefined {
    const { $ref } = schema.keywords
    return isString($ref) ? this.resolve($ref, schema.keywordLocation('$ref')) : undefined
  }

  /** The schema, then each schema that its `$ref`s lead through, as far as they lead. */
  chain(schema: SchemaLocation): SchemaLocation[] {
    const next = (location: SchemaLocation): SchemaLocation[] => {
      const { $ref } = location.keywords
      const target = isString($ref) ? this.tryResolve($ref, location.keywordLocation('$ref')) : undefined
      return target === undefined ? [] : [target]
    }
    return [...reachable([schema], next)]
  }

  #diagnose(
    address: string,
    resource: SchemaLocation | undefined,
    reference: string,
    isInSchema = false,
  ): { advice: string; cause?: unknown } {
    const name = displayUri(address) || 'The document'
    if (resource !== undefined)
      return { advice: `${name} has nothing at "#${fragmentOf(reference)}".\n${CHECK_ADVICE}` }
    const cause = this.log.failures.get(address)
    if (cause === undefined)
      return { advice: `No document is known as ${name}. Add it, or give a way to load it.` }
    // The schema was given as an object, so there is no folder that the reference could be relative to.
    const mayBeFile = isInSchema && address.startsWith(NO_BASE)
    const reason = mayBeFile ? `${messageOf(cause).split('\n')[0]}\n${FILE_ADVICE}` : messageOf(cause)
    return { advice: `${name} could not be loaded: ${reason}`, cause }
  }
}

function addressOf(reference: string, base: string): string | undefined {
  const address = withoutFragment(reference)
  return address === '' ? base : resolveUri(address, base)
}

function locate(
  resource: SchemaLocation,
  fragment: string,
  from?: SchemaLocation,
): SchemaLocation | undefined {
  if (fragment === '') return resource
  const anchored = fragment[0] === '/' ? undefined : resource.anchors?.get(percentDecode(fragment))
  if (anchored !== undefined) return anchored
  const path = fragmentPaths(fragment).find((keys) => valueAt(resource.value, keys) !== undefined)
  if (path !== undefined && fragment[0] !== '/' && from?.dialect.stringReferences === false) {
    from.tolerate('reference-fragment', `"#${fragment}" is read as a path; a pointer starts with "/"`)
  }
  return path && resource.at(path)
}
