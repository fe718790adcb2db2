import { realpathSync, statSync } from 'node:fs'
import { realpath } from 'node:fs/promises'
import { join } from 'node:path'
import { HypernavError, invalidOption } from '../errors.js'
import { percentDecode } from '../json/pointer.js'
import { preview } from '../json/preview.js'
import { isHttp, resolveUri, withoutQueryOrFragment } from '../json/uri.js'
import { isObject } from '../json/value.js'
import { filesAmong } from './file-finder.js'
import { readJsonFile, shortPath } from './json-file.js'
import { toPath } from './read-schemas.js'

interface SchemaFolder {
  readonly prefix: string
  /** Absolute, with no symbolic link in it. */
  readonly path: string
}

/**
 * A `load` that reads the schemas under each URI prefix from a folder. A URI under a prefix is never requested, and
 * never leads outside its folder. Any other is left to the network.
 *
 * @example
 * createClient({ load: schemaFolders({ 'https://schemas.example/v1/': './vendor/v1' }) })
 */
export function schemaFolders(
  folders: Readonly<Record<string, string | URL>>,
): (uri: string) => Promise<unknown> {
  if (!isObject(folders))
    throw invalidOption(`schemaFolders takes folders by URI prefix, not ${preview(folders)}`)
  const longestFirst = Object.entries(folders)
    .map(([prefix, folder]) => toFolder(prefix, folder))
    .sort((left, right) => right.prefix.length - left.prefix.length)
  return async (uri) => {
    const folder = longestFirst.find(({ prefix }) => uri.startsWith(prefix))
    return folder && (await readJsonFile(await fileFor(uri, folder), process.cwd())).value
  }
}

function toFolder(written: string, folder: string | URL): SchemaFolder {
  const prefix = resolveUri(written)
  if (prefix === undefined) throw invalidOption(`The prefix "${written}" is not an absolute URI`)
  const path = toPath(folder)
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw invalidOption(`${path}, which is to hold the schemas under ${written}, is not a folder`)
  }
  // So that "/v1" does not take "/v10/book.json".
  return { prefix: isHttp(prefix) ? prefix.replace(/\/?$/, '/') : prefix, path: realpathSync(path) }
}

async function fileFor(uri: string, { prefix, path }: SchemaFolder): Promise<string> {
  const name = percentDecode(withoutQueryOrFragment(uri).slice(prefix.length))
  const [found] = await filesAmong([join(path, name)])
  const real = found && (await realpath(found))
  // One message for both, so that a server does not learn what is outside.
  if (real?.startsWith(join(path, '/'))) return real
  throw new HypernavError('file', `${shortPath(path, process.cwd())} has no file ${preview(name)}`)
}
