import fc from 'fast-check'
import { resolveLinks } from 'hypernav/links'
import { SchemaRegistry } from 'hypernav/validator'
import { expect, it } from 'vitest'
import { MockService } from '../../src/mock/service.js'
import { Api } from '../../src/model/api.js'
import { EndpointFinder } from '../../src/model/endpoint-finder.js'
import { shapeOf } from '../../src/model/shape.js'

const ROOT = 'https://api.test'
const DRAFT_07 = 'http://json-schema.org/draft-07/hyper-schema#'

const anyText = fc.string({ unit: fc.constantFrom(..."ab1 é😀/?&=,;.+%:@[]'~-"), minLength: 1, maxLength: 5 })
/** What `{+x}` leaves unescaped can be taken for the template's own punctuation, and so can a dot in `{.x}`. */
const plainText = fc.string({ unit: fc.constantFrom(...'ab1 é😀~-'), minLength: 1, maxLength: 5 })

/** Schemas, each with its values. An object's members are named after its variable, so that no two share one. */
const kinds = (name, text) => {
  const integers = fc.array(fc.integer({ min: -9, max: 99 }), { minLength: 1, maxLength: 3 })
  const list = { type: 'array', items: { type: 'integer' } }
  const members = { [`${name}n`]: { type: 'integer' }, [`${name}s`]: { type: 'string' } }
  return [
    [{ type: 'string' }, text],
    [{ type: 'integer' }, fc.oneof(fc.integer(), fc.constant(2n ** 70n))],
    [{ type: 'boolean' }, fc.boolean()],
    [list, integers],
    [{ anyOf: [list, { type: 'null' }] }, integers],
    [{ type: 'array', items: { type: 'string' } }, fc.array(text, { minLength: 1, maxLength: 3 })],
    [
      { type: 'object', properties: members, additionalProperties: false },
      fc.record({ [`${name}n`]: fc.integer(), [`${name}s`]: text }, { noNullPrototype: true }),
    ],
  ]
}

const variable = (name, text, { isOptional = false, kindCount = 7 } = {}) =>
  fc.constantFrom(...kinds(name, text).slice(0, kindCount)).chain(([schema, values]) =>
    fc.record({
      name: fc.constant(name),
      schema: fc.constant(schema),
      explode: fc.boolean(),
      value: isOptional ? fc.option(values, { nil: undefined }) : values,
    }),
  )

/** A piece of an href: a literal, then one expression. */
const piece = (literal, operator, ...variables) =>
  fc.tuple(...variables).map((list) => ({
    text: `${literal}{${operator}${list.map(({ name, explode }) => name + (explode ? '*' : ''))}}`,
    variables: list,
  }))
const literal = (text) => fc.constant({ text, variables: [] })

/** With `isExact`, only links whose URLs can be read in just one way. */
function links(isExact) {
  const reserved = isExact ? plainText : anyText
  const optional = { isOptional: true }
  const scalar = { kindCount: 3 }
  const segment = (name) =>
    fc.oneof(
      piece(`/${name}/`, '', variable(name, anyText, { isOptional: !isExact })),
      piece(`/${name}/`, '+', variable(name, reserved)),
      piece(`/${name}`, '/', variable(name, anyText, optional)),
      piece(`/${name}`, '.', variable(name, reserved, optional)),
      piece(`/${name}`, ';', variable(name, anyText, optional)),
      piece(
        `/${name}/`,
        '',
        variable(name, anyText, scalar),
        variable(`${name}2`, anyText, isExact ? scalar : {}),
      ),
      piece(
        `/${name}`,
        ';',
        variable(name, anyText, { ...optional, ...scalar }),
        variable(`${name}2`, anyText, optional),
      ),
    )
  const root = { name: 'root', schema: { type: 'string' }, value: ROOT }
  const start = fc.constantFrom({ text: '', variables: [] }, { text: '{+root}', variables: [root] })
  const query = fc.oneof(
    literal(''),
    literal('?v=1'),
    piece('', '?', variable('q', anyText, optional), variable('r', anyText, optional)),
    piece('?v=1', '&', variable('q', anyText, optional)),
    piece('?v=1&query=', '', variable('q', anyText)),
  )
  const more = fc.oneof(literal(''), piece('', '&', variable('s', anyText, optional)))
  const fragment = isExact ? literal('') : fc.oneof(literal(''), piece('', '#', variable('f', anyText)))
  return fc.tuple(start, segment('x'), segment('y'), query, more, fragment).map((pieces) => {
    const variables = pieces.flatMap((each) => each.variables)
    const given = variables.filter(({ value }) => value !== undefined)
    const hrefSchema = {
      properties: Object.fromEntries(variables.map(({ name, schema }) => [name, schema])),
      required: given.map(({ name }) => name),
      additionalProperties: false,
    }
    const link = {
      rel: 'go',
      href: pieces.map(({ text }) => text).join(''),
      hrefSchema,
      targetSchema: { type: 'object' },
    }
    return {
      document: { $schema: DRAFT_07, links: [link] },
      input: Object.fromEntries(given.map(({ name, value }) => [name, value])),
    }
  })
}

/** The URL that the client makes of the input. It refuses a value that would leave its segment. */
async function expanded({ document, input }) {
  const schema = await new SchemaRegistry().compile(document)
  const [link] = resolveLinks(schema, {}, `${ROOT}/`)
  try {
    return { schema, url: link.expand(input) }
  } catch (error) {
    expect(error.message).toContain('would change the path')
    return fc.pre(false)
  }
}

it('Api.matchAll recovers the input that the client made a URL of', async () => {
  const property = fc.asyncProperty(links(true), async (sample) => {
    const { schema, url } = await expanded(sample)
    const finder = new EndpointFinder(ROOT)
    await finder.visitAll([shapeOf(schema.node)])
    const [match] = new Api(finder.endpoints, ROOT).matchAll('GET', url)
    expect({ url, input: match?.input, errors: match?.errors }).toEqual({
      url,
      input: sample.input,
      errors: [],
    })
  })
  await fc.assert(property, { seed: 13, numRuns: Number(process.env.RUNS ?? 600) })
})

it('the mock accepts whatever URL the client makes', async () => {
  const property = fc.asyncProperty(links(false), async (sample) => {
    const { url } = await expanded(sample)
    const mock = await MockService.create(sample.document, { baseUrl: ROOT })
    const response = await mock.answer(new Request(url))
    expect({ url, problem: response.ok ? undefined : (await response.json()).detail }).toEqual({ url })
  })
  await fc.assert(property, { seed: 13, numRuns: Number(process.env.RUNS ?? 300) })
})
