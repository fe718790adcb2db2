import { describe, expect, it } from 'vitest'
import { open, rootWith } from '../client/harness.js'

const draft = (number) => `http://json-schema.org/draft-0${number}/hyper-schema#`
const resourceOf = async (schema, data) => (await open(rootWith(schema, data))).client.go('/').get()

it('draft-00 names a schema in the describedby parameter', async () => {
  const { client } = await open({
    '/': { json: {}, headers: { 'content-type': 'application/json; describedby=/s' } },
    '/s': { json: { $schema: draft(0), properties: { id: {} } } },
  })
  await expect(client.go('/').get()).rejects.toMatchObject({ code: 'invalid-response' })
})

describe('a form without properties', () => {
  const formIn = async (number, form) => {
    const schema = {
      properties: { name: { type: 'string' }, size: {} },
      links: [{ rel: 'q', href: '/p', ...form }],
    }
    return (await resourceOf({ $schema: draft(number), ...schema }, { name: '', size: 1 })).link('q')
  }

  it('has those of its schema up to draft-02, each optional', async () => {
    const form = await formIn(2, { method: 'GET' })
    expect([form.expand(), form.expand({ name: 'a' })]).toEqual([
      expect.stringMatching(/\/p$/),
      expect.stringMatching(/\/p\?name=a$/),
    ])
    expect(() => form.expand({ name: 1 })).toThrow('must be string')
  })

  it.each([
    [3, { method: 'GET' }],
    [2, {}],
  ])('takes no input in draft %i as %j', async (number, form) => {
    const link = await formIn(number, form)
    expect(() => link.expand({ name: 'a' })).toThrow('does not accept')
  })
})

it.each([
  [1, {}, 'a.b', 'nested'],
  [3, {}, 'a.b', 'flat'],
  [3, { fragmentResolution: 'dot-delimited' }, 'a.b', 'nested'],
  [3, {}, '/~user', 'tilde'],
])('in draft %i with %j, #%s is the %s value', async (number, keywords, fragment, expected) => {
  const data = { 'a.b': 'flat', a: { b: 'nested' }, '~user': 'tilde' }
  const { client } = await open(rootWith({ $schema: draft(number), ...keywords }, data))
  expect((await client.go(`/#${fragment}`).get()).data).toBe(expected)
})

it("draft-06 does not hold the instance's values to hrefSchema", async () => {
  const links = [{ rel: 'x', href: '/{id}{?q}', hrefSchema: { maxProperties: 1 } }]
  const link = (await resourceOf({ $schema: draft(6), links }, { id: 1 })).link('x')
  expect(link.expand({ q: 'a' })).toMatch(/\/1\?q=a$/)
  expect(() => link.expand({ id: 2, q: 'a' })).toThrow('needs other input')
})
