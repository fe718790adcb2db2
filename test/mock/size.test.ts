import { describe, expect, it } from 'vitest'
import { startMock } from './harness.js'
import { largeApi, mutualKinds } from './large-schemas.js'

const objectsIn = (value) => JSON.stringify(value).split('{').length - 1

function allRequired(schema) {
  for (const kind of Object.values(schema.definitions)) kind.required = Object.keys(kind.properties)
  return schema
}

describe('the size of an answer', () => {
  it.each([
    ['8 kinds', mutualKinds(8)],
    ['80 kinds', mutualKinds(80)],
    ['lists of kinds', mutualKinds(8, (items) => ({ type: 'array', minItems: 2, items }))],
    ['required lists', allRequired(mutualKinds(8, (items) => ({ type: 'array', items })))],
    ['required kinds or null', allRequired(mutualKinds(8, (kind) => ({ oneOf: [kind, { type: 'null' }] })))],
    ['required kinds or ids', allRequired(mutualKinds(8, (kind) => ({ anyOf: [kind, { type: 'string' }] })))],
  ])('is modest where %s refer to each other', async (_, schema) => {
    const { get } = await startMock(schema)
    const [one, all] = [await get('/'), await get('/all')]
    expect(Object.keys(one)).toEqual(Object.keys(schema.definitions.kind0.properties))
    expect(objectsIn(one)).toBeLessThan(100)
    expect(all).toHaveLength(12)
    expect(objectsIn(all)).toBeLessThan(700)
  })

  it('is modest in an API of 1,644 links, which all have a route', async () => {
    const { get, send } = await startMock(largeApi(274))
    expect(Object.keys(await get('/'))).toHaveLength(274)
    expect(objectsIn(await get('/'))).toBeLessThan(400)
    expect(objectsIn(await get('/kind273s'))).toBeLessThan(700)
    expect((await send('PATCH', '/kind100s/3', { name: 'new' })).body).toMatchObject({ id: 3, name: 'new' })
  })
})
