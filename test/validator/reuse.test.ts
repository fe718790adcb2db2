import { resolveLinks } from 'hypernav/links'
import { LimitError, SchemaRegistry } from 'hypernav/validator'
import { describe, expect, it } from 'vitest'

const TREE = 'https://other.test/tree'
const tree = {
  $schema: 'http://json-schema.org/draft-07/hyper-schema#',
  $id: TREE,
  title: 'Tree',
  properties: { name: { $ref: '#/definitions/name' }, children: { items: { $ref: '#' } } },
  additionalProperties: false,
  links: [{ rel: 'self', href: '/trees/{name}' }],
  definitions: { name: { type: 'string', title: 'Name', default: 'oak' } },
}
const compile = (schema, options) => new SchemaRegistry(options).add(tree).compile(schema)
const merge = (source, changes) => ({ $merge: { source: { $ref: source }, with: changes } })
const patch = (source, ...operations) => ({ $patch: { source: { $ref: source }, with: operations } })
const nested = (leaf) => ({ children: [{ children: [leaf] }] })
const faultsOf = (schema, value) => schema.validate(value).errors.map((each) => each.schemaLocation)

describe('$merge', () => {
  it.each(['draft-04', 'draft-06', 'draft-07', '2019-09', '2020-12'])('works in %s', async (dialect) => {
    const schema = await compile({ items: merge(TREE, { properties: { age: { minimum: 0 } } }) }, { dialect })
    expect([1, -1].map((age) => schema.test([nested({ age })]))).toEqual([true, false])
  })

  it('reads each reference, and reports each error, where it was written', async () => {
    const schema = await compile({
      $id: 'https://mine.test/s',
      ...merge(TREE, { properties: { age: { $ref: '#/definitions/name' } } }),
      definitions: { name: { type: 'integer' } },
    })
    expect(faultsOf(schema, nested({ name: 1, age: 'old' }))).toEqual([
      `${TREE}#/definitions/name/type`,
      'https://mine.test/s#/definitions/name/type',
    ])
  })

  it('leaves its source as it was, for other references in the same schema', async () => {
    const before = structuredClone(tree)
    const properties = { open: merge(TREE, { additionalProperties: null }), closed: { $ref: TREE } }
    const schema = await compile({ properties })
    expect(schema.test({ open: nested({ age: 1 }) })).toBe(true)
    expect(schema.test({ closed: nested({ age: 1 }) })).toBe(false)
    expect(tree).toEqual(before)
  })

  it('extends an extension at every depth', async () => {
    const schema = await compile({
      ...merge('#/$defs/aged', [{ $ref: '#/$defs/change' }, { required: ['age'] }]),
      $defs: { aged: merge(TREE, { properties: { age: {} } }), change: { properties: { height: {} } } },
    })
    expect(schema.test({ age: 1, children: [{ age: 2, height: 3 }] })).toBe(true)
    expect(schema.test({ age: 1, children: [{ height: 3 }] })).toBe(false)
  })

  it('keeps the links of its source at every depth, unless it replaces them', async () => {
    const hrefs = async (changes) =>
      resolveLinks(await compile(merge(TREE, changes)), { name: 'a', children: [{ name: 'b' }] }, TREE).map(
        (link) => new URL(link.href).pathname,
      )
    expect(await hrefs({ title: 'Mine' })).toEqual(['/trees/a', '/trees/b'])
    expect(await hrefs({ links: [{ rel: 'self', href: '/{name}' }] })).toEqual(['/a', '/b'])
    expect(await hrefs({ links: null })).toEqual([])
  })

  it('stays small when a schema extends itself in many places', async () => {
    const roles = Array.from({ length: 20 }, (_, index) => `role${index}`)
    const properties = Object.fromEntries(
      roles.map((role) => [role, merge('#', { required: [`${role}Id`] })]),
    )
    const schema = await compile({ properties })
    expect(schema.test({ role1: { role1Id: 1, role2: { role2Id: 1 } } })).toBe(true)
    expect(schema.test({ role1: { role1Id: 1, role2: { role1Id: 1 } } })).toBe(false)
  })

  it('counts what is inside it when the dialect is inferred', async () => {
    const schema = await compile({ $merge: { source: { minimum: 1 }, with: { exclusiveMinimum: true } } })
    expect([1, 2].map((value) => schema.test(value))).toEqual([false, true])
  })

  it('applies a keyword that the dialect of its source lacks', async () => {
    const schema = await compile(merge(TREE, { dependentRequired: { name: ['children'] } }))
    expect([schema.test({}), schema.test({ name: 'a' })]).toEqual([true, false])
  })

  it('blames the keyword that holds a false schema', async () => {
    const schema = await compile(merge(TREE, { properties: { name: false } }))
    expect(schema.validate({ name: 'a' }).errors).toMatchObject([{ keyword: 'properties' }])
  })

  it('refuses a patch that never ends', async () => {
    const endless = {}
    endless.not = endless
    await expect(compile(merge(TREE, endless))).rejects.toThrow(LimitError)
  })
})

describe('$patch', () => {
  it('adds to a list, and keeps the meaning of a reference that it moves', async () => {
    const schema = await compile(
      patch(
        TREE,
        { op: 'add', path: '/links/-', value: { rel: 'up', href: '/forest' } },
        { op: 'move', from: '/properties/name', path: '/properties/label' },
      ),
    )
    expect(resolveLinks(schema, {}, TREE).map((link) => link.rel)).toEqual(['self', 'up'])
    expect(faultsOf(schema, nested({ label: 1 }))).toEqual([`${TREE}#/definitions/name/type`])
  })

  it('reads a reference that it writes as a bare string in its own document', async () => {
    const schema = await compile({
      ...patch(TREE, { op: 'replace', path: '/properties/name/$ref', value: '#/$defs/code' }),
      $defs: { code: { type: 'integer' } },
    })
    expect([schema.test({ name: 1 }), schema.test({ name: 'a' })]).toEqual([true, false])
    const shadowed = await compile({
      ...patch(TREE, { op: 'add', path: '/properties/children/items/$ref', value: '#/definitions/name' }),
      definitions: { name: { type: 'integer' } },
    })
    expect(shadowed.test({ children: [1] })).toBe(true)
  })
})

it('$use overrides annotations at the point of use only', async () => {
  const name = { $ref: `${TREE}#/definitions/name` }
  const schema = await compile({
    properties: { nick: { $use: { source: name, with: { title: 'Nick', default: 'x', 'x-ui': 1 } } }, name },
  })
  const values = (keyword) => schema.annotations({ nick: 'a', name: 'b' }, keyword).map(({ value }) => value)
  expect(['title', 'default', 'x-ui'].map(values)).toEqual([['Nick', 'Name'], ['x', 'oak'], [1]])
  expect(schema.test({ nick: 1 })).toBe(false)
})

describe('an extended meta-schema', () => {
  const unit = { properties: { unit: { type: 'string' } } }
  const extend = (draft, anchor) => {
    const published = `https://json-schema.org/draft/${draft}/schema`
    return { $schema: published, $id: 'https://mine.test/meta', ...anchor, $ref: published, ...unit }
  }
  it.each([
    ['$merge of draft-04', merge('http://json-schema.org/draft-04/schema#', unit)],
    ['$merge of draft-07', merge('http://json-schema.org/draft-07/schema#', unit)],
    ['$merge of a hyper-schema', merge('http://json-schema.org/draft-07/hyper-schema#', unit)],
    ['$merge of 2019-09', merge('https://json-schema.org/draft/2019-09/schema', unit)],
    ['$merge of 2020-12', merge('https://json-schema.org/draft/2020-12/schema', unit)],
    ['$recursiveAnchor', extend('2019-09', { $recursiveAnchor: true })],
    ['$dynamicAnchor', extend('2020-12', { $dynamicAnchor: 'meta' })],
  ])('checks its keyword at every depth: %s', async (_, document) => {
    const meta = await compile(document)
    const deep = (leaf) => ({ properties: { a: { items: { anyOf: [{ not: leaf }] } } } })
    const verdicts = [{ unit: 'm' }, { unit: 1 }, { type: 1 }].map((leaf) => meta.test(deep(leaf)))
    expect(verdicts).toEqual([true, false, false])
  })
})

it('$requires knows the re-use keywords and custom ones by name, and fetches nothing', async () => {
  const loaded = []
  const options = { keywords: { even: {} }, load: (uri) => void loaded.push(uri) }
  const known = ['$use', 'http://json-schema.org/extensions.$merge', 'extensions.even']
  expect((await compile({ $requires: known }, options)).test(1)).toBe(true)
  await expect(compile({ $requires: ['https://x.test/odd'] }, options)).rejects.toThrow('https://x.test/odd')
  expect(loaded).toEqual([])
})

it('$vocabularies holds for subschemas until it is restated', async () => {
  const links = (rel) => [{ rel, href: '/' }]
  const schema = await compile({
    $vocabularies: ['http://json-schema.org/draft-04/schema#', 'https://unknown.test/'],
    links: links('off'),
    items: {
      minimum: 1,
      exclusiveMinimum: true,
      links: links('off'),
      items: {
        $vocabularies: ['http://json-schema.org/draft-07/hyper-schema#'],
        const: 1,
        links: links('on'),
      },
    },
  })
  expect(resolveLinks(schema, [[1]], TREE).map((link) => link.rel)).toEqual(['on'])
  expect([[[1]], [[2]], [1]].map((value) => schema.test(value))).toEqual([true, false, false])
})

describe('ids and anchors in operands', () => {
  const uses = { properties: { a: { $ref: '#count' }, b: { $ref: 'https://other.test/word' } } }
  const named = {
    $defs: {
      count: { $anchor: 'count', type: 'integer' },
      word: { $id: 'https://other.test/word', type: 'string' },
    },
  }

  it.each([
    ['the source of a $merge', { $merge: { source: named, with: uses } }],
    ['a merge patch', { $merge: { source: uses, with: named } }],
    ['a list of merge patches', { $merge: { source: {}, with: [uses, named] } }],
    ['the source of a $patch', { ...uses, $patch: { source: named, with: [] } }],
  ])('are found in %s', async (_, document) => {
    const schema = await compile(document, { dialect: '2020-12' })
    expect([{ a: 1, b: 'x' }, { a: 'x' }, { b: 1 }].map((value) => schema.test(value))).toEqual([
      true,
      false,
      false,
    ])
  })

  it('make a reference to an inline source mean the result', async () => {
    const source = { $id: 'https://other.test/list', properties: { next: { $ref: '#' } } }
    const schema = await compile({ properties: { list: { $merge: { source, with: { required: ['v'] } } } } })
    expect([{ v: 1 }, {}].map((next) => schema.test({ list: { v: 1, next } }))).toEqual([true, false])
  })
})

it('refuses a $patch that doubles its source before compiling any of it', async () => {
  const doubling = Array(40).fill({ op: 'copy', from: '', path: '/allOf/-' })
  // Compiling would meet this fault first.
  const source = { allOf: [], minimum: 'broken' }
  await expect(compile({ $patch: { source, with: doubling } })).rejects.toMatchObject({
    option: 'limits.maxSteps',
  })
})
