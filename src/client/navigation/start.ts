import { invalidOption, SchemaError } from '../../errors.js'
import { hasScheme, isBelow, isHttp, pathIndex, resolveAgainst } from '../../json/uri.js'
import { isWholeApi } from '../../model/entry.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import type { ApiStore } from '../api/api-store.js'
import { type Expectation, expectedByCaller } from '../documents/expectation.js'
import type { SchemaStore } from '../schemas/schema-store.js'
import type { AddressStart } from './address.js'
import type { Target } from './target.js'

type UrlStart = Extract<AddressStart, { kind: 'url' }>

interface StartServices {
  readonly schemas: SchemaStore
  readonly apis: ApiStore
  readonly settings: { readonly apiRoot: string | undefined }
  readonly http: { readonly baseUrl: string | undefined }
}

/** The first request of a chain. There is something to wait for only if its schema or API is not loaded. */
export function targetOfUrl(
  services: StartServices,
  start: UrlStart,
  signal: AbortSignal | undefined,
): Target | Promise<Target> {
  const url = resolveAgainst(start.url, services.http.baseUrl)
  const expectation = start.schema === undefined ? undefined : expectedByCaller(start.schema)
  const node = expectation?.peek(services.schemas)
  return url !== undefined && (expectation === undefined || node)
    ? toTarget(url, expectation, node)
    : load(services, start, expectation, signal)
}

async function load(
  { schemas, apis, http, settings }: StartServices,
  { url: given }: UrlStart,
  expected: Expectation | undefined,
  signal: AbortSignal | undefined,
): Promise<Target> {
  let expectation = expected
  const node = await expected?.load(schemas, signal).catch((error: unknown) => {
    if (!(error instanceof SchemaError)) throw error
    // The validation mode decides what becomes of that, once there is a response.
    expectation = { ...expected, load: () => Promise.reject(error) }
    return undefined
  })
  const url = resolveAgainst(given, http.baseUrl)
  if (url !== undefined) return toTarget(url, expectation, node)
  const api = hasScheme(given) ? undefined : await apis.get(asApi(node), signal)
  const inApi = below(api?.roots.main, given)
  if (api !== undefined && inApi !== undefined) {
    const target = toTarget(inApi, expectation, node)
    // Without `apiRoot` it is the document that chose the host, as it does for a link.
    const from = settings.apiRoot === undefined ? schemas.sourceOf(api.entry.location) : undefined
    return from && isHttp(from.url)
      ? { ...target, from, trail: { ...target.trail, start: from.url } }
      : target
  }
  const advice = hasScheme(given) ? undefined : 'Give the client a `baseUrl` to resolve it against.'
  throw invalidOption(`"${given}" is not an absolute URL`, advice)
}

/** A path below an API's root. It may start with the root's own path already, as `/v1/pets` does. */
function below(root: string | undefined, path: string): string | undefined {
  if (root === undefined) return undefined
  const rootPath = root.slice(pathIndex(root))
  return resolveAgainst(
    rootPath !== '' && isBelow(path, rootPath) ? path : path.replace(/^\/?/, './'),
    `${root}/`,
  )
}

function asApi(node: SchemaNode | undefined): SchemaNode | undefined {
  return node && isWholeApi(node) ? node : undefined
}

/** An API in place of a schema describes all of the chain. */
function toTarget(url: string, expectation: Expectation | undefined, node: SchemaNode | undefined): Target {
  const api = asApi(node)
  return { url, trail: { rels: [], start: url, api }, expectation: api ? undefined : expectation }
}
