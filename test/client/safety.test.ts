import { getEventListeners } from 'node:events'
import { inspect } from 'node:util'
import { describe, expect, it } from 'vitest'
import { failure, held, redirect, reset } from '../http/harness.js'
import { describedBy } from '../support/api.js'
import { serve, transports } from '../support/server.js'
import { clientWith, dataOf, FRESH, open, rootWith } from './harness.js'

describe.each(transports)('over $name', ({ options }) => {
  describe("a call's own headers", () => {
    const headers = { authorization: 'Bearer a', 'x-tenant': 'a' }
    const carried = (server) =>
      server.requests.map((request) => Object.keys(headers).filter((name) => name in request.headers))

    async function leaving() {
      const other = await serve({ '/': { json: [] }, '/s': { json: {} } })
      const links = [
        ...['away', 'item', 'next'].map((rel) => ({ rel, href: other.url() })),
        { rel: 'moved', href: '/moved' },
      ]
      const home = await serve({
        ...rootWith({ links, $ref: other.url('/s') }),
        '/moved': redirect(307, other.url()),
      })
      return { home, other }
    }

    it.each([
      ['a link', (root) => root.follow('away').get({ headers })],
      ['a redirect', (root) => root.follow('moved').get({ headers })],
      ['a write', (root) => root.follow('away').submit({}, { headers })],
      ['a redirected write', (root) => root.follow('moved').put({}, { headers })],
      ['pages and items', (root) => dataOf(root.items({ headers }))],
    ])('reach no other origin through %s', async (_, act) => {
      const { home, other } = await leaving()
      await act(clientWith(options).go(home.url()))
      expect(carried(home)[0]).toEqual(Object.keys(headers))
      expect(other.requests.length).toBeGreaterThan(1)
      expect(carried(other).flat()).toEqual([])
    })

    it('do not go where only a served schema says', async () => {
      const { home, other } = await leaving()
      await clientWith(options).fromSchema(home.url('/schema')).follow('away').get({ headers })
      expect(carried(other)).toEqual([[], []])
    })

    it('reach a trusted origin, by link or redirect', async () => {
      const { home, other } = await leaving()
      const root = clientWith({ ...options, trustedOrigins: [other.origin] }).go(home.url())
      for (const rel of ['away', 'moved']) await root.follow(rel).get({ headers })
      expect(carried(other).slice(1)).toEqual([Object.keys(headers), Object.keys(headers)])
    })

    it('that are about one request go with the last only', async () => {
      const { client, server } = await open(
        { ...rootWith({ links: [{ rel: 'a', href: '/a' }] }), '/a': {} },
        options,
      )
      await client
        .go('/')
        .follow('a')
        .put({}, { headers: { 'if-match': '"1"' } })
      expect(server.requests.map((request) => request.headers['if-match'])).toEqual([
        undefined,
        undefined,
        '"1"',
      ])
    })
  })

  describe('an abort', () => {
    const lazy = { $ref: '/held' }
    const linkWith = (rest) => ({
      ...rootWith({ links: [{ rel: 'item', href: '/a', ...rest }] }),
      '/a': { json: [] },
    })
    const get = (client, signal) => client.go('/').follow('item').get({ signal })
    const submit = (client, signal) => client.go('/').follow('item').submit({}, { signal })

    it.each([
      ['a target', linkWith({ href: '/held' }), get],
      ['a schema', rootWith(lazy), get],
      ['a targetSchema', linkWith({ targetSchema: lazy }), get],
      ['an input schema', linkWith({ hrefSchema: lazy }), get],
      ['a body schema', linkWith({ submissionSchema: lazy }), submit],
      ['a headerSchema', linkWith({ headerSchema: lazy }), submit],
      ['a write', linkWith({ href: '/held' }), submit],
      ['an item', linkWith({ href: '/held' }), (client, signal) => dataOf(client.go('/').items({ signal }))],
      [
        'a page',
        linkWith({ rel: 'next', href: '/held' }),
        (client, signal) => dataOf(client.go('/').pages({ signal })),
      ],
      ['fromSchema', {}, (client, signal) => client.fromSchema('/held').follow('a').get({ signal })],
    ])('ends the request for %s, and the call with its reason', async (_, routes, act) => {
      const stalled = held({ json: {} })
      const { client } = await open({ ...routes, '/held': stalled.handler }, options)
      const controller = new AbortController()
      void stalled.arrived.then(() => controller.abort('enough'))
      await expect(act(client, controller.signal)).rejects.toBe('enough')
      expect(getEventListeners(controller.signal, 'abort')).toEqual([])
      await stalled.closed
    })

    it('counts where no request is needed', async () => {
      const { client } = await open({ '/': { json: [1, 2], headers: FRESH } }, options)
      const controller = new AbortController()
      const items = client.go('/').items({ signal: controller.signal })
      await items.next()
      controller.abort('enough')
      await expect(items.next()).rejects.toBe('enough')
      await expect(client.go('/').get({ signal: controller.signal })).rejects.toBe('enough')
    })

    it('leaves a schema loading for the others, and many calls share one listener', async () => {
      const schema = held({ json: { items: { links: [{ rel: 'item', href: '/' }] } } })
      const { client } = await open(
        { '/': describedBy('/schema', [{}], FRESH), '/schema': schema.handler },
        options,
      )
      const [leaver, { signal }] = [new AbortController(), new AbortController()]
      const left = failure(client.go('/').get({ signal: leaver.signal }))
      await schema.arrived
      const loops = Array.from({ length: 30 }, () => client.go('/').items({ signal }))
      const firsts = Promise.all(loops.map((items) => items.next()))
      await new Promise(setImmediate)
      expect(getEventListeners(signal, 'abort')).toHaveLength(1)
      leaver.abort('enough')
      schema.release()
      expect(await left).toBe('enough')
      expect((await firsts).map(({ value }) => value.data)).toEqual(Array(30).fill([{}]))
      expect(getEventListeners(signal, 'abort')).toHaveLength(1)
      await Promise.all(loops.map((items) => items.return()))
      expect(getEventListeners(signal, 'abort')).toEqual([])
    })
  })

  describe('a logged error', () => {
    const password = {
      properties: { password: { enum: [1] }, user: { const: 1 }, authorization: { const: 'x' } },
    }
    const link = { rel: 'a', href: '/a?api_key=hunter2', submissionSchema: password }
    const routes = {
      '/': describedBy('/schema?token=hunter2', {}),
      '/schema': { json: { links: [link, { rel: 'b', href: '/a', headerSchema: password }] } },
      '/denied': { status: 401, headers: { 'set-cookie': 'id=hunter2', 'x-auth-token': 'hunter2' } },
      '/invalid': describedBy('/strict?token=hunter2', { password: 'hunter2' }),
      '/strict': { json: password },
      '/unknown': describedBy('/missing?token=hunter2', {}),
      '/page': { body: '<html>' },
      '/reset': reset,
      '/loop': redirect(302, '/loop?token=hunter2'),
    }
    const at = (path) => (client) => client.go(`${path}?token=hunter2`).get()

    it.each([
      ['HttpError', at('/denied')],
      ['ValidationError', at('/invalid')],
      ['SchemaError', at('/unknown')],
      ['ParseError', at('/page')],
      ['NetworkError', at('/reset')],
      ['LimitError', at('/loop')],
      ['LinkError', (client) => client.go('/?token=hunter2').follow('c').get()],
      ['HttpError', (client) => client.go('/').follow('a').get()],
      [
        'ValidationError',
        (client) =>
          client
            .go('/')
            .follow('a')
            .submit({ user: { password: 'hunter2' } }),
      ],
      ['ValidationError', (client) => client.go('/').follow('b').submit({})],
    ])('of the class %s shows no secret (%#)', async (name, act) => {
      const server = await serve(routes)
      const baseUrl = server.origin.replace('//', '//ann:hunter2@')
      const error = await failure(
        act(clientWith({ ...options, baseUrl, headers: { authorization: 'Bearer hunter2' } })),
      )
      expect(error.name).toBe(name)
      expect(inspect(error, { depth: 10 }) + JSON.stringify(error)).not.toContain('hunter2')
    })
  })
})
