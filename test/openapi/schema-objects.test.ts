import { SchemaRegistry } from 'hypernav/validator'
import { describe, expect, it } from 'vitest'
import { integer, listOf, object, ref, text } from './documents.js'

function compile(schemas, openapi = '3.0.3', files = {}) {
  const registry = new SchemaRegistry().add({ openapi, components: { schemas } }, 'api.json')
  for (const [name, file] of Object.entries(files)) registry.add(file, name)
  return registry.compile('api.json#/components/schemas/It')
}

describe.each(['3.0.3', '3.1.0'])('the schemas of OpenAPI %s', (version) => {
  it.each([
    ['a type', text, 'a'],
    ['an enum', { enum: ['a'] }, 'a'],
    ['a reference', ref('Name'), 'a'],
    ['allOf', { allOf: [ref('Name')] }, 'a'],
    ['oneOf', { oneOf: [ref('Name'), { type: 'null' }] }, 'a'],
  ])('allow null beside %s only if they are nullable', async (_, schema, value) => {
    const [plain, nullable] = await Promise.all(
      [schema, { ...schema, nullable: true }].map((It) => compile({ It, Name: text }, version)),
    )
    expect([null, value, 7].map((each) => nullable.test(each))).toEqual([true, true, false])
    expect(plain.test(null)).toBe('oneOf' in schema)
  })

  it('blame the place in the document for what a nullable reference refuses', async () => {
    const schema = await compile(
      { It: { allOf: [ref('Pet')], nullable: true }, Pet: object({ id: integer }) },
      version,
    )
    expect(schema.validate({ id: 'x' }).errors).toMatchObject([
      { instanceLocation: '/id', schemaLocation: 'api.json#/components/schemas/Pet/properties/id/type' },
    ])
  })

  const Cat = object({ kind: text, lives: integer })
  const Dog = object({ kind: text, tricks: listOf(text) })
  const pets = (discriminator) => ({
    oneOf: [ref('Cat'), ref('Dog')],
    discriminator: { propertyName: 'kind', ...discriminator },
  })

  it('choose a branch by its name, though the value fits both', async () => {
    const schema = await compile({ It: pets(), Cat, Dog }, version)
    expect(['Cat', 'Dog', 'Fish', undefined].map((kind) => schema.test(kind ? { kind } : {}))).toEqual([
      true,
      true,
      false,
      false,
    ])
    expect(schema.validate({ kind: 'Cat', lives: 'nine' }).errors).toMatchObject([
      { instanceLocation: '/lives' },
    ])
  })

  it('choose by a mapping of references or names, and fall back on the default', async () => {
    const mapping = { tom: '#/components/schemas/Cat', queen: 'Cat' }
    const schema = await compile({ It: pets({ mapping, defaultMapping: 'Dog' }), Cat, Dog }, version)
    const withBadLives = (kind) => schema.test({ kind, lives: 'nine' })
    expect(['tom', 'queen', 'Dog', 'wolf'].map(withBadLives)).toEqual([false, false, true, true])
  })

  it('choose by the discriminator of a schema that all branches extend', async () => {
    const Pet = { discriminator: { propertyName: 'kind' } }
    const It = { oneOf: [ref('Cat'), ref('Dog')] }
    const schema = await compile(
      { It, Pet, Cat: { allOf: [ref('Pet'), Cat] }, Dog: { allOf: [ref('Pet'), Dog] } },
      version,
    )
    expect(['Cat', 'Dog'].map((kind) => schema.test({ kind, tricks: 0 }))).toEqual([true, false])
    expect(schema.test({ kind: 'Dog' })).toBe(true)
  })

  it('let branches that list their own values choose themselves', async () => {
    const tagged = (value) => object({ kind: { enum: [value] } })
    const schema = await compile({ It: pets(), Cat: tagged('cat'), Dog: tagged('dog') }, version)
    expect(['cat', 'dog', 'Cat'].map((kind) => schema.test({ kind }))).toEqual([true, true, false])
  })

  it('let a branch extend the schema that lists it', async () => {
    const It = { ...pets(), required: ['name'] }
    const schema = await compile(
      { It, Cat: { allOf: [ref('It'), Cat] }, Dog: { allOf: [ref('It'), Dog] } },
      version,
    )
    expect(
      [{ name: 'Tom' }, {}, { name: 'Tom', lives: 'x' }].map((pet) => schema.test({ kind: 'Cat', ...pet })),
    ).toEqual([true, false, false])
  })

  it('may have a flag or a number for an exclusive bound', async () => {
    const schema = await compile({ It: { minimum: 0, exclusiveMinimum: true, exclusiveMaximum: 9 } }, version)
    expect([0, 5, 9].map((value) => schema.test(value))).toEqual([false, true, false])
  })

  it('may have a reference in place of their properties', async () => {
    const schema = await compile({ It: object({ $ref: 'parts.json#/named' }) }, version, {
      'parts.json': { named: { name: text } },
    })
    expect(['a', 1].map((name) => schema.test({ name }))).toEqual([true, false])
  })

  it('are of one dialect in all their files', async () => {
    const files = {
      'pet.json': object({ id: { $ref: 'id.json' } }),
      'id.json': { ...integer, nullable: true },
    }
    const schema = await compile({ It: { $ref: 'pet.json' } }, version, files)
    expect([null, 'x'].map((id) => schema.test({ id }))).toEqual([true, false])
  })
})

describe('the versions of OpenAPI', () => {
  it('3.0 has flags for exclusive bounds, hides what is beside a reference, and has no ids', async () => {
    const schema = await compile({
      It: { ...ref('Count'), maximum: 1 },
      Count: { id: 'x', minimum: 0, exclusiveMinimum: true },
    })
    expect([0, 5].map((value) => schema.test(value))).toEqual([false, true])
  })

  it('3.1 is JSON Schema 2020-12, anchors included', async () => {
    const schema = await compile(
      { It: { $ref: '#pair', minItems: 1 }, Pair: { $anchor: 'pair', prefixItems: [text] } },
      '3.1.1',
    )
    expect([[], ['a'], [1]].map((value) => schema.test(value))).toEqual([false, true, false])
  })

  it('2.0 has x-nullable, also if YAML has made its version a number', async () => {
    const api = { swagger: 2, definitions: { Name: { ...text, 'x-nullable': true } } }
    const schema = await new SchemaRegistry().add(api, 'api.json').compile('api.json#/definitions/Name')
    expect([null, 1].map((value) => schema.test(value))).toEqual([true, false])
  })

  it('a whole document is not compiled as a schema that accepts anything', async () => {
    await expect(new SchemaRegistry().compile({ openapi: '3.2.0', paths: {} })).rejects.toThrow(
      'not a schema, but an OpenAPI document',
    )
  })
})
