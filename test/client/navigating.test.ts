import { LinkError } from 'hypernav'
import { describe, expect, it } from 'vitest'
import { failure } from '../http/harness.js'
import { describedBy } from '../support/api.js'
import { clientWith, DRAFT_03, DRAFT_04, FRESH, open, rootWith } from './harness.js'

const echo = ({ method, path }) => ({ json: `${method} ${path}` })
const withLinks = (links, data, rest) =>
  open({ ...rootWith({ links, ...rest }, data), '/a': echo, '/b': echo })

describe('a Ref', () => {
  it('sends nothing until asked, is not thenable, and can be used again', async () => {
    const { client, server } = await withLinks([{ rel: 'a', href: '/a{?n}', hrefSchema: {} }])
    const input = { n: 1 }
    const ref = await client.go('/').follow('a', input)
    input.n = 2
    expect(server.log()).toEqual([])
    expect([(await ref.get()).data, (await ref.get()).data]).toEqual(['GET /a?n=1', 'GET /a?n=1'])
  })

  it('says what a relative URL lacks', async () => {
    await expect(clientWith({}).go('/books').get()).rejects.toThrow('Give the client a `baseUrl`')
  })

  it('loads the input schema of a link before it expands it', async () => {
    const links = [{ rel: 'a', href: '/a{?n}', hrefSchema: { $ref: '/input' } }]
    const { client } = await open({
      ...rootWith({ links }),
      '/input': { json: { properties: { n: { maximum: 5 } } } },
      '/a': echo,
    })
    expect((await client.go('/').follow('a', { n: 5 }).get()).data).toBe('GET /a?n=5')
    await expect(client.go('/').follow('a', { n: 6 }).get()).rejects.toMatchObject({ code: 'link-input' })
  })
})

describe('choosing a link', () => {
  const links = [
    { rel: 'Book', href: '/a', title: 'Read' },
    { rel: 'book', href: '/b', title: 'Remove', method: 'DELETE' },
    { rel: 'twin', href: '/a', title: 'First' },
    { rel: 'twin', href: '/b', title: 'Second', mediaType: 'application/hal+json' },
    { rel: 'same', href: '/a' },
    { rel: 'same', href: 'a' },
    { href: '/b', title: 'Nameless', method: 'POST' },
  ]
  const start = async () => {
    const { client, server } = await withLinks(links, {}, { $schema: DRAFT_04 })
    return { root: client.go('/'), server }
  }

  it.each([
    ['BOOK', 'get', 'GET /a'],
    ['book', 'submit', 'DELETE /b'],
    ['book', 'delete', 'DELETE /b'],
    ['same', 'get', 'GET /a'],
    [{ rel: 'twin', title: 'Second' }, 'get', 'GET /b'],
    [{ rel: 'twin', mediaType: 'application/hal+json' }, 'get', 'GET /b'],
    [{ method: 'post' }, 'submit', 'POST /b'],
    [{ title: 'Nameless' }, 'submit', 'POST /b'],
  ])('%j with %s sends %s', async (selector, action, expected) => {
    const { root } = await start()
    expect((await root.follow(selector)[action]()).data).toBe(expected)
  })

  it.each([
    ['twin', 'link-ambiguous', /"First": GET .*\/a\n.*"Second": GET .*\/b/],
    [{ title: 'Remove' }, 'link-unusable', /is for DELETE, not for GET.*\nUse submit/],
    [{ title: 'Secnd' }, 'link-not-found', /Did you mean "Second"/],
    [{ relation: 'book' }, 'link-not-found', /any of: rel, title/],
    [{ rel: 5 }, 'link-not-found', /cannot be chosen by/],
    [undefined, 'link-not-found', /cannot be chosen by/],
  ])('refuses to get %j', async (selector, code, message) => {
    const { root, server } = await start()
    await expect(root.follow(selector).get()).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    })
    expect(server.log()).toEqual(['GET /', 'GET /schema'])
  })

  it('names the way that was taken, a likely rel, and those there are', async () => {
    const { client, server } = await withLinks([
      { rel: 'self', href: '/' },
      { rel: 'author', href: '/' },
    ])
    const error = await failure(client.go('/').follow('self').follow('author').follow('autor').get())
    expect(error).toBeInstanceOf(LinkError)
    expect(error.message).toBe(
      `No link "autor" on ${server.url('/')} (reached by: self > author).\nDid you mean "author"? It has: self, author, describedby.`,
    )
  })

  it('takes the first of the links that one description makes; followAll takes each', async () => {
    const items = {
      links: [
        { rel: 'item', href: '/a{?id}', anchorPointer: '' },
        { rel: 'own', href: '/b' },
      ],
    }
    const { client } = await withLinks([], [{ id: 1 }, { id: 2 }], { items })
    const list = await client.go('/').get()
    expect((await list.follow('item').get()).data).toBe('GET /a?id=1')
    const all = await Promise.all(list.followAll('item').map((ref) => ref.get()))
    expect(all.map(({ data }) => data)).toEqual(['GET /a?id=1', 'GET /a?id=2'])
    expect([list.links('own').length, list.links({ rel: 'own', deep: true }).length]).toEqual([0, 2])
    expect(() => list.link('own')).toThrow('Its part /0 has such a link')
    expect((await client.go('/').at('/1').follow('own').get()).data).toBe('GET /b')
  })

  it('keeps the bytes of a Link header that is written in UTF-8', async () => {
    const link = Buffer.from('</é>; rel=next').toString('latin1')
    const { client, server } = await open({ '/': { status: 204, headers: { link } } })
    expect((await client.go('/').get()).link('next').href).toBe(server.url('/%C3%A9'))
  })
})

describe('fragments', () => {
  const data = { shelf: { books: [{ title: 'Emma' }], 'a/b': 1 } }

  it.each([
    ['#/shelf/books/0/title', 'Emma'],
    ['#shelf.books.0.title', 'Emma'],
    ['#shelf/books/0/title', 'Emma'],
    ['#/shelf/a~1b', 1],
    ['#/shelf/a%2Fb', 1],
  ])('%s names a part, and is not sent', async (fragment, expected) => {
    const { client, server } = await open({ '/': { json: data } })
    expect((await client.go(`/${fragment}`).get()).data).toBe(expected)
    expect(server.log()).toEqual(['GET /'])
  })

  it('start at the target of a root link', async () => {
    const { client } = await open(
      rootWith({ $schema: DRAFT_03, links: [{ rel: 'root', href: '#/shelf' }] }, data),
    )
    expect(await client.go('/#/books/0').get()).toMatchObject({ pointer: '/shelf/books/0' })
  })

  it.each([(client) => client.go('/#/nothing'), (client) => client.go('/').at('/shelf').at('books')])(
    'are a LinkError if they lead to nothing',
    async (refOf) => {
      const { client } = await open({ '/': { json: { ...data, shelfbooks: [] } } })
      await expect(refOf(client).get()).rejects.toMatchObject({ code: 'pointer-not-found' })
      await expect(refOf(client).pages().next()).rejects.toMatchObject({ code: 'pointer-not-found' })
    },
  )

  it('have the targetSchema of their link applied to the part', async () => {
    const link = (rel, name) => ({
      rel,
      href: '/data#/shelf/books/0',
      targetSchema: { required: [name], links: [{ rel: 'search', href: '/a{?title}' }] },
    })
    const { client } = await open({
      ...rootWith({ links: [link('good', 'title'), link('bad', 'shelf')] }),
      '/data': { json: data },
      '/a': echo,
    })
    expect((await client.go('/').follow('good').follow('search').get()).data).toBe('GET /a?title=Emma')
    await expect(client.go('/').follow('bad').get()).rejects.toMatchObject({
      errors: [{ instanceLocation: '/shelf/books/0' }],
    })
  })

  it('within a document need no request, and keep its schema', async () => {
    const shelf = { links: [{ rel: 'on', href: '/a' }] }
    const schema = { properties: { shelf }, links: [{ rel: 'shelf', href: '#/shelf' }] }
    const { client, server } = await open({ '/': { json: data }, '/a': echo })
    await client.go('/', { schema }).follow('shelf').follow('on').get()
    expect(server.log()).toEqual(['GET /', 'GET /a'])
  })
})

describe('a Resource', () => {
  it('hands out nothing through which a later read can be changed', async () => {
    const schema = { required: ['id'], links: [{ rel: 'a', href: '/a', targetHints: { allow: ['GET'] } }] }
    const routes = {
      ...rootWith(schema, { tags: [{ n: 1 }] }, FRESH),
      '/gone': { status: 410, json: { why: [] }, headers: FRESH },
    }
    const { client } = await open(routes, { validation: 'report' })
    const first = await client.go('/').get()
    const { body } = await failure(client.go('/gone').get())
    const shared = [
      first,
      first.at('/tags').data,
      first.data.tags[0],
      first.errors,
      first.errors[0],
      first.warnings,
      body.why,
    ]
    const definitions = [first.link('a').definition.targetHints.allow, first.link('describedby').definition]
    expect([...shared, ...definitions].filter((each) => !Object.isFrozen(each))).toEqual([])
    first.headers.delete('link')
    first.links().length = 0
    first.links('a').length = 0
    first.schemas.length = 0
    const second = await client.go('/').get()
    expect([
      second.headers.has('link'),
      second.links().length,
      second.links('a').length,
      second.schemas.length,
    ]).toEqual([true, 2, 1, 1])
  })

  it('has __proto__ as plain data, and nothing inherited', async () => {
    const { client } = await open({ '/': { body: '{"__proto__":{"admin":true}}' } })
    const resource = await client.go('/').get()
    expect(resource.data.admin).toBeUndefined()
    expect(resource.at('/__proto__/admin').data).toBe(true)
    expect(() => resource.at('/constructor')).toThrow(LinkError)
  })
})

describe('fromSchema', () => {
  const schema = {
    $schema: DRAFT_04,
    links: [
      { rel: 'book', href: '/books/{id}' },
      { rel: 'create', href: '/books', method: 'POST' },
    ],
  }

  it('follows the links of a schema, with every variable from input', async () => {
    const { client } = await open({ '/schema': { json: schema }, '/books/7': echo, '/books': echo })
    const api = client.fromSchema('/schema')
    expect((await api.follow('book', { id: 7 }).get()).data).toBe('GET /books/7')
    expect((await api.follow('create').submit({})).data).toBe('POST /books')
    await expect(api.follow('book').get()).rejects.toThrow('needs a value for "id"')
    await expect(api.get()).rejects.toThrow('Follow one of its links first')
  })

  it('appends to apiRoot, and asks for one if there is nothing to resolve against', async () => {
    const { server } = await open({ '/v2/books/7': describedBy('/none', undefined) })
    const book = (options) => clientWith(options).fromSchema(schema).follow('book', { id: 7 }).get()
    expect((await book({ apiRoot: server.url('/v2') })).url).toBe(server.url('/v2/books/7'))
    await expect(book({})).rejects.toThrow('`apiRoot`')
  })
})
