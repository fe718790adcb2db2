import { describe, expect, it } from 'vitest'
import { cli, folderWith } from '../support/cli.js'

const draft = (number) => ({ $schema: `http://json-schema.org/draft-0${number}/hyper-schema#` })
const [D2, D3, D4, D7] = [2, 3, 4, 7].map(draft)
const LATEST = { $schema: 'https://json-schema.org/draft/2020-12/hyper-schema' }
const link = (href, more) => ({ links: [{ rel: 'a', href, ...more }] })
const withId = { properties: { id: {} } }
const closed = { ...withId, additionalProperties: false }
const OTHER = { ...D7, definitions: { a: {} }, properties: { b: { $id: '#b' } } }

const run = (files, ...args) => cli(['check', 'a.json', '--offline', ...args], { cwd: folderWith(files) })

async function findingsIn(schema, others = { 'other.json': OTHER }) {
  const { code, stdout, stderr } = await run({ 'a.json': schema, ...others }, '--json')
  expect(stderr).toBe('')
  const { findings } = JSON.parse(stdout)
  return { code, found: findings.map(({ rule, tolerance, pointer }) => `${tolerance ?? rule} ${pointer}`) }
}

describe('hypernav check', () => {
  it.each([
    [
      { ...D7, items: { anyOf: [{ minLength: -1 }, { title: 1 }] } },
      'meta-schema /items/anyOf/0/minLength',
      'meta-schema /items/anyOf/1/title',
    ],
    [{ ...LATEST, $defs: { a: { type: ['string', 'text'] } } }, 'meta-schema /$defs/a/type/1'],
    [{ ...D7, ...link('/', { targetSchema: { type: 'text' } }) }, 'meta-schema /links/0/targetSchema/type'],
    [{ ...D7, definitions: { a: { pattern: '(' } } }, 'invalid-schema /definitions/a/pattern'],
    [{ items: { type: 'text' } }, 'missing-dialect ', 'meta-schema /items/type'],
    [{ ...D7, allOf: [{ $ref: '#' }] }, 'invalid-schema ', 'invalid-schema /allOf/0'],
    [{ ...D7, $requires: ['urn:magic'] }, 'invalid-schema /$requires/0'],
    [
      {
        ...D7,
        definitions: { a: { $ref: '#/x' } },
        not: { $ref: 'gone.json' },
        ...link('/', { hrefSchema: { $ref: '#y' } }),
      },
      'unresolved-reference /definitions/a/$ref',
      'unresolved-reference /not/$ref',
      'unresolved-reference /links/0/hrefSchema/$ref',
    ],
    [
      { ...D7, not: { $ref: '#/x-all/a' }, 'x-all': { a: { not: { $ref: '#/b' } } } },
      'unresolved-reference /x-all/a/not/$ref',
    ],
    [
      { ...D7, $merge: { source: {}, with: { not: { $ref: '#/b' } } } },
      'unresolved-reference /$merge/with/not/$ref',
    ],
    [{ ...D4, ...link('/{(%23%2Fdefinitions%2Fid)}') }, 'unresolved-reference /links/0/href'],
    [
      { ...D7, links: [{ rel: 'a' }, { rel: 'a', href: '/{id' }, 7] },
      'malformed-link /links/0/href',
      'malformed-link /links/1/href',
      'malformed-link /links/2',
    ],
    [{ ...D7, ...closed, ...link('/{name}') }, 'unfillable-variable /links/0/href'],
    [
      { ...LATEST, ...withId, unevaluatedProperties: false, ...link('/{name}') },
      'unfillable-variable /links/0/href',
    ],
    [
      { ...D7, ...closed, properties: { name: false }, ...link('/{name}') },
      'unfillable-variable /links/0/href',
    ],
    [{ ...D7, type: 'string', ...link('/{name}') }, 'unfillable-variable /links/0/href'],
  ])('finds the errors in %j', async (schema, ...found) => {
    expect(await findingsIn(schema)).toEqual({ code: 1, found })
  })

  it.each([
    [{ ...D7, ...withId, ...link('/{name}') }, 'undeclared-variable /links/0/href'],
    [{ ...D4, ...closed, ...link('/{name}') }, 'undeclared-variable /links/0/href'],
    [
      { ...D7, ...withId, ...link('/{id}', { templateRequired: ['di'] }) },
      'undeclared-variable /links/0/templateRequired',
    ],
    [
      { ...D4, readonly: true, requried: [], item: { type: 'string' } },
      'misspelt-keyword /readonly',
      'misspelt-keyword /requried',
      'misspelt-keyword /item',
    ],
    [{ ...D7, minLength: 1, minlength: 2 }, 'misspelt-keyword /minlength'],
    [{ ...D7, ...link('/', { targetShema: {} }) }, 'misspelt-keyword /links/0/targetShema'],
    [
      { ...D7, author: { type: 'string' }, ...link('/', { required: ['a'] }) },
      'misplaced-keyword /author',
      'misplaced-keyword /links/0/required',
    ],
    [{ ...D4, const: 1 }, 'other-draft-keyword /const'],
    [{ ...D7, ...link('/', { schema: {} }) }, 'other-draft-keyword /links/0/schema'],
    [
      { ...D7, items: { $ref: '#', maxItems: 1, title: '' } },
      'ignored-beside-ref /items/maxItems',
      'annotation-beside-ref /items/title',
    ],
    [{ ...D7, items: { $ref: 'other.json#/properties/b' } }, 'private-reference /items/$ref'],
    [`{"$schema":"${D7.$schema}","not":{"title":""},"not":{"title":""}}`, 'duplicate-key /not'],
    [{}, 'missing-dialect '],
    [{ $schema: 'meta.json' }, 'unknown-dialect /$schema'],
    [{ $schema: 'http://json-schema.org/draft-04/json-schema#' }, 'unknown-dialect /$schema'],
    [{ schema: D3.$schema }, 'dialect-keyword /schema'],
    [{ ...D7, items: D4 }, 'nested-dialect /items/$schema'],
    [{ $schema: 'http://json-schema.org/draft-07/schema#', ...link('/') }, 'plain-dialect /$schema'],
    [{ id: 'a.json', exclusiveMinimum: 3 }, 'missing-dialect ', 'mixed-drafts /exclusiveMinimum'],
    [
      { $schema: 'http://interagent.github.io/interagent-hyper-schema', strictProperties: true },
      'interagent /$schema',
      'strict-properties /strictProperties',
    ],
    [{ ...D4, links: [{ href: '/' }] }, 'missing-rel /links/0'],
    [{ ...D3, links: [{ link: 'a', href: '/' }] }, 'rel-name /links/0/link'],
    [{ ...D4, ...withId, ...link('/{(%23%2Fproperties%2Fid)}') }, 'pointer-variable /links/0/href'],
    [{ ...D4, properties: { a: { required: true } } }, 'required-form /properties/a/required'],
    [{ ...D2, type: ['object', 'null'], items: '#' }, 'string-reference /items'],
    [{ ...D7, pattern: '\\:' }, 'pattern-flags /pattern'],
    [{ ...D7, ...withId, items: { $ref: '#properties/id' } }, 'reference-fragment /items/$ref'],
    [
      { ...D4, ...withId, items: { id: 'x', not: { $ref: '#/properties/id' } } },
      'reference-base /items/not/$ref',
    ],
  ])('warns about %j', async (schema, ...found) => {
    expect(await findingsIn(schema)).toEqual({ code: 0, found })
  })

  it.each([
    [true],
    [
      {
        ...D7,
        note: '',
        context: '',
        example: { $ref: 'x', tpye: 1 },
        'x-type': '',
        properties: { tpye: {}, $ref: {} },
      },
    ],
    [
      {
        ...D7,
        items: [{ $ref: 'other.json' }, { $ref: 'other.json#/definitions/a' }, { $ref: 'other.json#b' }],
      },
    ],
    [{ ...D7, $id: 'urn:a', $ref: '#/definitions/a', definitions: { a: {} } }],
    [{ ...D7, description: 'A shelf', descriptions: { de: 'Ein Regal' } }],
    [{ ...D3, properties: { a: { $ref: '#', required: true } } }],
    [{ ...LATEST, items: { $ref: '#', maxItems: 1 } }],
    [{ ...D7, ...closed, ...link('/{id}{?q}', { hrefSchema: { properties: { q: {} } } }) }],
    [{ ...D7, ...withId, anyOf: [link('/{id}')] }],
    [{ ...D7, type: 'string', ...link('/{me}', { templatePointers: { me: '0' } }) }],
    [{ ...D4, type: 'string', ...link('/{$}') }],
    [{ ...D7, $merge: { source: { $ref: 'other.json' }, with: { properties: { b: null } } } }],
    [{ ...D7, definitions: { old: { ...D4, id: 'urn:old', minimum: 1, exclusiveMinimum: true } } }],
  ])('has nothing to say about %j', async (schema) => {
    expect(await findingsIn(schema)).toEqual({ code: 0, found: [] })
  })

  it('holds a schema to its custom meta-schema', async () => {
    const meta = { ...D7, properties: { properties: { additionalProperties: { required: ['title'] } } } }
    const { found } = await findingsIn({ $schema: 'meta.json', ...withId }, { 'meta.json': meta })
    expect(found).toEqual(['meta-schema /properties/id'])
  })

  it('prints warnings in groups, then errors, with file, line, column and pointer', async () => {
    const { stdout } = await run({
      'a.json': { ...D7, items: { $ref: 'b.json#/definitions/tags' } },
      'b.json': { ...D7, definitions: { tag: {} }, links: Array(5).fill({ href: '/', title: 'T' }) },
    })
    expect(stdout).toBe(`warning: the link has no "rel", so only its title finds it [missing-rel]
  b.json:7:5  /links/0
  b.json:11:5  /links/1
  b.json:15:5  /links/2
  and 2 more places

error: the reference "b.json#/definitions/tags" leads nowhere. b.json has nothing at "#/definitions/tags"; did you mean "tag"? [unresolved-reference]
  a.json:4:5  /items/$ref

1 error and 5 warnings in 2 schema documents. Add --all to list every warning.
`)
  })

  it('lists every place with --all', async () => {
    const { stdout } = await run({ 'a.json': { ...D7, links: Array(9).fill({ href: '/' }) } }, '--all')
    expect(stdout.match(/a\.json:/g)).toHaveLength(9)
  })
})

describe('hypernav check with data', () => {
  const files = {
    'a.json': { ...D7, properties: { pages: { items: { type: 'integer' } }, on: { format: 'date' } } },
    'good.json': { pagse: [], on: 'Monday' },
    'bad.json': '{"x\\"[":{},\r\n "pages": [1,\r\n  "2"]}',
    'cut.json': '{',
  }

  it('gives each file a verdict, and each fault its place', async () => {
    const { code, stdout } = await run(files, 'cut.json', 'good.json', 'bad.json', '--json')
    const { data, findings } = JSON.parse(stdout)
    expect(code).toBe(1)
    expect(data.map(({ valid }) => valid)).toEqual([false, true, false])
    expect(findings).toMatchObject([
      { file: 'cut.json', message: expect.stringContaining('cut off') },
      {
        file: 'bad.json',
        pointer: '/pages/1',
        line: 3,
        column: 3,
        schemaLocation: 'a.json#/properties/pages/items/type',
      },
    ])
  })

  it('warns of undeclared properties with --strict, and asserts formats with --formats', async () => {
    expect((await run(files, 'good.json')).stdout).toMatch(/^No problems/)
    const strict = await run(files, 'good.json', '--strict')
    expect(strict).toMatchObject({ code: 0, stdout: expect.stringContaining('good.json:2:3  /pagse') })
    expect((await run(files, 'good.json', '--formats')).code).toBe(1)
  })

  it('does not blame a stub for what it leaves out, as get() does not', async () => {
    const links = [{ rel: 'full', href: '/people/{ref}' }]
    const schema = { ...D4, required: ['name'], properties: { friend: { $ref: '#' } }, links }
    const withFriend = (friend) => run({ 'a.json': schema, 'b.json': { name: 'a', friend } }, 'b.json')
    expect((await withFriend({ ref: 2 })).code).toBe(0)
    expect((await withFriend({})).code).toBe(1)
  })

  it('validates against the schema that the fragment picks', async () => {
    const options = { cwd: folderWith(files), stdin: '["2"]' }
    expect((await cli(['check', 'a.json', '-'], options)).code).toBe(0)
    expect((await cli(['check', 'a.json#/properties/pages', '-'], options)).code).toBe(1)
  })

  it('does not call data valid when the schema is broken', async () => {
    const { code, stdout } = await run({ ...files, 'a.json': { $ref: 'gone.json' } }, 'good.json', '--json')
    expect(code).toBe(1)
    expect(JSON.parse(stdout).data).toEqual([{ file: 'good.json', valid: null }])
  })
})
