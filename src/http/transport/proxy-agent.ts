import { unescape as percentDecode } from 'node:querystring'
import type * as Undici from 'undici'
import { invalidOption } from '../../errors.js'

const SCHEMES = ['http:', 'https:', 'socks5:']

/** How the connections of an agent are made. */
export interface AgentSettings {
  readonly connect: Undici.buildConnector.BuildOptions & { readonly timeout: number }
  readonly connections: number | null
  readonly headersTimeout: number
  readonly bodyTimeout: number
}

/** An agent that asks a proxy for `http` URLs, and for a tunnel to `https` ones, as curl does. */
export function proxyAgent(
  { Pool, ProxyAgent }: typeof Undici,
  proxy: string,
  { connect, ...pooling }: AgentSettings,
): Undici.ProxyAgent {
  const url = URL.parse(proxy)
  if (url === null || !SCHEMES.includes(url.protocol)) {
    // The text is not shown, since it may have a password.
    throw invalidOption(
      'A proxy must be an http, https or socks5 URL',
      'Write it as http://proxy.example:3128.',
    )
  }
  const credentials = Buffer.from(percentDecode(`${url.username}:${url.password}`)).toString('base64')
  return new ProxyAgent({
    uri: url.href,
    ...(url.username !== '' && { token: `Basic ${credentials}` }),
    // Many proxies allow tunnels to port 443 only.
    proxyTunnel: false,
    proxyTls: connect,
    requestTls: { timeout: connect.timeout },
    factory: (origin, options) => new Pool(origin, { ...options, ...pooling }),
    // The wait for a tunnel cannot be aborted, so it needs an end of its own.
    clientFactory: (origin, options) => new Pool(origin, { ...options, headersTimeout: connect.timeout }),
  })
}
