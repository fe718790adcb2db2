import { createClient } from 'hypernav'
import { MemoryFrontier } from 'hypernav/crawl'
import { describe, expect, it } from 'vitest'
import { serve } from '../support/server.js'
import { pathOf, tree, visitsOf } from './harness.js'

describe('an exception during a crawl', () => {
  it('is the error of the one resource that it came from', async () => {
    const server = await serve(tree(4))
    const cause = new RangeError('Invalid string length')
    const fail = (request, next) => (request.url.endsWith('/1') ? Promise.reject(cause) : next(request))
    const visits = await visitsOf(server.url('/0'), { concurrency: 1 }, createClient({ middleware: [fail] }))
    expect(visits.map(pathOf)).toEqual(['/0', '/1', '/2', '/3'])
    expect(visits[1].error).toMatchObject({ code: 'unexpected', cause })
  })

  it('ends the crawl if it came from the frontier', async () => {
    const server = await serve(tree(1))
    const turns = { claim: () => Promise.reject(new Error('no clock')), pause() {} }
    const frontier = Object.assign(new MemoryFrontier(), { turns })
    await expect(visitsOf(server.url('/0'), { frontier })).rejects.toThrow('no clock')
  })
})
