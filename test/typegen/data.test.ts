import fc from 'fast-check'
import { SchemaRegistry } from 'hypernav/validator'
import { describe, expect, it } from 'vitest'
import { assignments, compile, literal, rootName, typesOf } from './harness.js'

const draft = (number) => `http://json-schema.org/draft-${number}/hyper-schema#`
const [string, integer] = [{ type: 'string' }, { type: 'integer' }]
const object = (properties, more) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  ...more,
})
const closed = (properties) => object(properties, { additionalProperties: false })
const ref = (name) => ({ $ref: `#/definitions/${name}` })
const tree = object({ children: { type: 'array', items: ref('tree') } })
const TEXTS = [
  '*/ export const x = 1 /*',
  `'"\`\${x}\\`,
  'a\nb\u2028c',
  'class',
  '',
  '@internal',
  '\ud800',
  '1e3',
]

/** By name: a schema, values that are valid, and invalid values that the type must refuse. */
const CASES = {
  unions: [{ type: ['string', 'null'] }, ['a', null], [1]],
  alternatives: [
    { oneOf: [closed({ kind: { const: 'a' }, a: string }), closed({ kind: { const: 'b' }, b: integer })] },
    [{ kind: 'b', b: 1 }],
    [{ kind: 'a', b: 1 }, { kind: 'c' }],
  ],
  allOf: [{ allOf: [object({ a: string }), object({ b: integer })] }, [{ a: '', b: 1, c: 2 }], [{ a: '' }]],
  untypedBase: [
    { type: 'object', allOf: [ref('base')], definitions: { base: { properties: { a: string } } } },
    [{ a: '' }, {}],
    ['a', [], { a: 1 }],
  ],
  noType: [{ properties: { a: string }, required: ['a'] }, [{ a: '' }, 5, null, []], [{}]],
  enums: [
    { enum: ['a', -1, null, [1], { b: {} }] },
    ['a', -1, null, [1], { b: {} }],
    ['b', [], { b: { c: 1 } }],
  ],
  enumUnderType: [{ type: 'string', enum: ['a', 1] }, ['a'], [1]],
  tuples: [
    { type: 'array', prefixItems: [string, integer], items: false, minItems: 1 },
    [['a'], ['a', 1]],
    [[], [1], ['a', 1, 2]],
  ],
  olderTuples: [
    { $schema: draft('04'), type: 'array', items: [string], additionalItems: integer },
    [[], ['a', 1, 2]],
    [['a', 'b']],
  ],
  maps: [
    { type: 'object', properties: { a: string }, additionalProperties: integer },
    [{ b: 1 }, { a: '', b: 1 }],
    [{ b: true }, { a: 1 }],
  ],
  patterns: [
    { type: 'object', patternProperties: { '^x': string }, additionalProperties: false },
    [{ x: '' }],
    [{ x: 1 }],
  ],
  unevaluated: [object({ a: string }, { unevaluatedProperties: false }), [{ a: '' }], [{ a: '', b: 1 }]],
  recursion: [
    { ...ref('tree'), definitions: { tree } },
    [{ children: [{ children: [] }] }],
    [{ children: [{}] }],
  ],
  recursiveUnion: [{ anyOf: [string, { type: 'array', items: { $ref: '#' } }] }, [[['a'], 'b']], [[[1]]]],
  recursiveTuple: [
    { type: 'array', prefixItems: [{ type: 'array', items: { $ref: '#' } }], items: false },
    [[], [[[[]]]]],
    [[[1]]],
  ],
  narrowedRecursion: [
    {
      type: ['object', 'integer'],
      allOf: [ref('map')],
      definitions: { map: { additionalProperties: { $ref: '#' } } },
    },
    [{ a: { b: 1 } }],
    [{ a: { b: 'c' } }, []],
  ],
  booleanRequired: [
    { $schema: draft('03'), type: 'object', properties: { a: { ...string, required: true }, b: string } },
    [{ a: '' }],
    [{ b: '' }],
  ],
  requiredByDefault: [
    { $schema: draft('02'), type: 'object', properties: { a: string, b: { ...string, optional: true } } },
    [{ a: '' }],
    [{ b: '' }],
  ],
  typesWithSchemas: [
    { $schema: draft('03'), type: ['null', { type: 'array', items: string }] },
    [null, ['a']],
    [[1], 1],
  ],
  extends: [
    { $schema: draft('03'), extends: { type: 'object', properties: { a: { ...string, required: true } } } },
    [{ a: '' }],
    [{}],
  ],
  merge: [
    {
      $merge: { source: ref('tree'), with: { properties: { name: string }, required: ['name', 'children'] } },
      definitions: { tree },
    },
    [{ name: '', children: [{ name: '', children: [] }] }],
    [{ name: '', children: [{ children: [] }] }],
  ],
  patch: [
    {
      $patch: {
        source: object({ a: string }),
        with: [{ op: 'replace', path: '/properties/a/type', value: 'null' }],
      },
    },
    [{ a: null }],
    [{ a: '' }],
  ],
  use: [{ $use: { source: string, with: { title: 'Label' } } }, ['a'], [1]],
  hiddenByRef: [
    { $schema: draft('07'), ...ref('a'), type: 'null', definitions: { a: string } },
    ['a'],
    [null],
  ],
  conditions: [
    JSON.parse('{"if":{"type":"string"},"then":{"enum":["a"]},"else":{"type":"null"}}'),
    ['a', null],
    ['b', 1],
  ],
  negation: [{ type: 'string', not: { const: 'a' } }, ['b'], [1]],
  inheritedNames: [
    { type: 'object', properties: { constructor: string, toString: integer } },
    [{}],
    [{ toString: '' }],
  ],
  manyChoices: [
    {
      type: 'object',
      allOf: Array.from({ length: 20 }, (_, index) => ({
        anyOf: [{ required: [`a${index}`] }, { required: ['b'] }],
      })),
    },
    [{ b: 1 }],
    [{}],
  ],
  text: [
    object(
      Object.fromEntries(TEXTS.map((text) => [text, { title: text, description: text, enum: [text, {}] }])),
    ),
    [Object.fromEntries(TEXTS.map((text) => [text, text]))],
    [{ ...Object.fromEntries(TEXTS.map((text) => [text, text])), class: 'other' }],
  ],
  titles: [
    object(
      Object.fromEntries(
        ['A', 'a', 'A resource', 'Joined A', 'Partial', 'Array', 'string', '1', '书', '²', 'ß'].map(
          (title, index) => [`p${index}`, { title, type: 'array', items: { const: index } }],
        ),
      ),
      { required: [] },
    ),
    [{ p0: [0], p1: [1], p2: [2], p5: [5] }],
    [{ p1: [0] }],
  ],
}

const key = fc.constantFrom('a', 'b', 'toString')
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(null, true, 0, 1.5, 'a', 'b'),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(key, tie('value'), { noNullPrototype: true }),
  ),
}))
const { schema } = fc.letrec((tie) => {
  const member = fc.oneof(tie('schema'), fc.constantFrom({ $ref: '#' }, { $ref: '#/$defs/shared' }))
  const list = fc.array(tie('schema'), { minLength: 1, maxLength: 2 })
  const keywords = {
    type: fc.subarray(['object', 'array', 'string', 'integer', 'number', 'null'], { minLength: 1 }),
    title: fc.constantFrom('A', 'B'),
    links: fc.constant([{ rel: 'full', href: '/{a}', targetSchema: { $ref: '#' } }]),
    enum: fc.array(value, { minLength: 3, maxLength: 6 }),
    required: fc.uniqueArray(key, { maxLength: 1 }),
    minItems: fc.nat(2),
    maxItems: fc.nat(2),
    properties: fc.dictionary(key, member),
    patternProperties: fc.record({ '^a': member }),
    prefixItems: list,
    allOf: list,
    anyOf: list,
    oneOf: list,
    ...Object.fromEntries(['not', 'if', 'then', 'else'].map((name) => [name, tie('schema')])),
    ...Object.fromEntries(
      ['items', 'contains', 'additionalProperties', 'unevaluatedProperties', 'unevaluatedItems'].map(
        (name) => [name, member],
      ),
    ),
  }
  const some = fc
    .subarray(Object.keys(keywords), { minLength: 1, maxLength: 4 })
    .chain((names) => fc.record(Object.fromEntries(names.map((name) => [name, keywords[name]]))))
  const leaf = fc.constantFrom(true, true, false, string, { type: 'object' }, { type: ['number', 'null'] })
  return { schema: fc.oneof({ maxDepth: 2 }, leaf, { arbitrary: some, weight: 4 }) }
})

describe('the type of data', () => {
  it('takes the valid values of each kind of schema, and refuses those that TypeScript can', async () => {
    const files = {}
    for (const [name, [document, valid, invalid]] of Object.entries(CASES)) {
      const compiled = await new SchemaRegistry().compile(document)
      expect(
        [...valid, ...invalid].filter((each) => compiled.test(each)),
        name,
      ).toEqual(valid)
      const types = await typesOf(document)
      files[`${name}.ts`] = assignments(types, rootName(types), valid, invalid)
    }
    expect(compile(files)).toEqual([])
  })

  it('takes every valid value of generated schemas', async () => {
    const values = fc.sample(value, { seed: 1, numRuns: 60 })
    // Not literals in place: the compiler checks a literal's "toString" against that of a string in the union.
    const files = { 'values.ts': `export const values = ${literal(values)} as const` }
    let count = 0
    for (const [index, [main, shared]] of fc
      .sample(fc.tuple(schema, schema), { seed: 2, numRuns: 150 })
      .entries()) {
      const document = { allOf: [main], $defs: { shared } }
      const compiled = await new SchemaRegistry().compile(document)
      const valid = values.filter((each) => compiled.test(each))
      count += valid.length
      const lines = valid.map(
        (each, at) => `export const fitting${at}: Root = values[${values.indexOf(each)}]`,
      )
      files[`schema-${index}.ts`] = [
        "import { values } from './values.js'",
        await typesOf(document),
        ...lines,
      ].join('\n')
    }
    expect(count).toBeGreaterThan(3000)
    expect(compile(files)).toEqual([])
  })

  it('has bigint only where the schema announces integers beyond 2^53', async () => {
    const types = await typesOf(
      object({ a: integer, b: { ...integer, format: 'int64' }, c: { allOf: [integer], maximum: 2n ** 63n } }),
    )
    expect(types).toContain(
      '  readonly a: number\n  readonly b: number | bigint\n  readonly c: number | bigint\n',
    )
  })

  it('has bigint for the format uint64, but not for uint32', async () => {
    const types = await typesOf(
      object({ a: { ...integer, format: 'uint64' }, b: { ...integer, format: 'uint32' } }),
    )
    expect(types).toContain('  readonly a: number | bigint\n  readonly b: number\n')
  })
})

describe('declarations', () => {
  const namesIn = (types) => [...types.matchAll(/^export \w+ (\S+)/gm)].map(([, name]) => name)
  const dataNamesIn = (types) => namesIn(types).filter((name) => !name.endsWith('Resource'))

  it('are named from the title, else from the key, for data and resource', async () => {
    const definitions = {
      a: { title: 'The API - big book', type: 'object' },
      'add-on': object(
        { id: { $ref: '#/definitions/add-on/definitions/id' } },
        { definitions: { id: string } },
      ),
    }
    expect(namesIn(await typesOf({ title: 'The API', definitions }))).toEqual(
      ['TheAPI', 'AddOn', 'AddOnId', 'BigBook'].flatMap((name) => [name, `${name}Resource`]),
    )
  })

  it('settle a clash of titles by key, in whatever order the schemas are written', async () => {
    const entries = ['novel', 'comic'].map((name) => [name, { title: 'Book', const: name }])
    const types = await typesOf({ definitions: Object.fromEntries(entries) })
    expect(types).toContain("export type Book = 'comic'\n")
    expect(types).toContain("export type Novel = 'novel'\n")
    expect(await typesOf({ definitions: Object.fromEntries(entries.toReversed()) })).toBe(types)
  })

  it("do not hide TypeScript's Partial, which the types of stubs use", async () => {
    expect(namesIn(await typesOf({ title: 'Partial', type: 'object' }))).not.toContain('Partial')
  })

  it('leave a title to the source of a re-use keyword, and do not repeat what the two share', async () => {
    const book = object({ cover: { title: 'Cover', type: 'object' } }, { title: 'Book' })
    const draftBook = { $merge: { source: ref('book'), with: { required: [] } } }
    expect(dataNamesIn(await typesOf({ definitions: { book, draftBook } }))).toEqual([
      'Root',
      'Book',
      'Cover',
      'DraftBook',
    ])
  })

  it('take the nearest title and description, also beside a $ref', async () => {
    const types = await typesOf({
      $schema: draft('04'),
      ...object({
        buyer: { ...ref('person'), title: 'Buyer', description: 'Who pays.' },
        seller: ref('person'),
      }),
      definitions: { person: { type: 'object', description: 'Anyone.', deprecated: true } },
    })
    expect(types).toContain('/**\n * Who pays.\n *\n * @deprecated\n */\nexport type Buyer = Person\n')
    expect(types).toContain('   * Anyone.\n   *\n   * @deprecated\n   */\n  readonly seller: Person\n')
  })

  it('keep a description from ending its comment, making a tag or steering a terminal', async () => {
    const types = await typesOf({ ...string, description: '*/ @ts-ignore a@b.test \u001b[0m' })
    expect(types).toContain('/** *\\/ \\@ts-ignore a@b.test \\u001b[0m */\nexport type Root = string\n')
    expect(await typesOf({ ...string, description: '@deprecated' })).toContain('/** \\@deprecated */')
  })
})

it('names the schema of a link for its use', async () => {
  const schema = { type: 'object', properties: { text: { type: 'string' } } }
  const links = [
    { rel: 'search', method: 'GET', href: '/notes', schema },
    { rel: 'create', method: 'POST', href: '/notes', schema },
  ]
  const types = await typesOf({ $schema: 'http://json-schema.org/draft-04/hyper-schema#', links })
  expect(types.match(/(?<=interface )\w+(?<!Resource)\b/g)).toEqual(['RootCreateBody', 'RootSearchQuery'])
})
