import { createClient } from 'hypernav'
import { expect, it } from 'vitest'
import cases from '../cases/graphs.json'
import { describedBy } from '../support/api.js'
import { serve } from '../support/server.js'

it.each(cases)('$description', async ({ schema, documents, undescribed = [], start, ...expected }) => {
  const routes = Object.entries(documents).map(([path, json]) => [
    path,
    undescribed.includes(path) ? { json } : describedBy('/schema', json),
  ])
  const api = await serve({ ...Object.fromEntries(routes), '/schema': { json: schema } })

  const graph = await createClient({ validation: 'report' }).go(api.url(start)).graph()

  const at = (pointer) => graph.at(pointer).data
  expect(graph.valid, JSON.stringify(graph.errors)).toBe(expected.valid)
  expect(api.requests.map(({ path }) => path).filter((path) => path !== '/schema')).toEqual(expected.fetched)
  for (const [first, second] of expected.same ?? []) expect(at(first)).toBe(at(second))
  for (const [first, second] of expected.distinct ?? []) expect(at(first)).not.toBe(at(second))
  for (const [pointer, value] of Object.entries(expected.values ?? {})) expect(at(pointer)).toEqual(value)
})
