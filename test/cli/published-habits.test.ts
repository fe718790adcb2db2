import { resolveLinks } from 'hypernav/links'
import { SchemaRegistry } from 'hypernav/validator'
import { describe, expect, it } from 'vitest'
import { DRAFT_04, open } from '../client/harness.js'
import { cli, folderWith } from '../support/cli.js'

const DRAFT_07 = 'http://json-schema.org/draft-07/hyper-schema#'
const compile = (schema) => new SchemaRegistry().compile({ $schema: DRAFT_04, ...schema })
const hrefsOf = async (schema, value) =>
  resolveLinks(await compile(schema), value, 'https://farm.example/a/b').map(({ href }) => href)

async function findingsOf(schema, others = {}) {
  const cwd = folderWith({ 'a.json': { $schema: DRAFT_04, ...schema }, ...others })
  const { findings } = JSON.parse((await cli(['check', 'a.json', '--offline', '--json'], { cwd })).stdout)
  return findings.map(({ rule, tolerance }) => tolerance ?? rule)
}

it.each([
  ['empty-map', { properties: [] }, {}, undefined],
  ['empty-map', { properties: { a: [] }, required: ['a'] }, { a: 1 }, {}],
  ['type-name', { type: 'bool' }, true, 1],
  ['type-name', { type: ['bool', 'null'] }, null, 1],
  ['enum-object', { enum: { 0: 'a', 2: 'b' } }, 'b', '2'],
  ['pattern-anchors', { pattern: '\\A[a-z]+\\z' }, 'ada', 'Aliz!'],
  ['pattern-anchors', { pattern: '^\\\\z\\Z' }, '\\z', '\\zZ'],
  [
    'map-reference',
    {
      definitions: { a: { properties: { n: { type: 'null' } } } },
      properties: { $ref: '#/definitions/a/properties' },
    },
    { n: null },
    { n: 1 },
  ],
])('%s is forgiven and reported in %j', async (tolerance, schema, valid, invalid) => {
  const compiled = await compile(schema)
  expect(compiled.test(valid)).toBe(true)
  if (invalid !== undefined) expect(compiled.test(invalid)).toBe(false)
  expect(new Set(await findingsOf(schema))).toEqual(new Set([tolerance]))
})

describe('a colon in an href', () => {
  const schema = (href, $schema = DRAFT_04) => ({
    $schema,
    properties: { id: {} },
    links: [{ rel: 'x', href }],
  })

  it.each([
    ['/hens/:id', '/hens/7'],
    ['/hens/:id.json?at=/:id', '/hens/7.json?at=/:id'],
    ['https://farm.example:443/hens:id/:1', '/hens:id/:1'],
  ])('of %s leads to %s', async (href, path) => {
    expect(await hrefsOf(schema(href), { id: 7 })).toEqual([`https://farm.example${path}`])
  })

  it('is reported, and is text after draft-04', async () => {
    expect(await findingsOf(schema('/:id'))).toEqual(['colon-variable'])
    expect(await hrefsOf(schema('/:id', DRAFT_07), { id: 7 })).toEqual(['https://farm.example/:id'])
  })
})

describe('what prmd writes', () => {
  const api = (root) => ({
    $schema: DRAFT_04,
    definitions: { hen: { links: [{ rel: 'instances', href: '/hens' }] } },
    properties: { hen: { $ref: '#/definitions/hen' } },
    links: [
      { rel: 'self', href: root },
      { rel: 'home', href: '' },
    ],
  })

  it('has its root in the self link, to which an empty href leads', async () => {
    const { server, client } = await open(() => ({ json: {} }))
    const schema = api(server.url('/v1'))
    await client.fromSchema(schema).follow('home').get()
    expect(server.log()).toEqual(['GET /v1'])
    expect(await hrefsOf(schema, { hen: {} })).toContain(server.url('/v1/hens'))
    expect(await findingsOf(schema)).toEqual(['api-root', 'empty-href'])
  })

  it('is told from a schema whose self link is constant', async () => {
    const links = [
      { rel: 'self', href: 'https://farm.example/v1' },
      { rel: 'hens', href: '/hens' },
    ]
    expect(await hrefsOf({ links }, {})).toContain('https://farm.example/hens')
  })

  it('has source files that refer to each other by their ids', async () => {
    const part = (name, other) => ({
      $schema: DRAFT_04,
      id: `schemata/${name}`,
      definitions: { id: { type: 'string' } },
      properties: Object.fromEntries(
        [name, other].map((each) => [each, { $ref: `/schemata/${each}#/definitions/id` }]),
      ),
    })
    expect(new Set(await findingsOf(part('a', 'b'), { 'b.json': part('b', 'a') }))).toEqual(
      new Set(['reference-base']),
    )
  })
})

it.each([
  [{ href: '/coops/{id}/hens/{id}' }, {}, ['repeated-variable']],
  [{ href: '/{id:2}/{id}{?id}' }, {}, []],
  [{ anchor: '/{di}' }, {}, ['undeclared-variable']],
  [{}, { base: '/{tenant}/' }, ['undeclared-variable']],
  [{ hrefSchema: { properties: { tenant: {} } } }, { base: '/{tenant}/{id}/' }, []],
  ...['slef', 'colection', 'nex', 'describeby'].map((rel) => [{ rel }, {}, ['misspelt-rel']]),
  ...['list', 'items', 'app', 'describedBy'].map((rel) => [{ rel }, {}, []]),
])('check says of the link %j in %j: %j', async (link, rest, expected) => {
  const links = [{ rel: 'x', href: '/x', ...link }]
  expect(await findingsOf({ $schema: DRAFT_07, properties: { id: {} }, links, ...rest })).toEqual(expected)
})
