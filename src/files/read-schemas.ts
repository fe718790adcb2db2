import { readdir, stat } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { invalidOption } from '../errors.js'
import { preview } from '../json/preview.js'
import { isObject } from '../json/value.js'
import { SchemaCompiler } from '../validator/compile/schema-compiler.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import type { SchemaOptions } from '../validator/options.js'
import { DocumentLoader, valuesOf } from './document-loader.js'
import { sizeOf } from './file-finder.js'
import { survey } from './survey.js'

/** How the documents are read, which decides what in them is a reference. */
export type ReadSchemasOptions = Pick<SchemaOptions, 'dialect' | 'keywords'>

/**
 * Reads a JSON or YAML file, or all those in and below a folder, with the files that they refer to. It makes no
 * request. The result has the documents by URI, for the `schemas` option of a client or a mock.
 *
 * @example
 * const client = createClient({ schemas: await readSchemas('./schemas') })
 * await client.go('https://shop.example/books/1', { schema: 'book.json' }).get()
 */
export async function readSchemas(
  path: string | URL,
  options: ReadSchemasOptions = {},
): Promise<Record<string, unknown>> {
  const start = toPath(path)
  const loader = new DocumentLoader({ cwd: process.cwd(), offline: true })
  const compiler = new SchemaCompiler({ ...options, load: (uri, referrer) => loader.load(uri, referrer) })
  const isFolder = (await stat(start).catch(() => undefined))?.isDirectory()
  const urls: string[] = []
  for (const file of isFolder ? await documentsIn(start) : [start]) {
    const { value, url } = await loader.read(file)
    if (isObject(value) || typeof value === 'boolean') urls.push(compiler.add(value, url).uri)
    else if (isFolder) loader.files.delete(url)
    else throw invalidOption(`${file} is not a schema: it holds ${preview(value, 1)}`)
  }
  if (urls.length === 0) throw invalidOption(`${start} has no schema in a .json, .yaml or .yml file`)

  const resolver = compiler.resolver()
  const roots: SchemaLocation[] = []
  for (const url of urls) roots.push(await compiler.locate(url, resolver))
  await survey(roots, resolver, ({ uri }) => loader.files.has(uri))
  return valuesOf(loader.files)
}

/** An absolute path, of a path or a `file:` URL. */
export function toPath(given: string | URL): string {
  if (typeof given !== 'string' && !(given instanceof URL)) {
    throw invalidOption(`A path must be a string or a file: URL, not ${preview(given)}`)
  }
  return /^file:/.test(String(given)) ? fileURLToPath(given) : resolve(String(given))
}

async function documentsIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true })
  const paths: string[][] = []
  for (const entry of entries.sort((left, right) => (left.name < right.name ? -1 : 1))) {
    if (entry.name.startsWith('.') || entry.name === 'node_modules') continue
    const path = join(folder, entry.name)
    if (entry.isDirectory()) paths.push(await documentsIn(path))
    else if (/\.(?:json|ya?ml)$/i.test(entry.name) && (await sizeOf(path)) !== undefined) paths.push([path])
  }
  return paths.flat()
}
