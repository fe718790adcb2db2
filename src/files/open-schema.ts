import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { invalidOption } from '../errors.js'
import { preview } from '../json/preview.js'
import { fragmentOf, isHttp, resolveUri, withoutFragment } from '../json/uri.js'
import { isObject } from '../json/value.js'
import { openEntry } from '../model/entry.js'
import { redactUrl } from '../redact.js'
import { SchemaCompiler } from '../validator/compile/schema-compiler.js'
import { isBuiltIn, type Relocated } from '../validator/documents/catalog.js'
import type { Resolver } from '../validator/documents/resolver.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import type { SchemaOptions } from '../validator/options.js'
import { DocumentLoader, type LoaderOptions, valuesOf } from './document-loader.js'
import { type JsonText, shortPath } from './json-file.js'
import { type Survey, survey } from './survey.js'

export interface OpenOptions extends LoaderOptions, Omit<SchemaOptions, 'limits'> {}

/** A schema that a user named, with all that it refers to loaded as far as that can be had. */
export interface OpenedSchema {
  /** With the fragment. Give it to a client or registry that has `files` or `documents`. */
  readonly uri: string
  /** The documents that came from files, by URI: for a client's `schemas`, which fetches the others. */
  readonly files: Readonly<Record<string, unknown>>
  /** Those and the ones that were fetched. */
  readonly documents: Readonly<Record<string, unknown>>
  /** `compiler.compileAt(location)` compiles the schema, and rejects if it is broken. */
  readonly compiler: SchemaCompiler
  readonly location: SchemaLocation
  /** Knows what could not be loaded, and does not try again. */
  readonly resolver: Resolver
  readonly survey: Survey
  /** The name and text of a document; undefined for one that is built in. */
  textOf(uri: string): JsonText | undefined
  /** What the user calls the document at a URI, loaded or not: a path, or a URL less its secrets. */
  nameOf(uri: string): string
}

/** Opens the schema that an argument of the form `<file|url>[#fragment]` names. */
export async function openSchema(argument: string, options: OpenOptions): Promise<OpenedSchema> {
  const loader = new DocumentLoader(options)
  const compiler = new SchemaCompiler({ ...options, load: (uri, referrer) => loader.load(uri, referrer) })
  const resolver = compiler.resolver()
  const [address, fragment] = splitArgument(argument, options.cwd)
  const { value, url } = await readEntry(address, loader, options.cwd)
  if (!isObject(value) && typeof value !== 'boolean') {
    const summary = `${loader.textOf(url)?.name} is not a schema: it holds ${preview(value, 1)}`
    throw invalidOption(summary, 'A schema is a JSON object.')
  }
  compiler.add(value, url)
  const root = await compiler.locate(url, resolver)
  const named = await compiler.locate(url + fragment, resolver)
  const found = await survey([named], resolver, ({ uri }) => loader.textOf(uri) !== undefined)

  // If other files know this one by another URI, going by that keeps it one schema rather than two.
  const alias = [...loader.files].findLast(([, file]) => file === loader.files.get(url))?.[0]
  const uri = (root.base === url && alias !== undefined && !isBuiltIn(alias) ? alias : url) + fragment
  const files = valuesOf(loader.files)
  const location = await compiler.locate(uri, resolver)
  await openEntry(compiler.nodeAt(location), resolver)
  return {
    uri,
    files,
    documents: { ...valuesOf(loader.fetched), ...files },
    compiler,
    location,
    resolver,
    survey: found,
    textOf: (documentUri) => loader.textOf(documentUri),
    nameOf: (documentUri) => loader.textOf(documentUri)?.name ?? nameOfUnread(documentUri, options.cwd),
  }
}

/** A `#` starts the fragment, unless it is part of the name of a file or folder. */
function splitArgument(argument: string, cwd: string): [address: string, fragment: string] {
  if (isHttp(argument)) return [withoutFragment(argument), fragmentOf(argument) && `#${fragmentOf(argument)}`]
  const cuts = [...argument.matchAll(/#|$/g)].map(({ index }) => index)
  const cut = cuts.findLast((index) => existsSync(resolve(cwd, argument.slice(0, index)))) ?? cuts[0]
  return [argument.slice(0, cut), argument.slice(cut)]
}

function readEntry(address: string, loader: DocumentLoader, cwd: string): Promise<Relocated> {
  if (!/^[a-z][a-z\d+.-]+:\/\//i.test(address)) return loader.read(resolve(cwd, address))
  const url = resolveUri(address)
  if (url === undefined) throw invalidOption(`"${address}" is not a URL`)
  return url.startsWith('file:///') ? loader.read(fileURLToPath(url)) : loader.fetch(url)
}

function nameOfUnread(uri: string, cwd: string): string {
  try {
    return shortPath(fileURLToPath(uri), cwd)
  } catch {
    // It is not the URL of a file.
    return redactUrl(uri)
  }
}
