import { createClient } from 'hypernav'
import { crawl } from 'hypernav/crawl'
import { describe, expect, it } from 'vitest'
import { describedBy } from '../support/api.js'
import { serve } from '../support/server.js'
import { clientWith, DRAFT_04, open } from './harness.js'

const ROUTES = {
  '/': { json: { owner: { id: 1 } } },
  '/tasks/1': { json: { id: 1 } },
  '/tasks?page=1': { json: [] },
}
const failure = (promise) =>
  promise.then(
    () => 'no failure',
    ({ message }) => message,
  )
const withLink = (link, more = {}) => ({ ...more, links: [{ rel: 'task', ...link }] })

async function root(schema, options) {
  const { client } = await open(ROUTES, options)
  return client.go('/', { schema })
}

describe('input that a link does not take', () => {
  it.each([
    ['a variable', withLink({ href: '/tasks/{id}' }), { id: 1 }, 'hrefSchema'],
    ['a variable in the style of Express', withLink({ href: '/tasks/:id' }), { id: 1 }, 'hrefSchema'],
    ['a query', withLink({ href: '/tasks' }), { page: 1 }, 'hrefSchema'],
    ['a query in draft-04', withLink({ href: '/tasks' }, { $schema: DRAFT_04 }), { page: 1 }, 'schema'],
  ])('shows what to add for %s, and with that the link works', async (_, schema, input, keyword) => {
    const message = await failure((await root(schema)).follow('task', input).get())
    const added = JSON.parse(
      `{${message
        .split('\n')
        .filter((line) => line.startsWith('  "'))
        .join()}}`,
    )

    expect(message).toContain('Give the link at #/links/0')
    expect(added[keyword]).toEqual({ properties: { [Object.keys(input)[0]]: { type: 'integer' } } })
    const mended = { ...schema, links: [{ ...schema.links[0], ...added }] }
    expect((await (await root(mended)).follow('task', input).get()).status).toBe(200)
  })

  it('may be the body', async () => {
    const ref = await root(withLink({ href: '/tasks', submissionSchema: { type: 'object' } }))
    expect(await failure(ref.follow('task', { title: 'a' }).submit())).toContain('give it to submit()')
  })
})

describe('a 404', () => {
  it.each([
    ['/tasks/{id}', 'no value for "id"'],
    ['/tasks/{owner.id}', 'templatePointers'],
  ])('names the empty variable of %s', async (href, advice) => {
    expect(await failure((await root(withLink({ href }))).follow('task').get())).toContain(advice)
  })

  it('names none that had a value, or may be left out', async () => {
    const ref = await root(withLink({ href: '/tasks/{id}{?page}', hrefSchema: {} }))
    const message = await failure(ref.follow('task', { id: 0 }).get())
    expect(message).toContain('404')
    expect(message).not.toContain('no value')
  })
})

it.each([
  ['there is no schema', undefined, 'go(url, { schema })'],
  ['links is an object', { links: { task: '/tasks/1' } }, '"links" must be an array'],
  ['href is called url', withLink({ url: '/tasks/1' }), '"href" is missing'],
  ['links is misspelt', { type: 'object', link: [] }, 'hypernav check'],
  [
    'a required variable is missing',
    withLink({ href: '/tasks/{id}', templateRequired: ['id'] }),
    'has a value for "id"',
  ],
  [
    'its branch does not apply',
    { anyOf: [withLink({ href: '/' }, { type: 'array' }), {}] },
    '#/anyOf/0/links/0 applies only',
  ],
  ['a keyword is malformed', { type: 'objekt' }, 'hypernav check'],
  ['a reference is misspelt', { $ref: '#/$defs/nam', $defs: { name: {} } }, 'hypernav check'],
  ['a reference is to a file', { properties: { owner: { $ref: 'owner.json' } } }, 'readSchemas'],
  ['the schema is JSON text', '{"type":"object"}', 'JSON.parse'],
])('says why a link cannot be followed when %s', async (_, schema, advice) => {
  const message = await failure((await root(schema)).follow('task').get())
  expect(message).toContain(advice)
  expect(message).not.toContain('may have been deleted')
})

it('refuses a promise or a module as a schema, which would accept anything', async () => {
  const { client } = await open(ROUTES)
  const module = Object.assign(Object.create(null), {
    default: { type: 'array' },
    [Symbol.toStringTag]: 'Module',
  })
  expect(await failure(client.go('/', { schema: Promise.resolve({}) }).get())).toContain('await it')
  expect(await failure(client.go('/', { schema: module }).get())).toContain('give its `default`')
})

it('leads from other slips to their cure', async () => {
  const ref = await root(withLink({ href: '/tasks', submissionSchema: { type: 'object' } }))
  const stopped = await serve({})
  await stopped.close()

  expect(await failure(ref.follow('/tasks/1').get())).toContain('client.go(path)')
  expect(await failure(ref.at('/ownr/id').get())).toContain('Did you mean "owner"?')
  expect(await failure(ref.follow('task').submit('{"a":1}'))).toContain('without JSON.stringify')
  expect(await failure(createClient().go('localhost:3000/x').get())).toContain('http://localhost:3000/x')
  expect(await failure(clientWith().go(stopped.url()).get())).toContain('server is running')
})

describe('the target of a self link without a targetSchema', () => {
  const list = {
    items: { $ref: '#/$defs/task' },
    $defs: {
      addressed: { links: [{ rel: 'self', href: '/tasks/{id}' }] },
      task: {
        allOf: [{ $ref: '#/$defs/addressed' }],
        required: ['id'],
        links: [{ rel: 'owner', href: '/owners/{id}' }],
      },
    },
  }
  const routes = {
    '/': describedBy('/list', [{ id: 1 }, { id: 2 }, { id: 3 }]),
    '/list': { json: list },
    '/other': { json: {} },
    '/tasks/1': { json: { id: 1 } },
    '/tasks/2': { json: { task: { id: 2 } } },
    '/tasks/3': describedBy('/other', { task: { id: 3 } }),
  }
  const selfOf = (client, index) => client.go('/').at(`/${index}`).follow('self').get()

  it('has the whole schema and the links of what has the link', async () => {
    const { client, server } = await open(routes)
    const task = await selfOf(client, 0)
    expect(task.schemas).toEqual([server.url('/list#/$defs/task')])
    expect(task.link('owner').href).toBe(server.url('/owners/1'))
    expect(task.warnings).toEqual([])
  })

  it('has a warning if it does not fit, but only when it is reached that way', async () => {
    const { client } = await open(routes)
    const task = await selfOf(client, 1)
    expect([task.valid, task.schemas]).toEqual([true, []])
    expect(task.warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/not validated.*must have the property "id".*targetSchema/),
    ])
    expect((await client.go('/tasks/2').get()).warnings).toEqual([])
  })

  it('keeps to a schema that it names', async () => {
    const { client, server } = await open(routes)
    const task = await selfOf(client, 2)
    expect([task.schemas, task.warnings]).toEqual([[server.url('/other')], []])
  })

  it('is treated alike by a crawl', async () => {
    const { client, server } = await open(routes)
    const verdicts = {}
    for await (const { url, verdict } of crawl(client, server.url(), { rels: ['self'] }))
      verdicts[new URL(url).pathname] = verdict
    expect(verdicts).toEqual({
      '/': 'valid',
      '/tasks/1': 'valid',
      '/tasks/2': 'unchecked',
      '/tasks/3': 'valid',
    })
  })
})
