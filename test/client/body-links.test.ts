import { createClient } from 'hypernav'
import { crawl } from 'hypernav/crawl'
import { describe, expect, it } from 'vitest'
import { describedBy } from '../support/api.js'
import { cli } from '../support/cli.js'
import { serve } from '../support/server.js'
import { clientWith, dataOf, open } from './harness.js'

const HAL = 'application/hal+json'
const JSON_API = 'application/vnd.api+json'
const SIREN = 'application/vnd.siren+json'
const COLLECTION = 'application/vnd.collection+json'

const typed = (type, json, headers = {}) => ({ json, headers: { 'content-type': type, ...headers } })
const to = (href, rest) => ({ href, ...rest })
const halItem = (href, rest) => ({ _links: { self: to(href) }, ...rest })

/** Serves bodies in which "~" stands for the server's origin, and gets the one at "/". */
async function read(routes, options) {
  const filled = {}
  const { server, client } = await open(filled, options)
  Object.assign(filled, JSON.parse(JSON.stringify(routes).replaceAll('~/', server.url())))
  const listed = (resource, selector) =>
    resource
      .links(selector)
      .map(({ rel, href, method }) =>
        [rel, method !== 'GET' && method, href?.replace(server.origin, '')].filter(Boolean).join(' '),
      )
  return { server, client, listed, root: await client.go('/').get() }
}

const lastSent = ({ requests }) => {
  const { method, path, headers, text } = requests.at(-1)
  return [method, path, headers['content-type'], text]
}

describe('the links of a body', () => {
  it.each([
    [
      'hal',
      {
        json: {
          _links: { self: to('/'), a: [to('1'), to('/2')], b: '~/3', c: null },
          _embedded: { a: [halItem('~/1'), halItem('/2'), halItem('/4'), {}] },
        },
      },
      ['self /', 'a /1', 'a /2', 'b /3', 'a /4'],
    ],
    [
      'json-api',
      typed(JSON_API, {
        links: { self: '/', next: to('/2'), prev: null },
        data: [{ links: { self: '/a' } }, {}],
      }),
      ['self /', 'next /2', 'item /a'],
    ],
    [
      'json-api',
      {
        json: {
          jsonapi: {},
          data: {
            links: { self: '/books/1' },
            attributes: { links: { home: '/not-a-link' } },
            relationships: {
              author: { links: { self: '/books/1/relationships/author', related: '/books/1/author' } },
              shelf: { data: { type: 'shelves', id: '2' } },
              tags: { links: { self: '/books/1/relationships/tags' } },
            },
          },
          included: [{ type: 'shelves', id: '2', links: { self: '/shelves/2' } }],
        },
      },
      ['self /books/1', 'author /books/1/author', 'shelf /shelves/2', 'tags /books/1/relationships/tags'],
    ],
    [
      'siren',
      typed(SIREN, {
        properties: { links: ['data'] },
        links: [to('/', { rel: ['self', 'home'] })],
        entities: [
          to('/a', { rel: ['a'] }),
          { rel: ['b'], links: [to('/b', { rel: ['self'] })] },
          { rel: ['c'] },
        ],
        actions: [to('/d', { name: 'drop', method: 'delete' })],
      }),
      ['self /', 'home /', 'a /a', 'b /b', 'drop DELETE /d'],
    ],
    [
      'collection-json',
      typed(COLLECTION, {
        collection: {
          href: '/',
          links: [to('/feed', { rel: 'feed' })],
          items: [to('/1')],
          queries: [to('/find', { rel: 'search' })],
          template: {},
        },
      }),
      ['self /', 'feed /feed', 'item /1', 'search /find', 'template POST /'],
    ],
    [
      'json-ld',
      {
        json: {
          '@context': { ex: '~/things/', home: { '@type': '@id' } },
          '@id': '/',
          '@type': 'Shelf',
          home: '/home',
          note: '/text',
          maker: { '@id': 'ex:1' },
          blank: { '@id': '_:b' },
          'hydra:member': [{ '@id': '/1' }, '/2'],
          'hydra:view': { '@id': '/?page=1', 'hydra:next': '/?page=2' },
        },
      },
      ['self /', 'home /home', 'maker /things/1', 'item /1', 'item /2', 'view /?page=1', 'next /?page=2'],
    ],
    [
      'json-ld',
      {
        json: {
          '@context': '/contexts/Book',
          '@graph': [{ '@id': 'ex:term' }, { '@id': '/books/1', author: '/authors/1', title: 'A/B' }],
        },
      },
      ['self /books/1', 'author /authors/1'],
    ],
    [
      'odata',
      {
        json: {
          '@odata.id': '/',
          Bios: { '@odata.id': '/bios' },
          Members: [{ '@odata.id': '/1' }],
          'Members@odata.nextLink': '/?$skip=1',
          Links: { Chassis: [{ '@odata.id': '/chassis' }] },
          Actions: { '#System.Reset': { target: '/reset' } },
        },
      },
      ['self /', 'Bios /bios', 'item /1', 'next /?$skip=1', 'Chassis /chassis', 'System.Reset POST /reset'],
    ],
    [
      'odata',
      {
        json: {
          '@odata.context': '/v4/$metadata#People',
          value: [{ '@odata.id': "People('a')" }],
          '@odata.nextLink': 'People?$skip=1',
        },
      },
      ["item /v4/People('a')", 'next /v4/People?$skip=1'],
    ],
    [
      'odata',
      { json: { '@odata.context': '/v4/$metadata', value: [{ name: 'People', url: 'People' }] } },
      ['People /v4/People'],
    ],
    [
      'link-list',
      { json: { links: [to('/a', { rel: 'a' }), to('/b', { rel: 'b', method: 'POST' })] } },
      ['a /a', 'b POST /b'],
    ],
    [
      'odata',
      {
        json: {
          '@context': '/v4/$metadata#People',
          value: [{ '@id': 'People(1)' }],
          '@nextLink': 'People?$skip=1',
        },
      },
      ['item /v4/People(1)', 'next /v4/People?$skip=1'],
    ],
    [
      'odata',
      { json: { 'odata.metadata': '/v3/$metadata#People', 'odata.nextLink': 'People?$skip=1' } },
      ['next /v3/People?$skip=1'],
    ],
    ['link-list', { json: { link: [{ relation: 'next', url: '~/2' }] } }, ['next /2']],
    [
      'url',
      {
        json: {
          url: '~/',
          repos_url: '~/repos{/name}',
          teamUrl: '~/team',
          groups: ['~/1', '~/2'],
          links: { next: '~/?page=2' },
          blog: 'https://elsewhere.example/',
          path: '/etc',
          text: '~/ is the address',
        },
      },
      ['self /', 'repos /repos', 'team /team', 'groups /1', 'groups /2', 'next /?page=2'],
    ],
  ])('are read as %s (%#)', async (source, reply, expected) => {
    const { root, listed } = await read({ '/': reply })
    expect(listed(root)).toEqual(expected)
    expect(new Set(root.links({ deep: true }).map((link) => link.source))).toEqual(new Set([source]))
    expect(root.warnings).toEqual([])
  })

  it('belong to the parts that hold them, each part in its own format', async () => {
    const { root, listed } = await read({
      '/': { json: { next: '~/2', results: [halItem('/1', { link: '~/page', in: halItem('/in') })] } },
    })
    expect(listed(root)).toEqual(['next /2'])
    expect(listed(root.at('/results/0'))).toEqual(['self /1'])
    expect(listed(root, { rel: 'self', deep: true })).toEqual(['self /1', 'self /in'])
  })

  it('are found by either spelling of a curie, in embedded parts too', async () => {
    const curies = [to('https://rels.example/{rel}', { name: 'x', templated: true })]
    const _embedded = { a: { _links: { 'https://rels.example/b': to('/b') } } }
    const { root, listed } = await read({
      '/': typed(HAL, { _links: { curies, 'x:a': to('/a') }, _embedded }),
    })
    expect(listed(root, 'https://rels.example/a')).toEqual(['x:a /a'])
    expect(listed(root.at('/_embedded/a'), 'x:b')).toEqual(['https://rels.example/b /b'])
  })

  it('take input for their templates, and nothing from the data', async () => {
    const _links = { find: to('/books/{id}{?q,order[id]}', { templated: true }), plain: to('/a{b}') }
    const { root, server } = await read({ '/': { json: { id: 1, q: 'data', _links } } })
    const find = root.link('find')
    expect(find.href).toBeUndefined()
    expect(find.toJSON().hrefInputTemplates).toEqual(['/books/{id}{?q,order%5Bid%5D}'])
    expect(find.expand({ id: 'a/b', 'order[id]': 'asc' })).toBe(server.url('/books/a%2Fb?order%5Bid%5D=asc'))
    expect(() => find.expand()).toThrow('needs a value for "id"')
    expect(() => find.expand({ id: 1, other: 2 })).toThrow('It takes: id, q, order[id].')
    expect(root.link('plain').href).toBe(server.url('/a%7Bb%7D'))
  })

  it.each([
    [
      HAL,
      {
        _links: {
          ok: to('/ok'),
          a: {},
          b: to(5),
          c: to('/{', { templated: true }),
          d: to('http://['),
          e: [7],
        },
      },
      5,
    ],
    [HAL, { _links: { ok: to('/ok') }, _embedded: { a: { _links: 'text' } }, _templates: { b: 5 } }, 2],
    [JSON_API, { links: { ok: '/ok', a: {}, b: 5 }, data: [null, 5, { links: 5, relationships: 5 }] }, 3],
    [
      SIREN,
      {
        links: [to('/ok', { rel: ['ok'] }), to('/a'), null],
        actions: [to('/b', { name: 'b', method: 'NO WAY' })],
      },
      3,
    ],
    [COLLECTION, { collection: { links: [to('/ok', { rel: 'ok' }), 5], items: [to(5)] } }, 3],
    ['application/json', { links: [to('/ok', { rel: 'ok' }), { rel: 'a' }, 'text'] }, 2],
  ])('are skipped with a warning if malformed (%s, %#)', async (type, json, count) => {
    const { root, listed } = await read({ '/': typed(type, json) })
    expect(listed(root)).toEqual(['ok /ok'])
    expect(root.valid).toBe(true)
    expect(root.warnings.map(({ keyword }) => keyword)).toEqual(Array(count).fill('links'))
  })

  it('are not quoted with their secrets if malformed', async () => {
    const hrefs = [
      `http://me:${'hidden'.repeat(20)}@[`,
      'http://me:hid/den@host',
      '/?token=hidden{',
      { at: '/?key=hidden' },
    ]
    const { root } = await read({
      '/': { json: { _links: { a: hrefs.map((href) => to(href, { templated: true })) } } },
    })
    expect(root.warnings).toHaveLength(4)
    expect(JSON.stringify(root.warnings)).not.toContain('hid')
  })

  it('repeat a Hydra variable that ends in brackets', async () => {
    const { root, server } = await read({
      '/': { json: { '@context': '/c', search: { template: '/{?tags[],q}' } } },
    })
    expect(root.link('search').expand({ 'tags[]': ['a', 'b'] })).toBe(
      server.url('/?tags%5B%5D=a&tags%5B%5D=b'),
    )
  })

  it('lead to JSON sooner than to a web page', async () => {
    const links = ['text/html', 'application/geo+json'].map((type, index) =>
      to(`/${index}`, { rel: 'next', type }),
    )
    const { root, client } = await read({ '/': { json: { links, features: [1] } }, '/1': { json: [2] } })
    expect((await root.follow('next').get()).data).toEqual([2])
    expect(await dataOf(client.go('/').items())).toEqual([1, 2])
    expect(root.link({ rel: 'next', mediaType: 'text/html' }).href).toMatch(/0$/)
  })

  it('get no credentials on another origin', async () => {
    const other = await serve({ '/': { json: {} } })
    const headers = { authorization: 'Bearer secret' }
    const { root } = await read({ '/': { json: { _links: { away: to(other.url()) } } } }, { headers })
    await root.follow('away').get()
    expect(other.requests.map((request) => request.headers.authorization)).toEqual([undefined])
  })
})

describe('sources', () => {
  const json = { _links: { next: to('/body'), other: to('/other') } }
  const schema = { json: { links: [{ rel: 'next', href: '/schema-link' }] } }
  const sources = (resource, selector) =>
    resource.links(selector).map(({ rel, source }) => `${rel} ${source}`)

  it('hide later ones with the same rel, unless the selector tells them apart', async () => {
    const _links = { next: to('/body', { title: 'Other' }) }
    const { root, server } = await read({
      '/': { json: { _links }, headers: { link: '</header>; rel=next' } },
    })
    expect(sources(root)).toEqual(['next header'])
    expect(root.link({ rel: 'next', title: 'Other' }).href).toBe(server.url('/body'))
  })

  it('leave the body unread where a hyper-schema has links, unless formats are named', async () => {
    const routes = { '/': describedBy('/schema', json), '/schema': schema }
    expect(sources((await read(routes)).root)).toEqual(['next schema', 'describedby header'])
    expect(sources((await read(routes, { linkFormats: ['hal'] })).root)).toEqual([
      'next schema',
      'describedby header',
      'other hal',
    ])
  })

  it('include the body beside a schema without links, which still validates', async () => {
    const routes = { '/': describedBy('/schema', json), '/schema': { json: { required: ['id'] } } }
    const { root } = await read(routes, { validation: 'report' })
    expect([root.valid, sources(root, 'next')]).toEqual([false, ['next hal']])
  })

  it('are only the formats that are named, which need no mark then', async () => {
    expect((await read({ '/': { json } }, { linkFormats: [] })).root.links()).toEqual([])
    const unmarked = { '/': { json: { links: { next: '/2' } } } }
    expect(sources((await read(unmarked, { linkFormats: ['json-api'] })).root)).toEqual(['next json-api'])
  })

  it('may be a format of the caller, whose failure is a warning', async () => {
    const more = {
      name: 'more',
      recognises: (object) => 'more' in object,
      read: (part) => [{ part, rel: 'next', href: part.child('more').value.trim() }],
    }
    const { root, client } = await read(
      { '/': { json: { more: '/2' } }, '/2': { json: { more: 5 } } },
      { linkFormats: [more] },
    )
    expect(sources(root)).toEqual(['next more'])
    expect((await client.go('/2').get()).warnings[0].message).toContain('the link format more failed')
  })

  it.each([
    [['hall'], 'There is no link format "hall"'],
    ['hal', "must be 'auto' or a list"],
    [[{ name: 'mine' }], 'is not a link format'],
    [[{ name: 'schema', read: () => [] }], 'cannot be called "schema"'],
  ])('cannot be %j', (linkFormats, message) => {
    expect(() => createClient({ linkFormats })).toThrow(message)
  })
})

describe('a form', () => {
  const fields = [
    { name: 'token', value: 't' },
    { name: 'full-name', required: true },
  ]

  it('of HAL-FORMS goes to self with its values, and demands its required fields', async () => {
    const _templates = { rename: { method: 'put', properties: fields } }
    const { root, server } = await read({
      '/': typed(HAL, halItem('/me', { _templates })),
      '/me': { status: 204 },
    })
    await expect(root.follow('rename').submit({})).rejects.toMatchObject({
      code: 'invalid-request',
      errors: [{ keyword: 'required' }],
    })
    expect(server.log()).toEqual(['GET /'])
    await root.follow('rename').submit({ 'full-name': 'A' })
    expect(lastSent(server)).toEqual(['PUT', '/me', 'application/json', '{"token":"t","full-name":"A"}'])
  })

  it('of Siren is form-encoded, or for GET the query', async () => {
    const actions = [
      to('/to', { name: 'add', method: 'POST', fields }),
      to('/to?a=1', { name: 'find', fields }),
    ]
    const { root, server } = await read({ '/': typed(SIREN, { actions }), '/to': { json: {} } })
    await root.follow('add').submit({ 'full-name': 'A B' })
    expect(lastSent(server)).toEqual([
      'POST',
      '/to',
      'application/x-www-form-urlencoded',
      'token=t&full-name=A+B',
    ])
    expect(root.link('find').expand({ 'full-name': 'A' })).toBe(server.url('/to?a=1&token=t&full-name=A'))
    expect(() => root.link('find').expand()).toThrow('needs a value for "full-name"')
  })

  it('comes with the choices that are selected', async () => {
    const properties = [
      { name: 'one', required: true, options: { selectedValues: ['a'] } },
      { name: 'list', options: { selectedValues: ['b'], maxItems: 3 } },
      { name: 'none', options: { selectedValues: [] } },
    ]
    const fields = [{ name: 'size', type: 'radio', value: [{ value: 's' }, { value: 'm', selected: true }] }]
    const { root, client, server } = await read({
      '/': typed(HAL, { _templates: { add: { method: 'POST', properties } } }),
      '/siren': typed(SIREN, { actions: [to('/', { name: 'add', method: 'POST', fields })] }),
    })
    await root.follow('add').submit()
    expect(lastSent(server)[3]).toBe('{"one":"a","list":["b"]}')
    await client.go('/siren').follow('add').submit()
    expect(lastSent(server)[3]).toBe('size=m')
  })

  it('of Collection+JSON is sent as a template', async () => {
    const collection = { href: '/', template: { data: [{ name: 'name', value: '' }] } }
    const { root, server } = await read({ '/': typed(COLLECTION, { collection }) })
    const sent = '{"template":{"data":[{"name":"name","value":"A"}]}}'
    for (const body of [{ name: 'A' }, JSON.parse(sent)]) {
      await root.follow('template').submit(body)
      expect(lastSent(server)).toEqual(['POST', '/', COLLECTION, sent])
    }
  })

  it('of Redfish has a body even without parameters', async () => {
    const json = { '@odata.id': '/', Actions: { '#System.Reset': { target: '/reset' } } }
    const { root, server } = await read({ '/': { json }, '/reset': { status: 204 } })
    await root.follow('#System.Reset').submit()
    expect(lastSent(server)).toEqual(['POST', '/reset', 'application/json', '{}'])
  })
})

describe('items', () => {
  const [one, two] = [{ id: 1 }, { id: 2 }]
  const next = [to('/2', { rel: 'next' })]

  it.each([
    [
      'embedded in HAL',
      { _links: { next: to('/2{?sort}', { templated: true }) }, tags: ['a'], _embedded: { books: [one] } },
      { _embedded: { books: two } },
    ],
    ['beside a URL', { next: '~/2', results: [one] }, { next: null, results: [two] }],
    ['beside a path under another name', { meta: { next_page_uri: '/2' }, books: [one] }, { books: [two] }],
    ['beside an empty _links', { next: '~/2', results: [one], _links: [] }, { results: [two], _links: null }],
    ['beside a URL with a space', { next: '~/2?q=a b', results: [one] }, [two]],
    ['of Salesforce', { nextRecordsUrl: '/2', records: [one] }, { records: [two] }],
    ['of Asana', { next_page: { offset: 'a', uri: '~/2' }, data: [one] }, { next_page: null, data: [two] }],
    ['of HubSpot', { paging: { next: { after: 'a', link: '~/2' } }, results: [one] }, { results: [two] }],
    ['beside a part that has counts', { stats: { total: 2, next: '~/2' }, data: [one] }, { data: [two] }],
    [
      'but not those after another part',
      { data: [one, two], article: { next: '~/2', links: { next: '~/2' } } },
      [3],
    ],
    ['up to an empty list of links', { links: next, plans: [one] }, { links: [], plans: [two] }],
    [
      'after an empty HAL page',
      { _links: { next: to('/2') }, sort: ['id'] },
      { _embedded: { books: [one, two] } },
    ],
    [
      'up to a HAL page with other members',
      { _links: { next: to('/2') }, _embedded: { books: [one, two] } },
      { _links: { self: to('/2') }, q: 'a', tags: ['b'] },
    ],
    [
      'up to a HAL page without item links',
      { _links: { next: to('/2'), item: [to('/one'), to('/two')] } },
      { _links: { self: to('/2') }, q: 'a' },
    ],
    ['of OData', { '@odata.nextLink': '/2', value: [one] }, { value: [two] }],
    [
      'of Hydra',
      { '@context': '/c', 'hydra:member': [one], 'hydra:view': { 'hydra:next': '/2' } },
      { '@context': '/c', tags: [], 'hydra:member': [two] },
    ],
    [
      'of GeoJSON',
      { links: next, bbox: [0], features: [one] },
      { links: [to('/', { rel: 'prev' })], features: [two] },
    ],
    [
      'of JSON:API, with and without URLs',
      { jsonapi: {}, links: { next: '/2' }, data: [{ links: { self: '/one' } }, two] },
      { jsonapi: {}, data: [] },
    ],
    [
      'of JSON:API, with URLs on one page',
      { jsonapi: {}, links: { next: '/2' }, data: [{ links: { self: '/one' } }] },
      { jsonapi: {}, data: [two] },
    ],
    [
      'up to an empty HAL page',
      { _links: { next: to('/2') }, _embedded: { books: [one, two] } },
      { _links: {}, page: { size: 0 } },
    ],
    [
      'but not those of an embedded resource',
      { _embedded: { books: [one, two], shop: { _links: { self: to('/s'), next: to('/2') } } } },
      [3],
    ],
  ])('are all found %s', async (_, first, second) => {
    const { client } = await read({
      '/': { json: first },
      '/2': { json: second },
      '/one': { json: one },
      '/two': { json: two },
    })
    expect(await dataOf(client.go('/').items())).toEqual([one, two])
  })

  it('of OData 2 are found once they are pointed out', async () => {
    const { client } = await read({
      '/': { json: { d: { results: [one], __next: '~/2' } } },
      '/2': { json: { d: { results: [two] } } },
    })
    expect(await dataOf(client.go('/').at('/d/results').items())).toEqual([one, two])
  })

  it.each([
    ['@odata.context', '@odata.id', 'urn:uuid:1'],
    ['@odata.context', '@odata.id', '0b1c2d3e-0000-4000-8000-000000000000'],
    ['@context', '@id', '/.well-known/genid/abc'],
  ])('are parts if their id is no address: %s %s %s', async (context, name, id) => {
    const list = [{ [name]: id }]
    const { client } = await read({
      '/': { json: { [context]: '/c', [name === '@id' ? 'member' : 'value']: list } },
    })
    expect(await dataOf(client.go('/').items())).toEqual(list)
  })

  it('are none on an empty HAL page with a form', async () => {
    const page = halItem('/', { _templates: { default: { method: 'POST' } }, page: { totalElements: 0 } })
    expect(await dataOf((await read({ '/': typed(HAL, page) })).client.go('/').items())).toEqual([])
  })

  it('that are embedded count, whatever array an earlier page had', async () => {
    const { client } = await read({
      '/': { json: { _links: { next: to('/2') }, tags: [] } },
      '/2': { json: { tags: [], _embedded: { books: [one] } } },
    })
    expect(await dataOf(client.go('/').items())).toEqual([one])
  })

  it('that are embedded have their links, and need no request', async () => {
    const entity = { rel: ['item'], links: [to('/1', { rel: ['self'] })] }
    const { client, server } = await read({ '/': typed(SIREN, { entities: [{ rel: ['owner'] }, entity] }) })
    const hrefs = []
    for await (const item of client.go('/').items({ embedded: true })) hrefs.push(item.link('self').href)
    expect(hrefs).toEqual([server.url('/1')])
    expect(server.log()).not.toContain('GET /1')
  })

  it.each(['/', '/earlier'])('must be pointed out among several embedded lists, from %s', async (start) => {
    const { client } = await read({
      '/earlier': { json: { _links: { next: to('/') }, _embedded: { cats: [one] } } },
      '/': { json: { _embedded: { cats: [], dogs: [] } } },
    })
    await expect(dataOf(client.go(start).items())).rejects.toThrow(
      /several arrays \(_embedded\/cats, _embedded\/dogs\).*at\('\/_embedded\/cats'\)/s,
    )
  })

  it.each([
    [{ next: 2 }, 'it has "/next", which no link follows'],
    [{ next: 'https://elsewhere.example/2' }, 'it has "/next", which no link follows'],
    [{ meta: { has_more: true } }, 'it has "/meta/has_more", which no link follows'],
    [{ links: [to('/search', { rel: 'next', method: 'POST' })] }, 'its link "next" is for POST'],
    [{ next_cursor: 'a', has_more: false }, undefined],
    [{ next_page: { offset: 'a' } }, 'it has "/next_page", which no link follows'],
    [{ nextRecordsUrl: 'https://elsewhere.example/2' }, 'it has "/nextRecordsUrl", which no link follows'],
    [{ next: { href: null } }, undefined],
    [{ next: null }, undefined],
  ])('say so if the paging may have ended early: %j', async (rest, sign) => {
    const { client } = await read({ '/': { json: { data: [1], ...rest } } })
    const { value: item } = await client.go('/').items().next()
    expect(item.warnings.map(({ message }) => message)).toEqual(
      sign ? [`paging ends here, but there may be more: ${sign}`] : [],
    )
  })
})

describe('a graph', () => {
  const graphOf = async (routes) => (await read(routes)).client.go('/').graph()

  it.each([
    ['@odata.id', {}],
    ['@id', { '@context': {} }],
  ])('replaces objects that are only an %s', async (id, mark) => {
    const { data } = await graphOf({
      '/': {
        json: { ...mark, [id]: '/', part: { [id]: '/part' }, term: { [id]: 'https://vocabulary.example/a' } },
      },
      '/part': { json: { ...mark, [id]: '/part', name: 'Part', whole: { [id]: '/' } } },
    })
    expect(data.part.name).toBe('Part')
    expect(data.part.whole).toBe(data)
  })

  it('joins the included resources of JSON:API, and keeps the document apart from its data', async () => {
    const author = { type: 'people', id: '9' }
    const json = {
      links: { self: '/' },
      data: { links: { self: '/' }, relationships: { author: { data: author } } },
      included: [{ ...author, attributes: { name: 'A' } }],
    }
    const { data } = await graphOf({ '/': typed(JSON_API, json) })
    expect(Object.keys(data)).toEqual(Object.keys(json))
    expect(data.data.relationships.author.data).toBe(data.included[0])
  })

  it('unifies copies with one URL only if they agree, and fetches nothing on a guess', async () => {
    const list = [{ url: '~/a', name: 'A' }, { url: '~/a' }, { url: '~/a', name: 'B' }]
    const { data, valid } = await graphOf({ '/': { json: { list, sizes: { full: '~/large.png' } } } })
    expect(data.list.map(({ name }) => name)).toEqual(['A', 'A', 'B'])
    expect(valid).toBe(true)
  })
})

describe('a crawl', () => {
  const routes = {
    '/': {
      json: {
        _links: {
          a: ['/data', '/page', '/cover', '/cut', '/gone'].map((href) => to(href)),
          bad: {},
          find: to('/{id}', { templated: true }),
        },
      },
    },
    '/data': { json: {} },
    '/page': {
      body: '<html></html>',
      headers: { 'content-type': 'text/html', link: '</short>; rel=shortlink' },
    },
    '/cover': { body: Buffer.from([0x89, 0x50, 0xff]), headers: { 'content-type': 'image/png' } },
    '/cut': { body: '{', headers: { 'content-type': 'application/json' } },
  }

  it('does not call a link broken for leading to a page or an image', async () => {
    const server = await serve(routes)
    const { stdout, stderr } = await cli(['crawl', server.url()])
    const lines = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
    expect(
      Object.fromEntries(lines.map(({ url, verdict }) => [new URL(url).pathname, verdict])),
    ).toMatchObject({
      '/page': 'unchecked',
      '/cover': 'unchecked',
      '/cut': 'broken',
      '/gone': 'broken',
    })
    expect(lines).toHaveLength(6)
    expect(stderr).toContain('Skipped 1 malformed link')
  })

  it('counts the malformed links that are too many to list', async () => {
    const server = await serve({ '/': { json: { _links: { bad: Array(150).fill({}) } } } })
    const { stdout, stderr } = await cli(['crawl', server.url()])
    const { warnings } = JSON.parse(stdout)
    expect([warnings.length, warnings.at(-1).message]).toEqual([101, 'more malformed links were skipped: 50'])
    expect(stderr).toContain('Skipped 150 malformed links')
  })

  it('takes a video that is too large for no fault, unlike such JSON', async () => {
    const large = (type) => ({ body: '1'.repeat(2000), headers: { 'content-type': type } })
    const { client } = await read(
      { '/': { json: { a: '~/video', b: '~/json' } }, '/video': large('video/mp4'), '/json': large(HAL) },
      { limits: { maxBodyBytes: 1000 } },
    )
    const outcomes = {}
    for await (const { url, error, resource } of crawl(client, '/')) {
      outcomes[new URL(url).pathname] = error?.code ?? resource.warnings[0]?.message
    }
    expect(outcomes).toEqual({ '/video': 'the answer is not JSON: video/mp4', '/json': 'limit' })
  })

  it('leaves get() to refuse such a page, even from the cache', async () => {
    const fresh = {
      ...routes['/page'],
      headers: { 'cache-control': 'max-age=3600', 'content-type': 'text/html' },
    }
    const server = await serve({ ...routes, '/page': fresh })
    const client = clientWith()
    for await (const { url, resource } of crawl(client, server.url(), { cache: 'default' })) {
      if (url.endsWith('/page')) expect(resource.warnings).toMatchObject([{ keyword: 'mediaType' }])
    }
    await expect(client.go(server.url('/page')).get()).rejects.toMatchObject({ code: 'not-json' })
  })
})

describe('the command line', () => {
  const routes = {
    '/': { json: { _links: { find: to('/books/{id}{?q}', { templated: true }), bad: {} } } },
    '/books/7': { json: 7 },
  }

  it('follows and lists them, and names those that it skips', async () => {
    const server = await serve(routes)
    expect((await cli(['get', server.url(), 'find', '-i', 'id=7'])).stdout).toBe('7\n')
    const { stdout, stderr } = await cli(['links', server.url()])
    expect(stdout).toMatch(/^find +GET +\/books\/\{id\}\{\?q\} +id \[q\]$/m)
    expect(stderr).toContain('a malformed hal link was skipped: "bad" must have a URL')
  })

  it('takes --link-formats', async () => {
    const server = await serve(routes)
    const links = (names) => cli(['links', server.url(), '--link-formats', names])
    expect((await links('url, hal')).stdout).toContain('find')
    expect((await links('none')).stderr).toContain('It has no links')
    expect(await links('hall')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Choose from: hal,'),
    })
  })
})
