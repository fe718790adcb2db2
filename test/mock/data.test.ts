import { mockApi } from 'hypernav/mock'
import { SchemaRegistry } from 'hypernav/validator'
import { describe, expect, it } from 'vitest'
import { startMock } from './harness.js'

const draft03 = 'http://json-schema.org/draft-03/hyper-schema#'
const holding = (value, rest) => ({ type: 'object', required: ['value'], properties: { value }, ...rest })

describe('generated data', () => {
  it.each(
    [
      { type: 'string', pattern: '^[A-Z]{2}-\\d{4}$' },
      { type: 'string', minLength: 60, maxLength: 61 },
      { type: 'string', pattern: '^[a-f]+$', minLength: 20 },
      ...['uuid', 'email', 'date-time', 'date', 'uri', 'ipv6', 'duration'].map((format) => ({
        type: 'string',
        format,
      })),
      ...[
        ['email', '@corp\\.example$'],
        ['email', '^[a-z]{3}\\.[a-z]+@(red|blue)\\.test$'],
        ['email', '^admin', { minLength: 40, maxLength: 42 }],
        ['email', '@corp\\.example$', { maxLength: 15 }],
        ['email', undefined, { maxLength: 12 }],
        ['uri', '^https://cdn\\.test/'],
        ['uri', '^s3://.+\\.png$', { minLength: 70 }],
        ['uri', undefined, { minLength: 70 }],
        ['date', '^1999-'],
        ['date', '^19\\d\\d-\\d{2}-\\d{2}$'],
        ['date-time', '^2031-.*\\+02:00$'],
        ['date-time', '^\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\.\\d{6}Z$'],
        ['uuid', '^0000'],
        ['uuid', '^[0-9A-F-]+$'],
        ['ipv4', '^10\\.'],
        ['hostname', '\\.internal$'],
      ].map(([format, pattern, lengths]) => ({
        type: 'string',
        format,
        ...(pattern && { pattern }),
        ...lengths,
      })),
      ...[
        '^\\p{L}+$',
        '^\\p{Script=Greek}{3} \\p{Script=Han}+$',
        '^\\u{1F600}[\\u{1F680}-\\u{1F6A0}]+$',
        '^\\P{L}[^\\p{ASCII}\\p{L}]+$',
        '^(?=.*\\d)(?=.*\\p{Lu})(?!.*a).+$',
      ].flatMap((pattern) => [
        { type: 'string', pattern },
        { type: 'string', pattern, minLength: 30, maxLength: 30 },
      ]),
      { type: 'string', pattern: '^(\\w\\w)-\\1$' },
      { type: 'string', allOf: [{ pattern: '^ab' }, { pattern: 'yz$' }] },
      { required: ['a'], dependentRequired: { c: ['d'], b: ['c'], a: ['b'] } },
      {
        required: ['a'],
        dependentSchemas: {
          a: { required: ['b'], dependentRequired: { b: ['c'] } },
          c: { oneOf: [{ required: ['d'], properties: { d: { const: 4 } } }] },
        },
      },
      { properties: { a: {}, b: {} }, required: ['b'], dependentSchemas: { a: false } },
      { type: 'number', exclusiveMinimum: 0, exclusiveMaximum: 0.001 },
      { type: 'integer', maximum: -500, multipleOf: 7 },
      { type: 'integer', minimum: 1, maximum: 3, not: { enum: [1, 2] } },
      { type: 'array', minItems: 4, uniqueItems: true, items: { enum: [1, 2, 3, 4] } },
      { type: 'array', prefixItems: [{ const: 'a' }, { type: 'boolean' }], items: false, minItems: 2 },
      { type: 'array', items: { type: 'integer' }, contains: { minimum: 1000 } },
      { oneOf: [{ type: 'integer' }, { type: 'number' }] },
      {
        type: 'object',
        minProperties: 3,
        patternProperties: { '^x-[a-z]{3}$': { type: 'null' } },
        additionalProperties: false,
      },
      { type: 'object', properties: { a: {}, b: {} }, oneOf: [{ required: ['a'] }, { required: ['b'] }] },
      { type: 'object', required: ['a'], dependentRequired: { a: ['b'] } },
      { allOf: [{ required: ['a'] }, { properties: { a: { const: 5 } } }], unevaluatedProperties: false },
      { $merge: { source: { type: 'string', minLength: 3 }, with: { maxLength: 3 } } },
      { type: 'array', items: { $ref: '#' } },
      JSON.parse(
        '{"required":["k","n"],"if":{"properties":{"k":{"const":1}}},"then":{"properties":{"n":{"const":2}}},"else":false}',
      ),
      JSON.parse('{"required":["__proto__"],"properties":{"__proto__":{"type":"integer"}}}'),
    ].map((value) => holding(value)),
  )('is valid against %j', async (schema) => {
    const { get } = await startMock(schema)
    const compiled = await new SchemaRegistry({ formats: true }).compile(schema)
    expect(compiled.validate(await get('/')).errors).toEqual([])
  })

  it('follows dependencies from one property to the next', async () => {
    const dependencies = {
      a: ['b'],
      b: { required: ['c'], properties: { a: { const: 1 }, c: { const: 3 } } },
    }
    const $schema = 'http://json-schema.org/draft-07/schema#'
    const { get } = await startMock({ $schema, properties: { a: { type: 'integer' } }, dependencies })
    expect(await get('/')).toEqual({ a: 1, b: expect.anything(), c: 3 })
  })

  it('is a real date where a pattern asks for one', async () => {
    const { get } = await startMock(holding({ type: 'string', pattern: '^\\d{4}-\\d\\d-\\d\\dT[\\d:]{8}$' }))
    expect(new Date((await get('/')).value).getFullYear()).toBe(2024)
  })

  it('names its own schema on the mock where it must have a $schema', async () => {
    const { entry } = await startMock({ required: ['$schema'], properties: { $schema: { type: 'string' } } })
    expect((await entry.get()).data).toEqual({ $schema: 'https://api.test/_schemas/schema.json#' })
  })

  it('reads the early drafts', async () => {
    const base = { properties: { n: { type: [{ type: 'integer', divisibleBy: 1000 }], required: true } } }
    const { get } = await startMock({ $schema: draft03, extends: base })
    expect(await get('/')).toEqual({ n: 1000 })
  })

  it('uses examples and defaults where they fit', async () => {
    const properties = {
      a: { type: 'string', example: 'one' },
      b: { type: 'integer', examples: ['wrong', 2] },
      c: { type: 'boolean', default: false },
      d: { type: 'string' },
      e: { anyOf: [{ type: 'null' }, { type: 'string', example: 'five' }] },
      secret: { type: 'string', writeOnly: true },
    }
    const { get } = await startMock({ properties, examples: [{ d: 'four' }] })
    expect(await get('/')).toEqual({ a: 'one', b: 2, c: false, d: 'four', e: 'five' })
  })

  const impossible = holding(
    { type: 'string', pattern: '^a$', minLength: 2 },
    { $id: 'https://x.test/odd.json' },
  )

  it.each([
    [impossible, 'odd.json#/properties/value'],
    [holding({ $ref: '#' }), 'schema.json#'],
  ])('names the schema that has no value, and asks for a fixture', async (schema, location) => {
    const error = await startMock(schema).catch((reason) => reason)
    expect(error).toMatchObject({ name: 'SchemaError', code: 'cannot-generate' })
    expect(error.message).toContain(location)
    expect(error.message).toMatch(/entry point "\/".*Give a fixture/s)
  })

  it('fails only the requests that need such a schema, if the entry point does not', async () => {
    const { entry } = await startMock({ links: [{ rel: 'odd', href: '/odd', targetSchema: impossible }] })
    await expect(entry.follow('odd').get()).rejects.toMatchObject({
      status: 500,
      message: expect.stringMatching(/properties\/value\. Give a fixture/),
    })
  })

  it('is not needed where a fixture stands in', async () => {
    const schema = holding({ type: 'string', not: { not: { const: 'open sesame' } } })
    const { get } = await startMock(schema, { fixtures: { '/': { value: 'open sesame' } } })
    expect(await get('/')).toEqual({ value: 'open sesame' })
  })
})

describe('mockApi', () => {
  it.each([
    [{}, undefined, /`baseUrl` must be/],
    [{}, { baseUrl: '/api' }, /`baseUrl` must be/],
    [{}, { baseUrl: 'https://api.test', seed: 'one' }, /`seed` must be a number/],
    ['missing.json', { baseUrl: 'https://api.test' }, /missing\.json/],
    [holding({ $ref: 'other.json' }), { baseUrl: 'https://api.test' }, /No document is known as other\.json/],
  ])('refuses %j with %j', async (schema, options, message) => {
    await expect(mockApi(schema, options)).rejects.toThrow(message)
  })
})
