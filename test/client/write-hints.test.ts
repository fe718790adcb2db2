import { describe, expect, it } from 'vitest'
import { answers, document, object } from '../openapi/documents.js'
import { inTurn, serve } from '../support/server.js'
import { clientWith, open, rootWith } from './harness.js'

const done = { status: 204 }

async function linkTo(link, answer = done, options = {}) {
  const links = [link].flat().map((each) => ({ rel: 'it', href: '/it', ...each }))
  const { client, server } = await open({ ...rootWith({ links }), '/it': answer }, options)
  const sent = (part) => server.requests.filter(({ path }) => path === '/it').map(part)
  return {
    client,
    ref: client.go('/').follow('it'),
    methods: () => sent(({ method }) => method),
    types: () => sent(({ headers }) => headers['content-type']),
  }
}

describe('submit() on a link with hints', () => {
  it.each([
    [['DELETE', 'POST'], 'POST'],
    [['DELETE', 'PUT'], 'PUT'],
    [['DELETE', 'PATCH', 'HEAD'], 'PATCH'],
    [['DELETE', 'GET'], 'POST'],
    [['OPTIONS', 'HEAD'], 'POST'],
  ])('for %j sends %s, in either order', async (allow, method) => {
    for (const order of [allow, allow.toReversed()]) {
      const { ref, methods } = await linkTo({ targetHints: { allow: order } })
      await ref.submit({})
      expect(methods()).toEqual([method])
    }
  })

  it.each([[['DELETE']], [['PURGE']], [['PUT', 'PATCH']]])('sends nothing for %j', async (allow) => {
    const { client, ref, methods } = await linkTo({ targetHints: { allow } })
    const root = await client.go('/').get()
    for (const each of [ref, root.follow(root.link('it'))])
      await expect(each.submit({})).rejects.toMatchObject({ code: 'link-unusable' })
    expect(methods()).toEqual([])
    await root.follow({ rel: 'it', method: allow[0] }).submit()
    expect(methods()).toEqual([allow[0]])
  })

  it('passes over a link that only allows DELETE', async () => {
    const { ref, methods } = await linkTo([{ href: '/other', targetHints: { allow: ['DELETE'] } }, {}])
    await ref.submit({})
    expect(methods()).toEqual(['POST'])
  })
})

it('submit() does not take an inferred link for DELETE', async () => {
  const paths = {
    '/apps/{app}': { get: answers(object({})) },
    '/apps/{app}/cache': { delete: answers(object({})) },
  }
  const server = await serve(() => ({ json: {} }))
  const app = clientWith({ api: document(paths), apiRoot: server.origin }).go(server.url('/apps/1'))
  await expect(app.follow('cache').submit({})).rejects.toThrow('does not choose')
  await app.follow('cache').delete()
  expect(server.log().filter((line) => line.startsWith('DELETE'))).toHaveLength(1)
})

describe('the types that a target accepts', () => {
  const [MERGE, OPERATIONS] = ['application/merge-patch+json', 'application/json-patch+json']
  const FORM = 'application/x-www-form-urlencoded'

  it.each([
    ['patch', 'accept-patch', [OPERATIONS, MERGE], {}, MERGE],
    ['patch', 'accept-patch', [MERGE, OPERATIONS], [], OPERATIONS],
    [
      'patch',
      'accept-patch',
      ['text/x-diff', 'application/ld+json; profile="a,b/c"'],
      {},
      'application/ld+json',
    ],
    ['submit', 'accept-post', ['text/turtle', 'application/ld+json'], {}, 'application/ld+json'],
    ['submit', 'accept-post', ['application/ld+json', 'text/turtle'], '<a> <b> <c>.', 'text/turtle'],
    ['submit', 'accept-post', [FORM], { a: 1 }, FORM],
    ['submit', 'accept-post', ['image/*', '*/*'], {}, 'application/json'],
  ])('choose that of %s under %s: %j', async (action, header, accepted, body, type) => {
    const hinted = await linkTo({ targetHints: { [header]: accepted } })
    await hinted.ref[action](body)
    expect(hinted.types()).toEqual([type])

    const told = await linkTo(
      {},
      inTurn({ json: {}, headers: { link: '</it>; rel=self', [header]: accepted.join(', ') } }, done),
    )
    const resource = await told.client.go('/it').get()
    await (action === 'patch' ? resource.patch(body) : resource.follow('self').submit(body))
    expect(told.types().at(-1)).toBe(type)
  })

  it.each([
    ['patch', 'accept-patch', OPERATIONS, {}],
    ['patch', 'accept-patch', MERGE, []],
    ['submit', 'accept-post', 'text/csv', {}],
  ])('refuse a body that %s cannot send under %s: %s', async (action, header, accepted, body) => {
    const { ref, types } = await linkTo({ targetHints: { [header]: [accepted] } })
    await expect(ref[action](body)).rejects.toThrow(`takes ${accepted}`)
    await ref[action](body, { mediaType: 'application/json' })
    expect(types()).toEqual(['application/json'])
  })

  it('are learnt from a 415', async () => {
    const { ref, types } = await linkTo({}, inTurn({ status: 415, headers: { 'accept-post': FORM } }, done))
    await ref.submit({ a: 1 })
    expect(types()).toEqual(['application/json', FORM])
  })
})

describe('headerSchema', () => {
  const only = (name, value) => ({ required: [name], properties: { [name]: { const: value } } })

  it.each([
    ['get', only('accept', 'text/csv')],
    ['put', only('Accept', 'text/csv')],
    ['put', only('content-type', 'application/json; v=2')],
    ['put', { required: ['content-length', 'user-agent', 'host', 'if-modified-since', 'range'] }],
    ['delete', { required: ['content-type', 'content-language'] }],
    ['submit', { required: ['if-match', 'if-none-match'] }],
  ])('does not hold up %s with %j', async (action, headerSchema) => {
    const { ref } = await linkTo({ headerSchema })
    expect((await ref[action]({})).status).toBe(204)
  })

  it.each([
    ['get', only('accept', 'text/csv'), { accept: 'text/html' }],
    ['put', only('content-type', 'application/json'), { 'Content-Type': 'application/hal+json' }],
    ['put', { required: ['if-match'] }, {}],
    ['put', { required: ['content-language'] }, {}],
  ])('still holds up %s with %j and the headers %j', async (action, headerSchema, headers) => {
    const { ref } = await linkTo({ headerSchema })
    const result = action === 'get' ? ref.get({ headers }) : ref.put({}, { headers })
    await expect(result).rejects.toMatchObject({ code: 'invalid-request' })
  })

  it('leaves an If-Match alone that is the ETag of the server', async () => {
    const links = [{ rel: 'self', href: '/', headerSchema: only('if-match', '"other"') }]
    const { client, server } = await open(rootWith({ links }, {}, { etag: '"1"' }))
    await (await client.go('/').get()).put({})
    expect(server.requests.at(-1).headers['if-match']).toBe('"1"')
  })
})
