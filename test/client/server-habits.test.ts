import { createClient } from 'hypernav'
import { describe, expect, it } from 'vitest'
import { describedBy } from '../support/api.js'
import { dataOf, open } from './harness.js'

const JSON_API = 'application/vnd.api+json'
const MERGE_PATCH = 'application/merge-patch+json'
const HAL = 'application/hal+json'

const writes = ({ requests }) =>
  requests
    .filter(({ method }) => method !== 'GET')
    .map(({ method, headers }) => `${method} ${headers['content-type']}`)

/** A server that answers in one type, and refuses a body in any other. */
const speaking =
  (type) =>
  ({ method, headers }) => ({
    status: method === 'GET' || headers['content-type'] === type ? 200 : 415,
    json: { a: 1 },
    headers: { 'content-type': type },
  })

it('asks for plain JSON first, for HAL, and for JSON:API without a parameter', async () => {
  const { client, server } = await open({ '/': { json: {} } })
  await client.go('/').get()
  const { accept } = server.requests[0].headers
  expect(accept.split(', ')).toEqual(['application/json', JSON_API, `${HAL};q=0.9`, '*/*;q=0.1'])
})

describe('the media type of a write', () => {
  it('is JSON:API for a resource that was read in it, whatever patchType says', async () => {
    const { client, server } = await open(speaking(JSON_API), { patchType: 'application/json' })
    const resource = await client.go('/').get()
    await resource.patch({ a: 1 })
    await resource.put({ a: 1 })
    expect(writes(server)).toEqual([`PATCH ${JSON_API}`, `PUT ${JSON_API}`])
  })

  it.each([
    ['a resource', (ref) => ref.get()],
    ['a Ref', (ref) => ref],
  ])('is the resource’s own after a 415 to a patch of %s', async (_, hold) => {
    const { client, server } = await open(speaking(HAL))
    expect((await (await hold(client.go('/'))).patch({ a: 1 })).status).toBe(200)
    expect(writes(server)).toEqual([`PATCH ${MERGE_PATCH}`, `PATCH ${HAL}`])
  })

  it('is JSON:API through a link in that format, and not through one in a header', async () => {
    const headers = { 'content-type': JSON_API, link: '</login>; rel=login' }
    const { client, server } = await open(() => ({ json: { links: { related: '/books' } }, headers }))
    for (const rel of ['related', 'login']) await client.go('/').follow(rel).submit({ a: 1 })
    expect(writes(server)).toEqual([`POST ${JSON_API}`, 'POST application/json'])
  })

  it('is JSON:API after a refusal in JSON:API', async () => {
    const { client, server } = await open(speaking(JSON_API))
    await client.go('/').submit({ a: 1 })
    expect(writes(server)).toEqual(['POST application/json', `POST ${JSON_API}`])
  })

  it.each([
    ['the caller named it', {}, (ref) => ref.patch({}, { mediaType: MERGE_PATCH }), MERGE_PATCH],
    ['patchType named it', { patchType: 'application/json' }, (ref) => ref.patch({}), 'application/json'],
    ['the body is a JSON Patch', {}, (ref) => ref.patch([]), 'application/json-patch+json'],
  ])('is not changed after a 415 if %s', async (_, options, write, type) => {
    const { client, server } = await open(speaking(HAL), options)
    await expect(write(client.go('/'))).rejects.toMatchObject({ status: 415 })
    expect(writes(server)).toEqual([`PATCH ${type}`])
  })

  it('must be one in patchType', () => {
    expect(() => createClient({ patchType: 'json' })).toThrow('patchType must be a media type, not "json"')
  })
})

it.each([
  [{ title: 'New' }, { id: 1, title: 'Old' }, true],
  [{ id: 1, added: true }, { id: 1 }, true],
  [{ a: { b: null } }, { a: { b: 1 } }, true],
  [[{ op: 'replace', path: '/title', value: 'New' }], { title: 'Old' }, true],
  [{ title: 'New', slug: 'x' }, { id: 1, title: 'New', slug: 'new' }, false],
  [{ title: 'New' }, { id: 1, title: { raw: 'New' } }, false],
  [{ title: 'New' }, { ok: true }, false],
  [{}, { id: 1 }, false],
])('the patch %j with the answer %j counts as ignored: %s', async (patch, json, isIgnored) => {
  const { client } = await open({ '/': { json } })
  const { warnings } = await client.go('/').patch(patch)
  const naming = { keyword: 'patch', message: expect.stringMatching(/application\/(merge|json)-patch\+json/) }
  expect(warnings).toMatchObject(isIgnored ? [naming] : [])
})

it.each([
  [
    { name: ['Is required.'], title: ['Too long.'], owner: { age: ['Too low.'] } },
    'name: Is required.; title: Too long.; owner.age: Too low.',
  ],
  [
    { body: ['Is required.'], meta: { source: ['Too long.'] }, trace_id: ['Is taken.'] },
    'body: Is required.; meta.source: Too long.; trace_id: Is taken.',
  ],
  [{ stack: ['at a b'], trace: ['#0 /srv/a.php'], body: 'what was sent' }, undefined],
  [['Not today.'], 'Not today.'],
  [
    { errors: [{ title: 'Invalid', detail: 'Too short', source: { pointer: '/data/a' }, status: '422' }] },
    '/data/a: Invalid: Too short',
  ],
  [
    {
      code: 'x',
      message: 'Invalid: a',
      data: { status: 400, params: { a: 'Not a date' }, details: { a: { message: 'Not a date' } } },
    },
    'Invalid: a; a: Not a date',
  ],
  [
    { message: 'Failed', errors: [{ resource: 'Issue', field: 'title', code: 'missing' }] },
    'Failed; title: missing',
  ],
  [
    { title: 'Invalid', errors: { title: 'blank', password: ['short'] } },
    'Invalid; title: blank; password: short',
  ],
  [
    { title: 'Invalid', 'invalid-params': [{ name: 'age', reason: 'is negative' }] },
    'Invalid; age: is negative',
  ],
  [{ detail: [{ loc: ['body', 'pin'], msg: 'Too short', input: 'my secret' }] }, 'body.pin: Too short'],
  [
    { error: { message: 'Failed', '@Message.ExtendedInfo': [{ Message: 'No such type' }] } },
    'Failed; No such type',
  ],
  [{ error: 'Bad Request', message: ['a is empty'], stack: 'at a b' }, 'Bad Request; a is empty'],
  [{ issue: [{ severity: 'error', diagnostics: 'Unknown code' }] }, 'Unknown code'],
  [
    { errors: Array.from({ length: 12 }, (_, index) => `e${index}`) },
    'e0; e1; e2; e3; e4; e5; e6; e7; e8; e9; and 2 more',
  ],
  ['No such book\n', 'No such book'],
  ['<h1>Oops</h1>', undefined],
  [{ id: 'abc', token: 'top secret' }, undefined],
])('an HttpError quotes %j', async (body, expected) => {
  const { client } = await open({
    '/': { status: 400, ...(typeof body === 'string' ? { body } : { json: body }) },
  })
  const { message } = await client
    .go('/')
    .get()
    .catch((error) => error)
  expect(message.split('\n')[1]).toBe(expected && `The server says: ${expected}`)
})

it.each([
  ['a header', '/', { authorization: 'Bearer open-sesame' }, 'Bearer open-sesame', 'Bearer ***'],
  ['a short header', '/', { authorization: 'Bearer abc' }, 'Bearer abc', '***'],
  ['a header function', '/', () => ({ 'x-api-key': 'open-sesame' }), 'open-sesame', '***'],
  ['user info', '//me:open-sesame@HOST/', {}, `open-sesame, ${btoa('me:open-sesame')}`, '***, ***'],
  ['the query', '/?token=open-sesame', {}, 'open-sesame', '***'],
])('an HttpError masks the credentials of %s', async (_, url, headers, echo, masked) => {
  for (const reply of [{ body: `Got ${echo}` }, { json: { received: `Got ${echo}` } }]) {
    const { client, server } = await open(() => ({ status: 400, ...reply }), { headers })
    const ref = client.go(url.replace('HOST', new URL(server.origin).host))
    await expect(ref.get()).rejects.toThrow(`Got ${masked}`)
  }
})

describe('paging by a schema', () => {
  it.each([
    ['an empty cursor', '/{?cursor}', { cursor: 'b' }, { cursor: '' }],
    [
      'an empty cursor beside a limit',
      '/{?limit,cursor}',
      { limit: 1, cursor: 'b' },
      { limit: 1, cursor: '' },
    ],
    [
      'an empty cursor, and not at an empty filter',
      '/{?q,tag,after}',
      { q: '', tag: null, after: 'b' },
      { q: '', after: '' },
    ],
    ['an empty path', '/list/{c}', { c: 'b' }, { c: '' }],
  ])('ends at %s', async (_, href, first, last) => {
    const { client, server } = await open(({ path }) => ({
      json: path.endsWith('b') ? { items: [2], ...last } : { items: [1], ...first },
    }))
    expect(await dataOf(client.go('/start', { schema: { links: [{ rel: 'next', href }] } }).items())).toEqual(
      [1, 2],
    )
    expect(server.log().join()).not.toContain('null')
  })

  it.each([
    ['/wiki/spaces?c=2', '/wiki/spaces?c=2'],
    ['/spaces?c=2', '/wiki/spaces?c=2'],
    ['/wikis', '/wiki/wikis'],
  ])('takes the path %s from the data as %s below apiRoot', async (next, expected) => {
    const { client, server } = await open({ '/wiki': { json: { next } } }, { apiRoot: '/wiki' })
    const links = [
      { rel: 'next', href: '{+next}' },
      { rel: 'written', href: '/wiki' },
    ]
    const page = await client.go('/wiki', { schema: { links } }).get()
    expect(page.links().map(({ href }) => href)).toEqual([server.url(expected), server.url('/wiki/wiki')])
  })
})

it.each([
  [{ type: 'object' }, ['on']],
  [{ links: [{ rel: 'own', href: '/' }] }, ['own']],
])(
  'the caller’s targetSchema gives links beside the server’s %j only if that has none',
  async (own, rels) => {
    const { client } = await open({ '/': describedBy('/schema', {}), '/schema': { json: own } })
    const schema = { links: [{ rel: 'on', href: '/', targetSchema: { $ref: '#' } }] }
    const second = await client.go('/', { schema }).follow('on').get()
    expect(second.links().map(({ rel }) => rel)).toEqual([...rels, 'describedby'])
  },
)
