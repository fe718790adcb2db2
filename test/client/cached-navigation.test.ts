import fc from 'fast-check'
import { createClient } from 'hypernav'
import { expect, it } from 'vitest'
import { stopClock } from '../http/harness.js'
import { inTurn } from '../support/server.js'
import { open } from './harness.js'

const CALLERS = { required: ['v'], links: [{ rel: 'mine', href: '/bare' }] }

/** An API in memory whose data and schemas change with `state.version`, and a client of it. */
function connect(state, options) {
  const requests = []
  const documents = () => {
    const links = ['named', 'bare', 'part'].map((rel) => ({
      rel,
      href: `/${rel}`,
      targetSchema: { $ref: '/target' },
    }))
    const v = { maximum: state.version % 3 }
    return {
      '/named': [{ v: 1 }, 20, '/schema'],
      '/bare': [{ v: state.version }, 20],
      '/part': [{ v: 1, inner: { v: 1 } }, 20, '/parts'],
      '/schema': [{ links, properties: { v } }, 5],
      '/parts': [{ links, properties: { inner: { links: [{ rel: 'describedby', href: '/target' }] } } }, 60],
      '/target': [{ links, properties: { v }, title: `${state.version}` }, 10],
    }
  }
  const fetch = async (url, init) => {
    const { pathname } = new URL(url)
    const [json, maxAge, schema] = documents()[pathname]
    const body = JSON.stringify(json)
    const headers = {
      etag: `"${btoa(body)}"`,
      'cache-control': `max-age=${maxAge}`,
      link: schema ? `<${schema}>; rel=describedby` : '',
    }
    const isSame = init.headers['if-none-match'] === headers.etag
    requests.push(pathname)
    return new Response(isSame ? null : body, { status: isSame ? 304 : 200, headers })
  }
  return { requests, client: createClient({ baseUrl: 'https://api.test', fetch, ...options }) }
}

async function outcomeOf({ client, requests }, { start, schema, rels, cache }) {
  const ref = rels.reduce((from, rel) => from.follow(rel), client.go(start, { schema }))
  const outcome = await ref.get({ cache }).then(
    (resource) => [
      resource.toJSON(),
      resource.fromCache,
      resource.schemas,
      resource.links().map(({ href }) => href),
    ],
    (error) => error.message,
  )
  return [outcome, requests.splice(0)]
}

it('navigates from the cache without waiting as it does the long way', async () => {
  const advance = stopClock()
  const step = fc.record({
    start: fc.constantFrom('/named', '/bare', '/part'),
    schema: fc.constantFrom(undefined, CALLERS),
    rels: fc.array(fc.constantFrom('named', 'bare', 'part'), { maxLength: 2 }),
    cache: fc.constantFrom(undefined, undefined, undefined, 'no-cache'),
    seconds: fc.constantFrom(0, 0, 3, 6),
    changes: fc.nat(1),
  })
  const agrees = async (validation, steps) => {
    const state = { version: 0 }
    // A headers function has to be awaited, which rules out the shortcut.
    const [quick, slow] = [{}, () => ({})].map((headers) => connect(state, { validation, headers }))
    for (const each of steps) {
      advance(each.seconds)
      state.version += each.changes
      expect(await outcomeOf(quick, each)).toEqual(await outcomeOf(slow, each))
    }
  }
  const validation = fc.constantFrom('throw', 'report', 'off')
  await fc.assert(fc.asyncProperty(validation, fc.array(step, { minLength: 8 }), agrees), {
    seed: 3,
    numRuns: 15,
  })
})

it('takes the new Link header of a 304, though the body stays', async () => {
  const headers = (next) => ({ etag: '"1"', link: `<${next}>; rel=next` })
  const { client, server } = await open(
    inTurn({ json: [], headers: headers('/old') }, { status: 304, headers: headers('/new') }),
  )
  expect((await client.go('/').get()).link('next').href).toBe(server.url('/old'))
  const confirmed = await client.go('/').get()
  expect([confirmed.fromCache, confirmed.link('next').href]).toEqual([true, server.url('/new')])
})
