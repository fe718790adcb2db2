import { createClient } from 'hypernav'
import { MemoryFrontier } from 'hypernav/crawl'
import { describe, expect, it, vi } from 'vitest'
import { serve } from '../support/server.js'
import { linking, visitsOf } from './harness.js'

/** A chain of pages whose links repeat the token of the request. */
const echoing = () =>
  serve(({ path, headers }) => {
    const page = Number.parseInt(path.slice(1), 10)
    return page < 4 ? linking(`/${page + 1}?t=${headers.authorization.slice(7)}`) : linking()
  })

const byHeaders = (token) => ({ headers: (url) => ({ authorization: `Bearer ${token(url)}` }) })
const byMiddleware = (token) => ({
  middleware: [
    (request, next) => {
      request.headers.set('authorization', `Bearer ${token(request.url)}`)
      return next(request)
    },
  ],
})

describe.each([
  ['the headers function', byHeaders],
  ['middleware', byMiddleware],
])('a token that %s refreshes', (_, optionsFor) => {
  it('is not stored, and a resumed crawl fills in its own', async () => {
    const [server, frontier] = [await echoing(), new MemoryFrontier()]
    const add = vi.spyOn(frontier, 'add')
    const clientWith = (token) => createClient({ baseUrl: server.origin, ...optionsFor(token) })
    const refreshing = clientWith(() => `hidden-${server.requests.length}`)
    await visitsOf('/0', { frontier, maxResources: 3 }, refreshing)
    expect(server.requests.map(({ path }) => path)).toEqual(['/0', '/1?t=hidden-0', '/2?t=hidden-1'])
    await visitsOf(
      '/0',
      { frontier },
      clientWith(() => 'hidden-later'),
    )
    expect(server.requests.slice(-2).map(({ path }) => path)).toEqual([
      '/3?t=hidden-later',
      '/4?t=hidden-later',
    ])
    expect(JSON.stringify(add.mock.calls)).not.toContain('hidden')
  })

  it('does not stand in for that of another origin', async () => {
    const other = await echoing()
    const start = await serve(({ path }) =>
      path === '/' ? linking(other.url('/3'), '/a?t=hidden-start') : linking(),
    )
    const token = (url) => (url.startsWith(`${start.origin}/`) ? 'hidden-start' : 'hidden-other')
    const client = createClient({
      baseUrl: start.origin,
      trustedOrigins: [other.origin],
      ...optionsFor(token),
    })
    await visitsOf('/', { concurrency: 1 }, client)
    expect([start, other].map(({ requests }) => requests.at(-1).path)).toEqual([
      '/a?t=hidden-start',
      '/4?t=hidden-other',
    ])
  })
})
