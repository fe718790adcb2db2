import { invalidOption } from '../../errors.js'

/** The query parameters that are allowed. ioredis takes any other for an option as text, so `tls=false` turns TLS on. */
const PARAMETERS: ReadonlyMap<string, RegExp> = new Map([
  ['db', /^\d+$/],
  ['family', /^[046]$/],
  ['username', /./],
  ['password', /./],
  ['connectionName', /./],
])

/** The URL in its normal form: ioredis would connect to `REDISS://` without TLS. */
export function checkRedisUrl(given: string): string {
  const url = /^rediss?:\/\//i.test(given) && URL.canParse(given) ? new URL(given) : undefined
  const fault = url && faultOf(url)
  if (url !== undefined && fault === undefined) return url.href
  // No part of the URL is repeated: if it is malformed, its password may be anywhere in it.
  throw invalidOption(
    `The Redis URL is not valid${fault ? `: ${fault}` : ''}`,
    'Write it as redis://user:password@host:6379/0, or rediss:// for TLS, and percent-encode the password.',
  )
}

/** What ioredis would ignore, or replace by a default. */
function faultOf(url: URL): string | undefined {
  const { hostname, port, pathname, hash, username, password, searchParams } = url
  if (hostname === '') return 'it has no host'
  if (port === '0') return 'its port is 0'
  if (hash !== '') return 'it has a fragment'
  if (!/^\/?\d*$/.test(pathname)) return 'its path is not the number of a database'
  if (!isDecodable(`${username}:${password}`)) return 'its user or password has a stray "%"'
  const hasUserInfo = username !== '' || password !== ''
  const user = username || searchParams.get('username') || 'default'
  if (user !== 'default' && !password && !searchParams.has('password')) return 'it has a user but no password'
  const stated = new Set([
    ...(pathname.length > 1 ? ['db'] : []),
    ...(hasUserInfo ? ['username', 'password'] : []),
  ])
  for (const [name, value] of searchParams) {
    if (!PARAMETERS.get(name)?.test(value))
      return `its query may only have a valid ${[...PARAMETERS.keys()].join(', ')}`
    if (stated.has(name)) return `it gives the ${name} twice`
    stated.add(name)
  }
  return undefined
}

function isDecodable(text: string): boolean {
  try {
    decodeURIComponent(text)
    return true
  } catch {
    return false
  }
}
