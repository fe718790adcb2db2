import { NetworkError, withAdvice } from '../../errors.js'
import type { Dispatcher, HttpOptions } from '../options.js'
import type { HttpSettings } from '../settings.js'
import { Agents } from './agents.js'
import { fetchTransport, serverInit } from './fetch-transport.js'
import { HostResolver, needsNameServer } from './host-resolver.js'
import type { Platform, Transport } from './transport.js'
import { dispatch } from './undici-transport.js'

/** Uses undici, unless the caller gave `fetch` or something has replaced the global one. */
export function createPlatform(options: HttpOptions, settings: HttpSettings): Platform {
  const { maxBodyBytes } = settings.limits
  const { dispatcher } = options
  const addresses = new HostResolver(options.lookup)
  const agents = new Agents(addresses, settings)
  const viaFetch = fetchTransport(options.fetch, maxBodyBytes, serverInit)

  // Telling Node's own `fetch` takes its source text, so the last one that was found to be it is remembered.
  let nodeFetch: unknown
  const isFetchReplaced = (): boolean => {
    if (globalThis.fetch !== nodeFetch && isNodeFetch(globalThis.fetch)) nodeFetch = globalThis.fetch
    return globalThis.fetch !== nodeFetch
  }

  /** An msw that is listening must see every request. What it lets through still takes the dispatcher. */
  const through = (chosen: Dispatcher): Transport =>
    isMswListening()
      ? fetchTransport(undefined, maxBodyBytes, (request) => ({ ...serverInit(request), dispatcher: chosen }))
      : (request, cancellation) => dispatch(chosen, request, maxBodyBytes, cancellation)

  const transport: Transport = (request, cancellation) => {
    if (dispatcher !== undefined) return through(dispatcher)(request, cancellation)
    const proxy = options.proxy?.(request.url)
    if (proxy === undefined && (options.fetch !== undefined || isFetchReplaced()))
      return viaFetch(request, cancellation)
    const agent = agents.get(request.publicOnlyFor === undefined ? 'any' : 'public', proxy)
    if (agent === undefined)
      return cancellation.race(agents.open()).then(() => transport(request, cancellation))
    if (proxy === undefined) return dispatch(agent, request, maxBodyBytes, cancellation, addresses)
    return through(agent)(request, cancellation).catch((error: unknown) => {
      // An abort's reason belongs to the caller, and is left as it is.
      cancellation.throwIfCancelled()
      const advice = `The request went to the proxy at ${new URL(proxy).host}.`
      throw error instanceof NetworkError ? withAdvice(error, advice) : error
    })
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
