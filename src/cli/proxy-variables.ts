import { BlockList, isIP } from 'node:net'
import { invalidOption } from '../errors.js'
import type { HttpOptions } from '../http/options.js'
import type { Host } from './command.js'

/** The port that curl takes for a proxy that has none, unless its scheme is `https`. */
const DEFAULT_PORT = '1080'

/** The `proxy` option that the environment asks for, by curl's rules; undefined if it names no proxy. */
export function proxyFromVariables(env: Host['env']): HttpOptions['proxy'] {
  const firstSet = (...names: string[]): string | undefined => names.find((name) => env[name])
  // Under CGI, HTTP_PROXY holds the Proxy header of a visitor's request.
  const forHttp = env.REQUEST_METHOD === undefined ? ['http_proxy', 'HTTP_PROXY'] : ['http_proxy']
  const http = firstSet(...forHttp, 'all_proxy', 'ALL_PROXY')
  const https = firstSet('https_proxy', 'HTTPS_PROXY', 'all_proxy', 'ALL_PROXY')
  if (http === undefined && https === undefined) return undefined
  const isExempt = exemptions(env.no_proxy || env.NO_PROXY || '')
  return (url) => {
    const { protocol, hostname } = new URL(url)
    const variable = protocol === 'https:' ? https : http
    return variable === undefined || isExempt(hostname) ? undefined : proxyUrl(variable, env[variable] ?? '')
  }
}

/** From `[scheme://][user:password@]host[:port]`. */
function proxyUrl(variable: string, value: string): string {
  const text = value.trim().replace(/^socks5h:/i, 'socks5:')
  const url = URL.parse(text.includes('://') ? text : `http://${text}`)
  if (url === null || url.hostname === '' || !/^(?:https?|socks5):$/.test(url.protocol)) {
    // The value is not shown, since it may have a password.
    throw invalidOption(
      `${variable} does not name an http, https or socks5 proxy`,
      'Write it as http://proxy.example:3128, or unset it.',
    )
  }
  // A URL leaves out port 80 even where it was written.
  if (url.port === '' && url.protocol !== 'https:' && !/:80(?:\/|$)/.test(text)) url.port = DEFAULT_PORT
  return url.href
}

/** Whether NO_PROXY lists a host: by its name, a domain above it, its address or a range. Names are not resolved. */
function exemptions(list: string): (hostname: string) => boolean {
  if (list.trim() === '*') return () => true
  const domains: string[] = []
  const ranges = new BlockList()
  for (const entry of list.toLowerCase().match(/[^\s,]+/g) ?? []) {
    const [, address = '', bits] = /^([^/]*)(?:\/(\d+))?$/.exec(entry) ?? []
    const width = isIP(address) === 6 ? 128 : 32
    const prefix = Number(bits ?? width)
    if (!isIP(address)) domains.push(`.${entry.replace(/^\.|\.$/g, '')}`)
    else if (prefix <= width) ranges.addSubnet(address, prefix, familyOf(address))
  }
  return (hostname) => {
    const host = hostname.replace(/^\[|[\].]$/g, '')
    return isIP(host)
      ? ranges.check(host, familyOf(host))
      : domains.some((domain) => `.${host}`.endsWith(domain))
  }
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return isIP(address) === 6 ? 'ipv6' : 'ipv4'
}
