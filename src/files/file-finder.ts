import { readdir, stat } from 'node:fs/promises'
import { dirname, join, posix } from 'node:path'
import { pathToFileURL } from 'node:url'
import { HypernavError } from '../errors.js'
import { groupBy } from '../json/group-by.js'
import { memoize } from '../json/memoize.js'
import { hasYamlExtension } from '../json/parse-document.js'
import { percentDecode } from '../json/pointer.js'
import { hasScheme, resolveUri, sameOrigin, withoutFragment } from '../json/uri.js'
import { isString, member } from '../json/value.js'
import { type JsonText, readJsonFile } from './json-file.js'

/** A schema document that was read from a file. */
export interface SchemaFile extends JsonText {
  readonly path: string
}

/** The files of one folder by their absolute ids. Those with relative ids are under the empty string. */
type IdIndex = ReadonlyMap<string, readonly SchemaFile[]>

const EXTENSIONS = ['', '.json', '.schema.json', '.yaml', '.yml', '.schema.yaml', '.schema.yml']
/** A search by id passes over larger files, which are data. */
const LARGEST_SEARCHED = 4 * 1024 * 1024

/** Finds the file that a URI stands for, near the file that refers to it. Each file is read once. */
export class FileFinder {
  readonly read: (path: string) => Promise<SchemaFile>
  /** The indexes of a folder's JSON files, then of its YAML files, which are slow to parse. */
  readonly #indexes = [false, true].map((isYaml) =>
    memoize((folder: string) => this.#indexOf(folder, isYaml)),
  )

  constructor(cwd: string) {
    this.read = memoize(async (path) => ({ ...(await readJsonFile(path, cwd)), path }))
  }

  /** `referrerUri` is the URI under which `referrer` was loaded, which need not be its path on disk. */
  async find(uri: string, referrer: SchemaFile, referrerUri: string): Promise<SchemaFile | undefined> {
    const folder = dirname(referrer.path)
    const bases = [resolveUri(idOf(referrer) ?? '', referrerUri) ?? referrerUri, referrerUri]
    const mirrored = bases.filter((base) => sameOrigin(uri, base)).map((base) => relativePath(base, uri))
    const [exact] = await filesAmong(mirrored.map((path) => join(folder, path)))
    if (exact !== undefined) return this.read(exact)
    if (isFromRelativePath(uri, referrer.path)) return this.#findById(uri, folder, referrerUri)

    for (const path of await filesAmong(candidatePaths(segmentsOf(uri), folder))) {
      const file = await this.read(path)
      if (mayStandFor(uri, file, referrer)) return file
    }
    return this.#findById(uri, folder, referrerUri)
  }

  async #findById(uri: string, folder: string, base: string): Promise<SchemaFile | undefined> {
    for (const indexOf of this.#indexes) {
      const index = await indexOf(folder)
      const file =
        index.get(uri)?.[0] ?? index.get('')?.find((each) => resolveUri(idOf(each) ?? '', base) === uri)
      if (file !== undefined) return file
    }
    return undefined
  }

  async #indexOf(folder: string, isYaml: boolean): Promise<IdIndex> {
    const names = await readdir(folder).catch(() => [])
    const files: SchemaFile[] = []
    const isWanted = (name: string): boolean => (isYaml ? hasYamlExtension(name) : name.endsWith('.json'))
    for (const name of names.filter(isWanted).sort()) {
      const path = join(folder, name)
      if (((await sizeOf(path)) ?? Infinity) > LARGEST_SEARCHED) continue
      const file = await this.read(path).catch(unlessUnreadable)
      if (file !== undefined && idOf(file) !== undefined) files.push(file)
    }
    return groupBy(files, (file) => resolveUri(idOf(file) ?? '') ?? '')
  }
}

function unlessUnreadable(error: unknown): undefined {
  if (error instanceof HypernavError) return undefined
  throw error
}

function idOf({ value }: SchemaFile): string | undefined {
  const id = [member(value, '$id'), member(value, 'id')].find(isString)
  return withoutFragment(id ?? '') || undefined
}

/** A file that merely has the right name is not taken if its id says that it is something else. */
function mayStandFor(uri: string, file: SchemaFile, referrer: SchemaFile): boolean {
  const id = idOf(file)
  if (file === referrer) return id === undefined && uri.startsWith('file:')
  return id === undefined || !hasScheme(id) || uri.startsWith('file:') || resolveUri(id) === uri
}

/**
 * Whether a URI seems to come from a relative path, since it is under the same top folder as the file at `path`.
 * Such a reference must be right as written: finding a file of the same name elsewhere would hide the mistake.
 */
function isFromRelativePath(uri: string, path: string): boolean {
  const top = (url: string): string | undefined => segmentsOf(url).find((name) => !/^[a-z]:$/i.test(name))
  return uri.startsWith('file:') && top(uri) === top(pathToFileURL(path).href)
}

function relativePath(base: string, uri: string): string {
  const folder = ['', ...segmentsOf(base).slice(0, -1), ''].join('/')
  return posix.relative(folder, `/${segmentsOf(uri).join('/')}`)
}

/** An encoded separator stays encoded, so that a segment names one file or folder. */
function segmentsOf(uri: string): string[] {
  const segments = new URL(uri).pathname.replace(/^\//, '').split('/')
  return segments.map((segment) => (/%2f|%5c|%00/i.test(segment) ? segment : percentDecode(segment)))
}

/** Where a URL's path may be on disk: all of it under `folder` or an ancestor, or its last segments under `folder`. */
function candidatePaths(segments: readonly string[], folder: string): string[] {
  const tails = segments.map((_, index) => join(folder, ...segments.slice(index)))
  const above: string[] = []
  for (let top = dirname(folder); top !== dirname(top); top = dirname(top)) {
    const shared = join(top, segments[0] ?? '')
    if (segments.length > 1 && join(folder, '/').startsWith(join(shared, '/'))) {
      above.push(join(top, ...segments))
    }
  }
  return [...above, ...tails]
}

/** The files that these paths name, as they are or with a schema's extension. */
export async function filesAmong(stems: readonly string[]): Promise<string[]> {
  const paths = stems.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension))
  const sizes = await Promise.all(paths.map(sizeOf))
  return paths.filter((_, index) => sizes[index] !== undefined)
}

/** Undefined for anything but a regular file: reading a device or a pipe might never end. */
export async function sizeOf(path: string): Promise<number | undefined> {
  const status = await stat(path).catch(() => undefined)
  return status?.isFile() ? status.size : undefined
}
