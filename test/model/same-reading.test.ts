import { expect, it } from 'vitest'
import { DRAFT_04, dataOf } from '../client/harness.js'
import { startMock } from '../mock/harness.js'
import { cli, folderWith } from '../support/cli.js'

const listOf = (properties) => ({
  type: 'array',
  items: { type: 'object', required: Object.keys(properties), properties },
})
const books = listOf({ id: { type: 'integer' } })
const warnings = listOf({ text: { type: 'string' } })

it.each([
  ['/search?q={q}', 'q'],
  ['/search{?q}', '[q]'],
])('the link table of draft-04’s %s has the input %s, as the client demands it', async (href, input) => {
  const schema = { $schema: DRAFT_04, links: [{ rel: 'find', href }] }
  const cwd = folderWith({ 'api.json': schema })
  const { stdout } = await cli(['links', 'https://api.test/', '--schema', 'api.json', '--from-schema'], {
    cwd,
  })
  expect(stdout.trim().split(/\s+/).at(-1)).toBe(input)
  const { entry } = await startMock(schema)
  const outcome = await entry
    .follow('find')
    .get()
    .then(
      () => '[q]',
      ({ code }) => code === 'link-input' && 'q',
    )
  expect(outcome).toBe(input)
})

it.each([
  ['007', true],
  ['7.0', true],
  ['seven', false],
])('the form field n=%s is an integer to both the client and the mock: %s', async (n, isValid) => {
  const submissionSchema = { type: 'object', required: ['n'], properties: { n: { type: 'integer' } } }
  const { entry, baseUrl } = await startMock({ links: [{ rel: 'add', href: '/add', submissionSchema }] })
  const body = new URLSearchParams({ n })
  const byClient = await entry
    .follow('add')
    .submit(body)
    .then(
      () => true,
      ({ code }) => code !== 'invalid-request',
    )
  const byMock = (await fetch(`${baseUrl}/add`, { method: 'POST', body })).ok
  expect([byClient, byMock]).toEqual([isValid, isValid])
})

it.each([
  { records: books, warnings },
  { warnings, books },
  { warnings, result: { type: 'object', properties: { tags: warnings } }, books },
  { page: { type: 'object', properties: { items: books } } },
])('items() finds the list that the mock serves (%#)', async (properties) => {
  const { entry } = await startMock({
    links: [{ rel: 'books', href: '/books', targetSchema: { type: 'object', properties } }],
  })
  expect((await dataOf(entry.follow('books').items())).map(({ id }) => id)).toEqual([
    1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12,
  ])
})

it('a required readOnly property is demanded of no request, at any depth', async () => {
  const part = { properties: { id: { type: 'integer', readOnly: true }, name: { type: 'string' } } }
  const item = { allOf: [part], required: ['id', 'name'] }
  const submissionSchema = { ...item, properties: { parts: { type: 'array', items: item } } }
  const { entry } = await startMock({ links: [{ rel: 'add', href: '/add', submissionSchema }] })
  expect((await entry.follow('add').submit({ name: 'a', parts: [{ name: 'b' }] })).status).toBe(204)
  await expect(entry.follow('add').submit({ parts: [{}] })).rejects.toMatchObject({
    errors: [{ instanceLocation: '' }, { instanceLocation: '/parts/0' }],
  })
})

it('a property is readOnly if each of its alternatives is, but for null', async () => {
  const stamp = { type: 'string', readOnly: true }
  const submissionSchema = {
    required: ['closed', 'owner'],
    properties: {
      closed: { anyOf: [stamp, { type: 'null' }] },
      owner: { oneOf: [stamp, { type: 'integer' }] },
    },
  }
  const { entry } = await startMock({ links: [{ rel: 'add', href: '/add', submissionSchema }] })
  expect((await entry.follow('add').submit({ owner: 1 })).status).toBe(204)
  await expect(entry.follow('add').submit({})).rejects.toMatchObject({ code: 'invalid-request' })
})
