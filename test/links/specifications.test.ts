import { LinkError, resolveLinks } from 'hypernav/links'
import { SchemaRegistry } from 'hypernav/validator'
import { describe, expect, it } from 'vitest'

const URI = 'https://api.test/v1/here'
const linksOf = async (dialect, schema, value, options) =>
  resolveLinks(await new SchemaRegistry({ dialect }).compile(schema), value, URI, options)
const linkOf = async (dialect, description, value, options) =>
  (await linksOf(dialect, { links: [{ rel: 'related', ...description }] }, value, options))[0]
const short = (href) => href?.replace('https://api.test', '')

describe('the output format', () => {
  const located = { contextUri: URI, contextPointer: '', rel: 'related', attachmentPointer: '' }

  it('has the target, and the keywords that were not used to make it', async () => {
    const description = { href: '{id}', templateRequired: ['id'], title: 'T', 'x-cost': 1 }
    const link = await linkOf('2019-09', description, { id: 7 })
    expect(link.toJSON()).toEqual({ ...located, targetUri: 'https://api.test/v1/7', title: 'T', 'x-cost': 1 })
  })

  it('has partly filled templates, innermost first, for a link that takes input', async () => {
    const hrefSchema = { required: ['q'], properties: { shop: false, lang: false, page: { minimum: 1 } } }
    const schema = {
      base: '/{shop}/',
      allOf: [{ base: '{area}/', links: [{ rel: 'related', href: 'find{?lang,q,page}', hrefSchema }] }],
    }
    const [link] = await linksOf('2019-09', schema, { shop: 'a b', area: 'x', lang: 'en', q: 'oak', page: 0 })
    expect(link.toJSON()).toEqual({
      ...located,
      hrefSchema,
      hrefInputTemplates: ['find?lang=en{&q,page}', '{area}/', '/a%20b/'],
      hrefPrepopulatedInput: { q: 'oak', area: 'x' },
    })
    expect(short(link.expand({ area: 'y', page: 2 }))).toBe('/a%20b/y/find?lang=en&q=oak&page=2')
    expect(() => link.expand({ shop: 'b' })).toThrow(LinkError)
  })

  it('takes the context from anchor, which shares the base and takes no input', async () => {
    const templatePointers = { shelf: '/shelf', parent: '2/id', child: '0' }
    const links = [{ rel: 'up', anchor: '{child}', href: '{parent}', templatePointers }]
    const schema = { base: '/shelves/{shelf}/', properties: { parts: { items: { links } } } }
    const [link] = await linksOf('2019-09', schema, { shelf: 1, id: 2, parts: [3] })
    expect(link.toJSON()).toMatchObject({
      contextUri: 'https://api.test/shelves/1/3',
      targetUri: 'https://api.test/shelves/1/2',
      attachmentPointer: '/parts/0',
    })
  })
})

describe('templates', () => {
  it.each([
    ['draft-00', '/{first name}', { 'first name': 'a' }, '/a'],
    ['draft-02', '/{-this}', 'a b', '/a%20b'],
    ['draft-03', '{$ref}', { $ref: '../x?y' }, '/x?y'],
    ['draft-03', '/{gone}', {}, undefined],
    ['draft-04', '/{(a (b)))}/{(a+b)}/{($)}/{(})}', { 'a (b)': 1, 'a+b': 2, $: 3, '}': 4 }, '/1/2/3/4'],
    ['draft-04', '/{+$*}', ['a/b', 'c'], '/a/b,c'],
    ['draft-04', '/Books({id})/$value', { id: 1 }, '/Books(1)/$value'],
    ['draft-04', '/Books({(the id)})', { 'the id': 1 }, '/Books(1)'],
    ['draft-04', '/a{?gone}', {}, undefined],
    ['draft-06', '/{0}/{a%20b}', { 0: 'x', 'a b': 'y' }, '/x/y'],
    ['draft-06', '/{gone}', {}, undefined],
    ['draft-07', '/a/{gone}', {}, '/a/'],
    ['draft-07', '{id}', { id: 'a/b' }, '/v1/a%2Fb'],
    ['draft-07', '{+id}', { id: null }, undefined],
    ['draft-07', '/{a}/{b}', { a: 2n ** 64n, b: 1e21 }, '/18446744073709551616/1000000000000000000000'],
    ['draft-07', '/{a}/other.test', { a: '' }, undefined],
    ['draft-07', '/a/{b}{c}', { b: '.', c: '.' }, undefined],
    ['draft-07', '{@id}', { '@id': 'https://api.test/x' }, '/x'],
  ])('%s: %s', async (dialect, href, value, expected) => {
    expect(short((await linkOf(dialect, { href }, value)).href)).toBe(expected)
  })

  it.each(['next', 'Prev', 'previous', 'first', 'last'])('give %s no target from null', async (rel) => {
    expect((await linkOf('draft-07', { rel, href: '{?at}' }, { at: null })).href).toBeUndefined()
  })

  it('take no value from a pointer that leads above the root', async () => {
    const description = { href: '/a{?own,above}', templatePointers: { own: '0/id', above: '1/id' } }
    expect(short((await linkOf('draft-07', description, { id: 7 })).href)).toBe('/a?own=7')
  })

  it('give no target from a cyclic value', async () => {
    const value = {}
    value.a = value
    const link = await linkOf('draft-07', { href: '{?a}' }, value)
    expect(link.href).toBeUndefined()
    expect(() => link.expand()).toThrow(LinkError)
  })

  it('read the instance only when a target is asked for', async () => {
    const reads = []
    const value = Object.defineProperty({}, 'id', { enumerable: true, get: () => reads.push('id') })
    const link = await linkOf('draft-07', { href: '/{id}' }, value)
    expect([link.rel, reads]).toEqual(['related', []])
    expect(short(link.href)).toBe('/1')
  })
})

describe('input', () => {
  const schema = { properties: { page: { type: ['integer', 'object'] }, id: { type: 'string' } } }

  it.each([
    [{ href: '/a', schema }, {}, { page: { offset: 30 } }, '/a?page%5Boffset%5D=30'],
    [{ href: '/a?b=1#c', hrefSchema: schema }, {}, { page: 2 }, '/a?b=1&page=2#c'],
    [{ href: '/a?', schema }, {}, { page: 2 }, '/a?page=2'],
    [{ href: '/a?b=1&', schema }, {}, { page: 2 }, '/a?b=1&page=2'],
    [{ href: '/a', properties: schema.properties }, {}, { page: 2 }, '/a?page=2'],
    [{ href: '/a{?page}', schema }, { page: 1 }, { page: 2 }, '/a?page=2'],
    [{ href: '/a/{id}', schema }, { id: 7 }, { page: 2 }, '/a/7?page=2'],
    [{ href: '/a{?gone}' }, {}, {}, '/a'],
    [{ href: '/a{?since}' }, {}, { since: new Date(0) }, '/a?since=1970-01-01T00%3A00%3A00.000Z'],
  ])('of %j in draft-04', async (description, value, input, expected) => {
    expect(short((await linkOf('draft-04', description, value)).expand(input))).toBe(expected)
  })

  it.each([
    ['draft-04', { href: '/{id}' }, { id: 2 }, 'already gives id'],
    ['draft-04', { href: '/{name}' }, {}, 'needs a value for "name"'],
    ['draft-04', { href: '/a', schema }, { page: 'x' }, '/page: must be'],
    ['draft-04', { href: '/a', schema, method: 'post' }, { page: 1 }, 'does not accept the input "page"'],
    ['draft-06', { href: '/{id}', hrefSchema: false }, { id: 2 }, 'takes no input'],
    ['draft-07', { href: '/{id}', hrefSchema: {} }, { di: 2 }, 'It takes: id'],
    ['draft-07', { href: '/{a}', hrefSchema: {}, templateRequired: ['a'] }, {}, 'needs a value for "a"'],
  ])('is refused in %s by %j', async (dialect, description, input, message) => {
    const link = await linkOf(dialect, description, { id: 1 })
    expect(() => link.expand(input)).toThrow(message)
  })

  it('waits for load() when its schema is in another document', async () => {
    const registry = new SchemaRegistry({ load: () => schema })
    const links = [{ href: '{?page}', hrefSchema: { $ref: 'https://s.test/query' } }]
    const [link] = resolveLinks(await registry.compile({ links }), {}, URI)
    expect(() => link.expand({ page: 1 })).toThrow('link.load()')
    await link.load()
    expect(link.expand({ page: 1 })).toBe(`${URI}?page=1`)
  })
})

describe('which links apply', () => {
  const having = (rel, rest) => ({ ...rest, links: [{ rel, href: '/' }] })
  const rels = async (schema, value) => (await linksOf('2020-12', schema, value)).map((link) => link.rel)

  it('none from under not or propertyNames, or from what contains passes over', async () => {
    const schema = {
      not: { not: having('a') },
      propertyNames: having('b'),
      contains: having('c', { const: 1 }),
    }
    expect([await rels(schema, { a: 1 }), await rels(schema, [0, 1])]).toEqual([[], ['c']])
  })

  it('none from a oneOf that two branches match', async () => {
    expect(await rels({ oneOf: [having('a'), having('b')] }, 1)).toEqual([])
  })

  it('one from a schema that is reached twice', async () => {
    const twice = { allOf: [{ $ref: '#/$defs/a' }, { $ref: '#/$defs/a' }], $defs: { a: having('a') } }
    expect(await rels(twice, 1)).toEqual(['a'])
  })

  it('none whose anchorPointer leads above the root', async () => {
    const links = ['1', '2'].map((anchorPointer) => ({
      rel: `up-${anchorPointer}`,
      href: '/',
      anchorPointer,
    }))
    expect(await rels({ items: { links } }, [0])).toEqual(['up-1'])
  })

  it('in document order', async () => {
    const schema = having('root', {
      allOf: [{ properties: { z: having('z') } }],
      properties: { a: having('a') },
    })
    expect(await rels(schema, { z: 1, a: 1 })).toEqual(['root', 'z', 'a'])
  })

  it('those without rel, but not the malformed', async () => {
    const links = [null, { rel: 'a' }, { rel: 'b', href: '/{' }, { title: 'Kept', href: '/' }]
    expect((await linksOf('draft-04', { links }, {})).map((link) => link.title)).toEqual(['Kept'])
  })
})

it.each(['/a', 'a'])('appends %s to apiRoot, with or without its slash', async (href) => {
  for (const apiRoot of ['https://api.test/v2', 'https://api.test/v2/']) {
    expect(short((await linkOf('draft-07', { href }, {}, { apiRoot })).href)).toBe('/v2/a')
  }
})

it.each([
  ['self links', 'draft-04', {}],
  ['bases', '2019-09', { base: '/v1/' }],
])('resolves a link through 8,000 %s', async (_, dialect, rest) => {
  const value = Array.from({ length: 8000 }).reduce((p) => ({ p }), {})
  const schema = { ...rest, links: [{ rel: 'self', href: 'a' }], properties: { p: { $ref: '#' } } }
  expect(short((await linksOf(dialect, schema, value)).at(-1).href)).toBe('/v1/a')
})
