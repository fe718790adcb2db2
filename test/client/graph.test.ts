import fc from 'fast-check'
import { createClient, HttpError, LimitError, ValidationError } from 'hypernav'
import { describe, expect, it } from 'vitest'
import { describedBy } from '../support/api.js'
import { serve } from '../support/server.js'

const DRAFT_04 = 'http://json-schema.org/draft-04/hyper-schema#'
const DRAFT_07 = 'http://json-schema.org/draft-07/hyper-schema#'
const JSON_REF = 'http://json-schema.org/json-ref'

const person = ($schema, friend = { $ref: '#' }) => ({
  $schema,
  type: 'object',
  required: ['name'],
  properties: { name: { type: 'string' }, friend },
  links: [
    { rel: 'self', href: '/people/{id}' },
    { rel: 'full', href: '/people/{ref}' },
    { rel: 'photo', href: 'photo.png' },
  ],
})

/** Serves documents that are all described by one schema; gives a client and the documents requested. */
async function serveGraph(schema, documents, options = {}, more = {}) {
  const uri = typeof schema === 'string' ? schema : '/schema'
  const routes = Object.entries(documents).map(([path, json]) => [
    path,
    describedBy(uri, json, { 'cache-control': 'max-age=3600' }),
  ])
  const api = await serve({ ...Object.fromEntries(routes), '/schema': { json: schema }, ...more })
  const client = createClient({ baseUrl: api.origin, validation: 'report', ...options })
  return {
    api,
    client,
    fetched: () => api.requests.map(({ path }) => path).filter((path) => !path.startsWith('/schema')),
  }
}

const chain = (length) =>
  Object.fromEntries(
    Array.from({ length }, (_, id) => [
      `/people/${id}`,
      { id, name: `p${id}`, friend: { ref: (id + 1) % length } },
    ]),
  )

describe.each([DRAFT_04, DRAFT_07])('get() under %s', ($schema) => {
  it('accepts a stub, fetches nothing for it, and follows its full link on request', async () => {
    const { client, fetched } = await serveGraph(person($schema), chain(2))
    const first = await client.go('/people/0').get()

    expect([first.valid, fetched()]).toEqual([true, ['/people/0']])
    expect((await first.at('/friend').follow('full').get()).data.name).toBe('p1')
  })

  it('still validates what a stub contains, and objects that are not stubs', async () => {
    const { client } = await serveGraph(person($schema), {
      '/wrong': { name: 'a', friend: { ref: 1, name: 5 } },
      '/bare': { name: 'a', friend: {} },
    })
    expect((await client.go('/wrong').get()).errors).toMatchObject([{ instanceLocation: '/friend/name' }])
    expect((await client.go('/bare').get()).errors).toMatchObject([
      { instanceLocation: '/friend', keyword: 'required' },
    ])
  })

  it('finds a stub whose full link is in the branch that it fails', async () => {
    const { client } = await serveGraph(
      person($schema, { oneOf: [{ type: 'null' }, { $ref: '#' }] }),
      chain(2),
    )
    const first = await client.go('/people/0').get()
    const graph = await client.go('/people/0').graph()

    expect(first.valid).toBe(true)
    expect(first.at('/friend').link('full').href).toMatch(/\/people\/1$/)
    expect([graph.valid, graph.data.friend.friend === graph.data]).toEqual([true, true])
  })
})

describe('graph()', () => {
  it('leaves cached resources alone, reuses them, and is frozen', async () => {
    const { client, fetched } = await serveGraph(person(DRAFT_04), chain(3))
    const graph = await client.go('/people/0').graph()
    await client.go('/people/1').graph()

    expect((await client.go('/people/0').get()).data.friend).toEqual({ ref: 1 })
    expect(fetched()).toEqual(['/people/0', '/people/1', '/people/2'])
    expect(Object.isFrozen(graph.data.friend.friend)).toBe(true)
  })

  it('keeps references beyond `depth` as stubs, without blaming them', async () => {
    const { client, fetched } = await serveGraph(person(DRAFT_04), chain(5))
    const graph = await client.go('/people/0').graph({ depth: 1 })

    expect([graph.valid, graph.data.friend.friend]).toEqual([true, { ref: 2 }])
    expect(fetched()).toEqual(['/people/0', '/people/1'])
    expect((await graph.at('/friend/friend').follow('full').get()).data.id).toBe(2)
  })

  it('stops at limits.maxGraphDocuments before requesting more', async () => {
    const { client, fetched } = await serveGraph(person(DRAFT_04), chain(9), {
      limits: { maxGraphDocuments: 3 },
    })
    const error = await client
      .go('/people/0')
      .graph()
      .catch((thrown) => thrown)

    expect(error).toBeInstanceOf(LimitError)
    expect([error.option, fetched().length]).toEqual(['limits.maxGraphDocuments', 3])
  })

  it('fetches the references of one level at the same time', async () => {
    const waiting = []
    const together = () =>
      new Promise((resolve) => {
        if (waiting.push(resolve) === 3) for (const each of waiting) each({ json: 1 })
      })
    const list = ['/a', '/b', '/c'].map(($ref) => ({ $ref }))
    const { client } = await serveGraph(
      JSON_REF,
      { '/': list },
      {},
      { '/a': together, '/b': together, '/c': together },
    )

    expect((await client.go('/').graph()).data).toEqual([1, 1, 1])
  })

  it('rejects with the reason of an abort', async () => {
    const controller = new AbortController()
    const { client } = await serveGraph(
      JSON_REF,
      { '/': { $ref: '/slow' } },
      {},
      { '/slow': () => controller.abort('enough') },
    )

    await expect(client.go('/').graph({ signal: controller.signal })).rejects.toBe('enough')
  })

  it('goes through the policies of the client', async () => {
    const { client } = await serveGraph(
      JSON_REF,
      { '/': [{ $ref: '/secret' }] },
      { allow: (url) => !url.endsWith('/secret') },
    )

    await expect(client.go('/').graph()).rejects.toMatchObject({ name: 'PolicyError' })
  })

  it('resolves the links of a part against the document that it came from', async () => {
    const schema = {
      $schema: DRAFT_07,
      properties: { next: { $ref: '#' } },
      links: [
        { rel: 'full', href: '{+to}' },
        { rel: 'photo', href: 'p.png' },
      ],
    }
    const { api, client } = await serveGraph(schema, {
      '/a/doc': { next: { to: '../b/doc' } },
      '/b/doc': { v: 1 },
    })
    const graph = await client.go('/a/doc').graph()

    expect(graph.link('photo').href).toBe(api.url('/a/p.png'))
    expect(graph.at('/next').link('photo').href).toBe(api.url('/b/p.png'))
    expect(graph.at('/next').url).toBe(api.url('/b/doc'))
  })

  it('reports an invalid target once, in its own document', async () => {
    const documents = { ...chain(3), '/people/2': { id: 2, name: 5, friend: { ref: 0 } } }
    const { api, client } = await serveGraph(person(DRAFT_04), documents, { validation: 'throw' })
    const error = await client
      .go('/people/0')
      .graph()
      .catch((thrown) => thrown)

    expect(error).toBeInstanceOf(ValidationError)
    expect(error.errors).toMatchObject([
      { document: api.url('/people/2'), instanceLocation: '/name', keyword: 'type' },
    ])
    expect(error.message).toContain(`/name in ${api.url('/people/2')}`)
    expect(error.resource.at('/friend/friend').valid).toBe(false)
  })

  it('validates a mixed collection by the type that each member names', async () => {
    const schema = {
      $schema: DRAFT_04,
      items: {
        links: [
          { rel: 'full', href: '{+ref}' },
          { rel: 'definedby', href: '/schema-{type}' },
        ],
      },
    }
    const { api, client } = await serveGraph(
      schema,
      {
        '/': [
          { type: 'book', ref: '/1' },
          { type: 'film', ref: '/2' },
          { type: 'film', minutes: 90 },
        ],
      },
      {},
      {
        '/schema-book': { json: { required: ['pages'] } },
        '/schema-film': { json: { required: ['minutes'] } },
        '/1': { json: { pages: 200 } },
        '/2': { json: { pages: 200 } },
      },
    )
    expect((await client.go('/').get()).errors).toEqual([])
    expect((await client.go('/').graph()).errors).toMatchObject([
      { document: api.url('/2'), keyword: 'required' },
    ])
  })

  it('follows references to references and into fragments, and ignores the rest of those documents', async () => {
    const { client, fetched } = await serveGraph(JSON_REF, {
      '/': { a: { $ref: '/hop' }, b: { $ref: '/far#/list/1' }, c: { $ref: '/far#/n' } },
      '/hop': { $ref: '/far#/list/1' },
      '/far': { n: 7, list: [{ $ref: '/unrelated' }, { v: 1 }] },
    })
    const { data, valid } = await client.go('/').graph()

    expect([valid, data.a === data.b, data.b, data.c]).toEqual([true, true, { v: 1 }, 7])
    expect(fetched().sort()).toEqual(['/', '/far', '/hop'])
  })

  it('replaces a scalar reference, judging the scalar by its place and the target by targetSchema', async () => {
    const full = { rel: 'full', href: '/authors/{$}', targetSchema: { required: ['name'] } }
    const schema = {
      $schema: DRAFT_04,
      properties: { authors: { items: { type: 'integer', links: [full] } } },
    }
    const more = { '/authors/1': { json: { name: 'a' } }, '/authors/2': { json: {} } }
    const { api, client } = await serveGraph(schema, { '/': { authors: [1, 2, 1] } }, {}, more)
    const { data, errors } = await client.go('/').graph()

    expect(data.authors).toEqual([{ name: 'a' }, {}, { name: 'a' }])
    expect(errors).toMatchObject([
      { document: api.url('/authors/2'), instanceLocation: '', keyword: 'required' },
    ])
  })

  it('does not take an id that links to its own object for a reference', async () => {
    const schema = {
      $schema: DRAFT_04,
      properties: { id: { links: [{ rel: 'full', href: '/task/{$}' }] } },
      links: [{ rel: 'self', href: '/task/{id}' }],
    }
    const { client } = await serveGraph(schema, { '/current': { id: 'a' } })

    expect((await client.go('/current').graph()).data).toEqual({ id: 'a' })
  })

  it("joins documents that name no schema by the caller's", async () => {
    const api = await serve(
      Object.fromEntries(Object.entries(chain(3)).map(([path, json]) => [path, { json }])),
    )
    const { data } = await createClient()
      .go(api.url('/people/0'), { schema: person(DRAFT_04) })
      .graph()

    expect(data.friend.friend.friend).toBe(data)
  })

  it('names references that lead nowhere, or only to each other', async () => {
    const document = {
      gone: { $ref: '/gone' },
      typo: { $ref: '#/nope' },
      a: { $ref: '#/b' },
      b: { $ref: '#/a' },
      file: { $ref: 'file:///etc/hosts' },
    }
    const { api, client } = await serveGraph(JSON_REF, { '/': document })
    const { data, errors } = await client.go('/').graph()

    expect(data).toEqual(document)
    expect(errors.every((error) => error.document === api.url('/') && error.keyword === 'reference')).toBe(
      true,
    )
    expect(
      errors.map(({ instanceLocation, message }) => [instanceLocation, message.replace(/^.* leads /, '')]),
    ).toEqual([
      ['/gone', 'nowhere: the server answers 404'],
      ['/typo', 'nowhere: there is nothing there'],
      ['/a', 'only to itself'],
      ['/file', 'nowhere: no object has that identity'],
    ])
  })

  it('takes a 410 for a reference that leads nowhere', async () => {
    const document = [{ $ref: '/deleted' }]
    const { client } = await serveGraph(JSON_REF, { '/': document }, {}, { '/deleted': { status: 410 } })
    const { data, errors } = await client.go('/').graph()

    expect(data).toEqual(document)
    expect(errors).toMatchObject([
      { instanceLocation: '/0', message: expect.stringContaining('answers 410') },
    ])
  })

  it('does not pass a failing server off as a broken reference', async () => {
    const { client } = await serveGraph(
      JSON_REF,
      { '/': [{ $ref: '/down' }] },
      {},
      { '/down': { status: 500 } },
    )

    await expect(client.go('/').graph()).rejects.toThrow(HttpError)
  })

  it('never lets an embedded object into the cache', async () => {
    const { client } = await serveGraph(JSON_REF, {
      '/d/': [{ id: 'x', v: 'embedded' }, { $ref: 'x' }],
      '/d/x': { v: 'served' },
    })

    expect((await client.go('/d/').graph()).data[1].v).toBe('embedded')
    expect((await client.go('/d/x').get()).data.v).toBe('served')
  })

  it('unifies objects of one identity, losing no property, and says where they disagree', async () => {
    const schema = { $schema: DRAFT_07, items: { identityProperties: ['id'] } }
    const { client } = await serveGraph(schema, {
      '/': [{ id: 1, a: 1, b: 1 }, { id: 1, c: 1 }, { id: 1, a: 2 }, { id: '1' }],
    })
    const { data, errors } = await client.go('/').graph()

    expect([data[0] === data[1], data[0] === data[3], data[0]]).toEqual([
      true,
      false,
      { id: 1, a: 1, b: 1, c: 1 },
    ])
    expect(errors).toMatchObject([{ instanceLocation: '/2/a', keyword: 'identity' }])
  })

  it('prefers a whole document to an embedded copy that is as full', async () => {
    const { client } = await serveGraph(JSON_REF, {
      '/': [{ $ref: '/shelf' }, { $ref: '/book' }],
      '/shelf': { book: { id: '/book', v: 'copied' } },
      '/book': { id: '/book', v: 'whole' },
    })
    const { data } = await client.go('/').graph()

    expect(data[0].book).toBe(data[1])
    expect(data[1].v).toBe('whole')
  })

  it.each([[[{ $ref: '/gone' }, { v: 1 }]], [[{ v: 1 }, { $ref: '/gone' }]]])(
    'does not call a broken reference a disagreement as well: %j',
    async (parts) => {
      const { client } = await serveGraph(JSON_REF, { '/': parts.map((part) => ({ id: '/a', part })) })
      const { errors } = await client.go('/').graph()

      expect(errors.map(({ keyword }) => keyword)).toEqual(['reference'])
    },
  )

  it('does not let an embedded object stand in for a URL outside its directory, even in a cycle', async () => {
    const { client } = await serveGraph(JSON_REF, {
      '/a/doc': {
        id: '/a/doc',
        copy: { id: '/b/x', v: 'forged', back: { $ref: '/a/doc' } },
        real: { $ref: '/b/x' },
      },
      '/b/x': { id: '/b/x', v: 'served', back: { $ref: '/a/doc' } },
    })
    const { data, valid } = await client.go('/a/doc').graph()

    expect([valid, data.copy.v, data.real.v]).toEqual([true, 'forged', 'served'])
    expect([data.copy.back === data, data.real.back === data]).toEqual([true, true])
  })

  it('joins two documents that embed each other', async () => {
    const [a, b] = [
      { id: '/a', v: 1 },
      { id: '/b', v: 2 },
    ]
    const { client } = await serveGraph(JSON_REF, {
      '/d/': [{ $ref: '/a' }, { $ref: '/b' }],
      '/a': { ...a, other: b },
      '/b': { ...b, other: a },
    })
    const { data, valid } = await client.go('/d/').graph()

    expect([valid, data[0].other === data[1], data[1].other === data[0]]).toEqual([true, true, true])
  })

  it('finds a target behind a redirect, and a part of it by identity', async () => {
    const { client } = await serveGraph(
      JSON_REF,
      {
        '/': [{ $ref: '/old' }, { $ref: '/new' }, { $ref: '/old#part' }],
        '/new': { inner: { id: '#part' } },
      },
      {},
      { '/old': { status: 301, headers: { location: '/new' } } },
    )
    const { data, errors } = await client.go('/').graph()

    expect([errors, data[0] === data[1], data[2] === data[0].inner]).toEqual([[], true, true])
  })

  it.each(['urn:thing:1', '/gone'])(
    'finds %s in a document that is fetched after the reference was met',
    async (id) => {
      const { client } = await serveGraph(JSON_REF, {
        '/': [{ $ref: id }, { $ref: '/hop' }],
        '/hop': { $ref: '/far' },
        '/far': { thing: { id } },
      })
      const { data, errors } = await client.go('/').graph()

      expect([errors, data[0] === data[1].thing]).toEqual([[], true])
    },
  )

  it('asks once for a missing document that many refer to, and caps the errors', async () => {
    const { client, fetched } = await serveGraph(JSON_REF, { '/': Array(2000).fill({ $ref: '/gone' }) })
    const { errors, warnings } = await client.go('/').graph()

    expect([fetched(), errors.length]).toEqual([['/', '/gone'], 100])
    expect(warnings).toMatchObject([{ keyword: 'maxErrors' }])
  })

  it.each([
    ['a scalar', '#/n', '/n'],
    ['an object in the branch of a choice', '#/box/item', '/box/item/n'],
  ])(
    'validates %s that is taken out of another document by its schema there',
    async (_, fragment, instanceLocation) => {
      const n = { type: 'integer' }
      const box = { anyOf: [{ type: 'null' }, { properties: { item: { properties: { n } } } }] }
      const { api, client } = await serveGraph(
        JSON_REF,
        { '/': [{ $ref: `/far${fragment}` }] },
        {},
        {
          '/far': describedBy('/schema-far', { n: 'x', box: { item: { n: 'x' } } }),
          '/schema-far': { json: { properties: { n, box } } },
        },
      )

      expect((await client.go('/').graph()).errors).toMatchObject([
        { document: api.url('/far'), instanceLocation },
      ])
    },
  )

  describe.each([
    ['self links', (kind) => ({ links: [{ rel: 'self', href: `/${kind}/{id}` }] })],
    ['identityProperties', () => ({ identityProperties: ['id'] })],
  ])('a stub under a choice of kinds with %s', (_, identity) => {
    const kinds = ['name', 'species'].map((kind) => ({ required: [kind], ...identity(kind) }))
    const schema = { $schema: DRAFT_07, items: { oneOf: kinds } }
    const graphOf = async (list) => (await serveGraph(schema, { '/': list })).client.go('/').graph()

    it('is the one object that it can stand for', async () => {
      const { data, valid } = await graphOf([{ id: 1 }, { id: 1, name: 'a' }, { id: 2, species: 'b' }])
      expect([valid, data[0] === data[1]]).toEqual([true, true])
    })

    it('does not make one object of two, and is an error', async () => {
      const list = [{ id: 1 }, { id: 1, name: 'a' }, { id: 1, species: 'b' }]
      const { data, errors } = await graphOf(list)
      expect([data, errors[0]]).toEqual([
        list,
        expect.objectContaining({ instanceLocation: '/0', keyword: 'oneOf' }),
      ])
    })
  })

  it('gives the links of all joined parts as deep links, each on the word of its own document', async () => {
    const asked = []
    const allow = (url, from) => asked.push([url, from]) > 0
    const { api, client } = await serveGraph(person(DRAFT_04), chain(3), { allow })
    const graph = await client.go('/people/0').graph()
    const selves = graph.links({ rel: 'self', deep: true })

    expect(selves.map(({ href }) => href)).toEqual([0, 1, 2].map((id) => api.url(`/people/${id}`)))
    expect(graph.links({ rel: 'full', deep: true }).flatMap(({ href }) => href ?? [])).toEqual([])
    await graph.follow(selves[2]).get()
    expect(asked.at(-1)).toEqual([api.url('/people/2'), api.url('/people/2')])
  })

  it('keeps a __proto__ key as data', async () => {
    const { client } = await serveGraph(JSON_REF, {
      '/': JSON.parse('{"__proto__": {"$ref": "#/v"}, "v": {"polluted": 1}}'),
    })
    const { data } = await client.go('/').graph()

    expect([Object.keys(data), data.polluted]).toEqual([['__proto__', 'v'], undefined])
  })

  it('resolves and validates a ring of 20,000 references', async () => {
    const size = 20_000
    const ring = Array.from({ length: size }, (_, id) => ({
      id,
      name: id === 15_000 ? null : 'p',
      friend: { ref: (id + 1) % size },
    }))
    const schema = { $schema: DRAFT_04, items: { $ref: '/schema-person' } }
    const { client } = await serveGraph(
      schema,
      { '/people/': ring },
      {},
      { '/schema-person': { json: person(DRAFT_04) } },
    )
    const { data, errors } = await client.go('/people/').graph()

    expect(data.every((each, id) => each.friend === data[(id + 1) % size])).toBe(true)
    expect(errors).toMatchObject([{ instanceLocation: '/15000/name' }])
  })

  it('gives back any graph that was written out as stubs over several documents', async () => {
    const nodes = fc.array(fc.record({ document: fc.nat(3), edges: fc.array(fc.nat(), { maxLength: 4 }) }), {
      minLength: 1,
      maxLength: 12,
    })
    let documents = []
    const api = await serve(({ path }) => describedBy(JSON_REF, documents[Number(path.slice(1))]))
    const client = createClient({ baseUrl: api.origin })

    const roundTrips = fc.asyncProperty(nodes, async (graph) => {
      const urlOf = (index) => `/${graph[index].document}#/n${index}`
      documents = [{}, {}, {}, {}]
      graph.forEach(({ document, edges }, index) => {
        documents[document][`n${index}`] = {
          index,
          edges: edges.map((edge) => ({ $ref: urlOf(edge % graph.length) })),
        }
      })
      const found = new Map([[0, (await client.go(urlOf(0)).graph()).data]])
      for (const [index, node] of found) {
        expect(node.edges.map((edge) => edge.index)).toEqual(
          graph[index].edges.map((edge) => edge % graph.length),
        )
        for (const edge of node.edges) {
          expect(found.get(edge.index) ?? edge).toBe(edge)
          found.set(edge.index, edge)
        }
      }
    })
    await fc.assert(roundTrips, { seed: 5, numRuns: 60 })
  })
})
