import type { HttpOptions } from '../options.js'
import type { HttpSettings } from '../settings.js'
import { Agents } from './agents.js'
import { fetchTransport, serverInit } from './fetch-transport.js'
import { HostResolver, needsNameServer } from './host-resolver.js'
import type { Platform, Transport } from './transport.js'
import { dispatch } from './undici-transport.js'

/** Uses undici, unless the caller gave `fetch` or something has replaced the global one. */
export function createPlatform(options: HttpOptions, { limits, timeout }: HttpSettings): Platform {
  const { maxBodyBytes } = limits
  const { dispatcher } = options
  const addresses = new HostResolver(options.lookup)
  const agents = new Agents(addresses, timeout)
  const viaFetch = fetchTransport(options.fetch, maxBodyBytes, serverInit)

  // Telling Node's own `fetch` takes its source text, so the last one that was found to be it is remembered.
  let nodeFetch: unknown
  const isFetchReplaced = (): boolean => {
    if (globalThis.fetch !== nodeFetch && isNodeFetch(globalThis.fetch)) nodeFetch = globalThis.fetch
    return globalThis.fetch !== nodeFetch
  }

  const transport: Transport = (request, cancellation) => {
    if (options.fetch !== undefined || (dispatcher === undefined && isFetchReplaced()))
      return viaFetch(request, cancellation)
    if (dispatcher !== undefined) return dispatch(dispatcher, request, maxBodyBytes, cancellation)
    const agent = agents.get(request.publicOnlyFor === undefined ? 'any' : 'public')
    if (agent !== undefined) return dispatch(agent, request, maxBodyBytes, cancellation, addresses)
    return cancellation.race(agents.open()).then(() => transport(request, cancellation))
  }

  return {
    transport,
    // A test that mocks the network should not ask a name server about the hosts it mocks.
    locate: async (url) =>
      options.lookup === undefined && isMswListening() && needsNameServer(url) ? [] : addresses.locate(url),
    close: () => agents.close(),
  }
}

function isMswListening(): boolean {
  return Symbol.for('fetch-interceptor') in globalThis
}

/** Goes by the source text, since a mock may have been put in place before this module was loaded. */
function isNodeFetch(candidate: unknown): boolean {
  return (
    typeof candidate !== 'function' ||
    Function.prototype.toString.call(candidate).includes('internal/deps/undici')
  )
}
