import { resolve } from 'node:path'
import { createClient } from '../../client/client.js'
import type { Address } from '../../client/navigation/address.js'
import type { ClientOptions } from '../../client/options.js'
import type { ClientServices } from '../../client/services.js'
import { invalidOption, PolicyError, SchemaError } from '../../errors.js'
import { type OpenedSchema, type OpenOptions, openSchema } from '../../files/open-schema.js'
import { schemaFolders } from '../../files/schema-folders.js'
import { isHttp } from '../../json/uri.js'
import { formatName } from '../../links/formats/choose-formats.js'
import type { Context } from '../command.js'
import { toHttpOptions } from '../http-flags.js'
import type { ClientFlags } from './client-flags.js'

/** Does some work with the client that the flags describe, and the address to start at. */
export async function withClient(
  url: string,
  flags: ClientFlags & { readonly concurrency?: number },
  { cwd, env }: Context,
  work: (client: ClientServices, start: Address) => Promise<void>,
): Promise<void> {
  const { fromSchema, validation, apiRoot = fromSchema ? url : undefined } = flags
  if (!isHttp(url) || !URL.canParse(url))
    throw invalidOption(`"${url}" is not an http or https URL`, 'Write it in full, as https://shop.example/.')
  const linkFormats = formatsNamed(flags.linkFormats)
  const http = toHttpOptions(flags, env, url)
  const folders = flags.schemaMap?.map(([prefix, folder]) => [prefix, resolve(cwd, folder)])
  const load = folders && schemaFolders(Object.fromEntries(folders))
  // With --offline or --schema-map, the client loads the URLs that the files refer to, since it has the rules for those.
  const opening = { ...http, cwd, offline: flags.offline || load !== undefined }
  const api = flags.api === undefined ? undefined : await loadSchema(flags.api, opening)
  const given = flags.schema === undefined ? undefined : await loadSchema(flags.schema, opening)
  const schema = given ?? (fromSchema ? api : undefined)
  if (fromSchema && schema === undefined) throw invalidOption('--from-schema needs --schema <file|url>')
  const client = createClient({
    ...http,
    baseUrl: url,
    maxConnections: flags.concurrency,
    apiRoot,
    validation,
    linkFormats,
    formats: flags.formats,
    load,
    schemaOrigin: flags.offline ? url : undefined,
    api: api?.uri,
    schemas: { ...api?.files, ...given?.files },
  })
  const start: Address =
    fromSchema && schema ? { kind: 'schema', schema: schema.uri } : { kind: 'url', url, schema: schema?.uri }
  try {
    await work(client.services, start)
  } finally {
    await client.close()
  }
}

function formatsNamed(names = 'auto'): ClientOptions['linkFormats'] {
  if (names === 'auto') return names
  return names === 'none' ? [] : (names.match(/[^\s,]+/g) ?? []).map(formatName)
}

/** The client loads a URL itself. A file that is no usable schema fails here, and not at every resource. */
async function loadSchema(
  argument: string,
  options: OpenOptions,
): Promise<{ uri: string; files?: OpenedSchema['files'] }> {
  if (isHttp(argument)) return { uri: argument }
  const opened = await openSchema(argument, options)
  await opened.compiler.compileAt(opened.location).catch((error: unknown) => {
    if (!(error instanceof SchemaError && options.offline && error.cause instanceof PolicyError)) throw error
  })
  return opened
}
