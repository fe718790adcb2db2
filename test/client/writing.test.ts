import { describe, expect, it } from 'vitest'
import { failure } from '../http/harness.js'
import { describedBy } from '../support/api.js'
import { serve, transports } from '../support/server.js'
import { DRAFT_04, FRESH, open, rootWith, timesAsked } from './harness.js'

const done = { status: 204 }
const writes = (server) => server.requests.filter(({ method }) => method !== 'GET')
const sent = (server) =>
  writes(server).map(({ method, headers, text }) => [method, headers['content-type'], text])
const rated = { required: ['rating'], properties: { rating: { type: 'integer' }, tags: { type: 'array' } } }

describe.each(transports)('writing over $name', ({ options }) => {
  async function linkTo(link, answer = done, { $schema, routes, ...rest } = {}) {
    const schema = { $schema, links: [{ rel: 'it', href: '/it', ...link }] }
    const { client, server } = await open(
      { ...rootWith(schema), '/it': answer, ...routes },
      { ...options, ...rest },
    )
    return { ref: client.go('/').follow('it'), client, server }
  }

  async function hold(schema, { data = { rating: 1 }, headers = { etag: '"1"' }, answer = done } = {}) {
    const routes = {
      'GET /': describedBy('/schema', data, headers),
      '/schema': { json: schema },
      '/': answer,
      '/part': done,
    }
    const { client, server } = await open(routes, options)
    return { resource: await client.go('/').get(), client, server }
  }

  describe('the request', () => {
    const form = 'application/x-www-form-urlencoded'

    it.each([
      [{}, 'submit', { a: 1 }, ['POST', 'application/json', '{"a":1}']],
      [{ submissionMediaType: form }, 'submit', { a: 'x y' }, ['POST', form, 'a=x+y']],
      [{ method: 'PUT', encType: form }, 'submit', { a: 1 }, ['PUT', form, 'a=1']],
      [{ method: 'PATCH' }, 'submit', { a: 1 }, ['PATCH', 'application/json', '{"a":1}']],
      [{ targetMediaType: 'application/hal+json' }, 'put', {}, ['PUT', 'application/hal+json', '{}']],
      [{}, 'patch', { a: null }, ['PATCH', 'application/merge-patch+json', '{"a":null}']],
      [{}, 'patch', [], ['PATCH', 'application/json-patch+json', '[]']],
      [{}, 'delete', undefined, ['DELETE', undefined, '']],
    ])('of %j with %s has the method and media type of the link', async (link, action, body, expected) => {
      const { ref, server } = await linkTo(link)
      expect(await ref[action](body)).toMatchObject({ status: 204, data: undefined, valid: true })
      expect(sent(server)).toEqual([expected])
    })

    it('has the method that the link was chosen by', async () => {
      const { client, server } = await linkTo({ targetHints: { allow: ['GET', 'PUT'] } })
      await client.go('/').follow({ rel: 'it', method: 'put' }).submit({})
      expect(writes(server)).toMatchObject([{ method: 'PUT' }])
    })

    it('carries a file as multipart', async () => {
      const submissionSchema = { properties: { cover: { type: 'string' } } }
      const { ref, server } = await linkTo({ submissionMediaType: 'multipart/form-data', submissionSchema })
      await ref.submit({ cover: new File(['pixels'], 'cover.png') })
      expect(writes(server)[0].text).toMatch(/filename="cover.png"[\s\S]*pixels/)
    })

    it('is checked as a form would be read', async () => {
      const { ref, server } = await linkTo({ submissionSchema: rated })
      await ref.submit(new URLSearchParams('rating=5&tags=a&tags=b'))
      await expect(ref.submit(new URLSearchParams('rating=high'))).rejects.toMatchObject({
        code: 'invalid-request',
      })
      expect(sent(server)).toEqual([['POST', form, 'rating=5&tags=a&tags=b']])
    })

    it.each([
      [{ submissionSchema: rated }, 'submit'],
      [{ method: 'POST', schema: rated }, 'submit'],
      [{ targetSchema: rated }, 'put'],
    ])('is not sent if it breaks %j, unless validation is off', async (link, action) => {
      const { ref, server } = await linkTo(link, done, { validation: 'report' })
      await expect(ref[action]({ rating: 'high' })).rejects.toMatchObject({
        code: 'invalid-request',
        rels: ['it'],
        errors: [{ instanceLocation: '/rating' }],
      })
      expect(writes(server)).toEqual([])
      expect((await (await linkTo(link, done, { validation: 'off' })).ref[action]({})).status).toBe(204)
    })

    it('is not sent if its headers break headerSchema', async () => {
      const headerSchema = {
        required: ['X-Tenant', 'x-tries'],
        properties: { 'x-tries': { type: 'integer', maximum: 3 } },
      }
      const { ref, server } = await linkTo({ headerSchema }, done, { headers: { 'x-tenant': 'a' } })
      for (const headers of [{}, { 'x-tries': '4' }])
        await expect(ref.submit({}, { headers })).rejects.toMatchObject({ code: 'invalid-request' })
      await ref.get()
      await ref.submit({}, { headers: { 'X-Tries': '3' } })
      expect(writes(server)).toHaveLength(1)
    })

    it('is refused if a path variable is missing', async () => {
      const { ref, server } = await linkTo({ href: '/it/{id}' })
      await expect(ref.delete()).rejects.toMatchObject({ code: 'link-input' })
      expect(writes(server)).toEqual([])
    })

    it('keeps every digit of a big integer', async () => {
      const schema = { properties: { id: { type: 'integer' } }, links: [{ rel: 'it', href: '/it/{id}' }] }
      const root = { body: '{"id":9007199254740993}', headers: { link: '</schema>; rel=describedby' } }
      const { client, server } = await open(
        { ...rootWith(schema), '/': root, '/it/9007199254740993': done },
        options,
      )
      const resource = await client.go('/').get()
      await resource.follow('it').submit(resource.data)
      await resource.put(resource.data)
      expect(resource.data.id).toBe(9007199254740993n)
      expect(writes(server).map(({ text }) => text)).toEqual([root.body, root.body])
    })
  })

  describe('from a Resource', () => {
    const self = { rel: 'self', href: '/' }

    it.each([
      ['"1"', '"1"'],
      ['W/"1"', undefined],
    ])('with the ETag %s has If-Match: %s', async (etag, expected) => {
      const { resource, client, server } = await hold({ links: [self] }, { headers: { etag } })
      await resource.put({})
      await resource.patch({})
      await resource.follow('self').delete()
      await resource.follow('self').submit({})
      await client.go('/').follow('self').delete()
      expect(writes(server).map(({ headers }) => headers['if-match'])).toEqual([
        expected,
        expected,
        expected,
        undefined,
        undefined,
      ])
    })

    it('says what a 412 means', async () => {
      const { resource } = await hold({}, { answer: { status: 412 } })
      await expect(resource.delete()).rejects.toThrow('has changed since it was read')
    })

    it('is checked against its schema, and its answer has the same links', async () => {
      const { resource, server } = await hold(
        { ...rated, links: [self] },
        { answer: { json: { rating: 2 } } },
      )
      await expect(resource.put({})).rejects.toMatchObject({ code: 'invalid-request' })
      expect((await resource.put({ rating: 2 })).link('self').href).toBe(server.url('/'))
    })

    it('heeds the headerSchema and accept-patch of its self link', async () => {
      const link = {
        ...self,
        headerSchema: { required: ['prefer'] },
        targetHints: { 'accept-patch': ['application/json'] },
      }
      const { resource, server } = await hold({ links: [link] })
      await expect(resource.patch({})).rejects.toThrow('headerSchema')
      await resource.patch({}, { headers: { prefer: 'return=minimal' } })
      expect(sent(server)).toEqual([['PATCH', 'application/json', '{}']])
    })

    it('heeds the link that draft-04 has for that method and URL', async () => {
      const update = { rel: 'update', href: '/', method: 'PATCH', schema: { required: ['text'] } }
      const { resource, server } = await hold({ $schema: DRAFT_04, links: [self, update] })
      await expect(resource.patch({})).rejects.toMatchObject({ code: 'invalid-request' })
      await resource.patch({ text: 'a' })
      expect(sent(server)).toEqual([['PATCH', 'application/json', '{"text":"a"}']])
    })

    it('that is a part goes to its self link, and never to the whole', async () => {
      const schema = { properties: { a: { links: [{ rel: 'self', href: '/part' }] } } }
      const { resource, client, server } = await hold(schema, { data: { a: {}, b: {} } })
      await expect(resource.at('/b').delete()).rejects.toThrow('no URL of its own')
      await expect(client.go('/#/b').delete()).rejects.toThrow('no URL of its own')
      await resource.at('/a').delete()
      expect(writes(server).map(({ path, headers }) => [path, headers['if-match']])).toEqual([
        ['/part', undefined],
      ])
    })
  })

  describe('the answer', () => {
    const post = { method: 'POST', targetSchema: rated }

    it('201 is the created resource', async () => {
      const created = { status: 201, headers: { location: '/it/1', etag: '"1"' } }
      const { ref, server } = await linkTo({}, created, { routes: { '/it/1': { json: 'made' } } })
      const answer = await ref.submit({})
      expect(answer).toMatchObject({ status: 201, url: server.url('/it/1'), data: undefined })
      expect((await answer.follow('location').get()).data).toBe('made')
      await answer.delete()
      expect(writes(server)[1]).toMatchObject({ path: '/it/1', headers: { 'if-match': '"1"' } })
    })

    it('202 is not held to targetSchema, leads to its monitor, and cannot be written', async () => {
      const { ref, server } = await linkTo(post, { status: 202, json: {}, headers: { location: '/job' } })
      const answer = await ref.submit({})
      expect(answer.link('location').href).toBe(server.url('/job'))
      await expect(answer.delete()).rejects.toThrow('no URL of its own')
    })

    it('303 is followed with a GET that the cache does not answer', async () => {
      const routes = { '/result': { json: 'made', headers: FRESH } }
      const { ref, client, server } = await linkTo(
        post,
        { status: 303, headers: { location: '/result' } },
        { routes },
      )
      await client.go('/result').get()
      expect(await ref.submit({})).toMatchObject({
        url: server.url('/result'),
        data: 'made',
        fromCache: false,
      })
    })

    it('in plain text is a warning', async () => {
      const { ref } = await linkTo({}, { body: 'OK', headers: { 'content-type': 'text/plain' } })
      expect(await ref.submit({})).toMatchObject({ data: undefined, warnings: [{ keyword: 'mediaType' }] })
    })

    it('is held to targetSchema in draft-04; later only if it represents the target', async () => {
      const error = await failure((await linkTo(post, { json: {} })).ref.submit({}))
      expect(error).toMatchObject({
        code: 'invalid-response',
        message: expect.stringContaining('POST itself succeeded'),
      })
      const modern = async (headers) =>
        (await linkTo({ targetSchema: rated }, { json: {}, headers })).ref.submit({})
      expect((await modern({})).valid).toBe(true)
      await expect(modern({ 'content-location': '/it' })).rejects.toMatchObject({ code: 'invalid-response' })
    })
  })

  it.each(['location', 'content-location'])(
    'leaves the cached copy of a %s on another origin fresh',
    async (name) => {
      const elsewhere = await serve({ '/': { json: {}, headers: FRESH } })
      const { ref, client } = await linkTo({}, { status: 201, headers: { [name]: elsewhere.url() } })
      await client.go(elsewhere.url()).get()
      await ref.submit({})
      expect((await client.go(elsewhere.url()).get()).fromCache).toBe(true)
    },
  )

  describe('makes the collection stale', () => {
    const book = { links: [{ rel: 'collection', href: '/books' }] }
    const routes = {
      ...rootWith({ links: [{ rel: 'book', href: '/book', targetSchema: { $ref: '/book-schema' } }] }),
      '/book-schema': { json: book },
      '/books': { json: [], headers: FRESH },
      '/other': { json: [], headers: FRESH },
      'GET /book': describedBy('/book-schema', {}, FRESH),
      '/book': done,
      'GET /plain': { json: {} },
      '/plain': done,
      '/new': { ...describedBy('/book-schema', {}), status: 201 },
    }

    it.each([
      [
        'of a resource in hand',
        async (client) => (await client.go('/book').get({ cache: 'no-store' })).patch({}),
      ],
      [
        'of a cached resource',
        (client) =>
          client
            .go('/book')
            .get()
            .then(() => client.go('/book').delete()),
      ],
      ['of a resource that was never read', (client) => client.go('/').follow('book').delete()],
      [
        'that draft-04 calls instances',
        async (client) => {
          const schema = { $schema: DRAFT_04, links: [{ rel: 'instances', href: '/books' }] }
          await (await client.go('/plain', { schema }).get()).delete()
        },
      ],
      ['of a created resource', (client) => client.go('/new').submit({})],
    ])('%s', async (_, write) => {
      const { client, server } = await open(routes, options)
      const read = () => Promise.all(['/books?page=2', '/other'].map((path) => client.go(path).get()))
      await read()
      await write(client)
      await read()
      expect([timesAsked(server, '/books?page=2'), timesAsked(server, '/other')]).toEqual([2, 1])
    })
  })
})
