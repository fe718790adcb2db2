import { describe, expect, it } from 'vitest'
import { startMock, walk } from './harness.js'

const ref = (name) => ({ $ref: `#/definitions/${name}` })
const listOf = (name) => ({ type: 'array', items: ref(name) })
const integer = { type: 'integer' }
const string = { type: 'string' }
const self = (href) => ({ rel: 'self', href, targetHints: { allow: ['GET', 'PATCH', 'DELETE'] } })
const ids = (records) => records.map(({ id }) => id)

describe('records that name a parent in other words than its URL does', () => {
  const definitions = {
    club: {
      properties: { slug: string },
      links: [
        self('/clubs/{slug}'),
        { rel: 'all', href: '/clubs', targetSchema: listOf('club'), submissionSchema: ref('club') },
        { rel: 'teams', href: '/clubs/{slug}/teams', targetSchema: listOf('team'), submissionSchema: {} },
        { rel: 'fans', href: '/clubs/{slug}/fans', targetSchema: listOf('fan'), submissionSchema: {} },
      ],
    },
    team: { properties: { id: integer, owner: string }, links: [self('/clubs/{owner}/teams/{id}')] },
    fan: {
      properties: { id: integer, favourite: string },
      links: [self('/fans/{id}'), { rel: 'club', href: '/clubs/{favourite}', targetSchema: ref('club') }],
    },
  }

  it('match their own URLs when they are listed or created', async () => {
    const { get, send } = await startMock({ definitions })
    const [, { slug }] = await get('/clubs')
    await send('POST', `/clubs/${slug}/teams`, {})
    const teams = await get(`/clubs/${slug}/teams`)
    expect(teams.map(({ owner }) => owner)).toEqual(Array(4).fill(slug))
    expect(await get(`/clubs/${slug}/teams/${teams[1].id}`)).toEqual(teams[1])
  })

  it('are listed below the parent that they name now', async () => {
    const { get, send } = await startMock({ definitions })
    const [first, second] = await get('/clubs')
    await send('PATCH', '/fans/1', { favourite: second.slug })
    await send('POST', `/clubs/${second.slug}/fans`, {})
    expect(await get(`/clubs/${first.slug}/fans`)).toEqual([])
    expect(ids(await get(`/clubs/${second.slug}/fans`))).toEqual([1, 2, 13])
    expect(await get('/fans/13')).toEqual({ id: 13, favourite: second.slug })
  })

  it('do not exist below a new parent, even if an earlier one had its key', async () => {
    const { get, send } = await startMock({ definitions })
    await send('POST', '/clubs', { slug: 'rovers' })
    expect(await get('/clubs/rovers/teams')).toEqual([])
    const { body: team } = await send('POST', '/clubs/rovers/teams', {})
    expect(await get('/clubs/rovers/teams')).toEqual([team])
    await send('DELETE', '/clubs/rovers')
    await send('POST', '/clubs', { slug: 'rovers' })
    expect(await get('/clubs/rovers/teams')).toEqual([])
  })
})

describe('records of one kind', () => {
  const up = {
    rel: 'up',
    href: '/nodes/{parentId}',
    templateRequired: ['parentId'],
    targetSchema: ref('node'),
  }
  const node = {
    required: ['id', 'children'],
    properties: { id: integer, parentId: integer, children: listOf('node') },
    links: [self('/nodes/{id}'), up, { rel: 'down', href: '/nodes/{id}/down', targetSchema: listOf('node') }],
  }

  it('form a chain that ends, on which parent and child agree', async () => {
    const { get } = await startMock({ definitions: { node } })
    expect(await get('/nodes/1')).toEqual({ id: 1, children: [{ id: 2, parentId: 1, children: [] }] })
    expect(await get('/nodes/5/down')).toMatchObject([{ id: 6, parentId: 5 }])
    expect(await get('/nodes/12')).toEqual({ id: 12, parentId: 11, children: [] })
    expect(await get('/nodes/40')).toMatchObject({ children: [] })
  })

  it('form a ring where the schema allows no end', async () => {
    const links = [{ rel: 'start', href: '/nodes/1', targetSchema: ref('node') }]
    const mock = await startMock({ links, definitions: { node: { ...node, required: ['parentId'] } } })
    expect(await mock.get('/nodes/1')).toMatchObject({ parentId: 12 })
    expect((await walk(mock)).faults).toEqual([])
  })
})

it('lists, creates and reads in agreement after a key that no list has was read', async () => {
  const all = { rel: 'all', href: '/notes', targetSchema: listOf('note'), submissionSchema: {} }
  const note = { properties: { id: integer, text: string }, links: [self('/notes/{id}'), all] }
  const { get, send } = await startMock({ definitions: { note } })
  const unlisted = await get('/notes/13')
  const { body: created } = await send('POST', '/notes', { text: 'New.' })
  expect(ids(await get('/notes')).slice(-2)).toEqual([12, 14])
  expect([await get('/notes/13'), await get('/notes/14')]).toEqual([unlisted, created])
})
