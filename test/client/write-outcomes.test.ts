import fc from 'fast-check'
import { HttpError, NetworkError, UnknownOutcomeError } from 'hypernav'
import { describe, expect, it } from 'vitest'
import { failure, redirect, reset } from '../http/harness.js'
import { inTurn, transports } from '../support/server.js'
import { open } from './harness.js'

const retry = { delay: 0 }

describe.each(transports)('over $name', ({ options }) => {
  const errorOf = async (action, ...answers) => {
    const { client } = await open(
      { '/': inTurn(...answers), '/gone': { status: 404 }, '/cut': reset },
      { ...options, retry },
    )
    return failure(client.go('/')[action](action === 'delete' ? undefined : {}))
  }

  it.each([
    ['put', reset, 412],
    ['put', reset, 409],
    ['put', reset, 503],
    ['put', { status: 504 }, 412],
    ['delete', reset, 404],
    ['delete', { status: 503 }, 410],
  ])('%s has an unknown outcome after %o and then %i', async (action, first, status) => {
    const error = await errorOf(action, first, { status })
    expect(error).toBeInstanceOf(UnknownOutcomeError)
    expect(error).toMatchObject({ code: 'unknown-outcome' })
    expect(error.status).toBeUndefined()
    expect(error.message).not.toMatch(/repeat the change|try again/i)
  })

  it.each([{ status: 429 }, { status: 503, headers: { 'retry-after': '0' } }])(
    'a conflict after the refusal %j is a conflict',
    async (first) => {
      expect(await errorOf('put', first, { status: 412 })).toMatchObject({ name: 'HttpError', status: 412 })
    },
  )

  it.each([
    ['a gateway that fails', { status: 504 }, 'may or may not'],
    [
      'a broken answer',
      { body: '{"id":', headers: { 'content-type': 'application/json' } },
      'POST itself succeeded',
    ],
    ['a 303 to nothing', redirect(303, '/gone'), 'POST itself succeeded'],
    ['a 303 to a broken connection', redirect(303, '/cut'), 'POST itself succeeded'],
    ['a 302 to nothing', redirect(302, '/gone'), 'may have been carried out'],
  ])('the error for %s says what became of a POST', async (_, answer, advice) => {
    expect((await errorOf('submit', answer)).message).toContain(advice)
  })

  it('warns when a 301 makes a GET of a POST', async () => {
    const { client } = await open({ '/': redirect(301, '/new'), '/new': { json: [] } }, options)
    expect((await client.go('/').submit({})).warnings).toMatchObject([{ keyword: 'redirect' }])
  })

  it.each([1, 2])(
    'applies each change once or calls it unknown, whatever is lost (seed %i)',
    async (seed) => {
      const FATES = ['request lost', 'answer lost', 'gateway before', 'gateway after']
      const dice = fc.sample(fc.noBias(fc.nat(9)), { seed, numRuns: 997 })
      const applied = []
      let turn = 0
      const carryOut = ({ method, headers, text }) => {
        const etag = `"${applied.length}"`
        if (method === 'GET') return { json: {}, headers: { etag } }
        if (method !== 'POST' && headers['if-match'] !== etag) return { status: 412 }
        applied.push(Number(headers['x-change'] ?? JSON.parse(text).change))
        return { status: 204 }
      }
      const lossy = (request, response) => {
        const fate = request.method === 'GET' ? undefined : FATES[dice[turn++ % dice.length]]
        const reply = fate === 'request lost' || fate === 'gateway before' ? undefined : carryOut(request)
        if (fate === undefined) return reply
        return fate.startsWith('gateway') ? { status: 502 } : reset(request, response)
      }
      const { client } = await open(lossy, { ...options, retry })
      const ref = client.go('/')
      const WRITES = [
        (seen, change) => seen.put({ change }),
        (seen, change) => seen.patch({ change }),
        (seen, change) => seen.delete({ headers: { 'x-change': String(change) } }),
        (_, change) => ref.submit({ change }),
      ]
      // The manual's recipe: after a conflict, read again and repeat.
      const make = async (change) => {
        try {
          await WRITES[change % WRITES.length](await ref.get(), change)
          return 'done'
        } catch (error) {
          if (error instanceof HttpError && error.status === 412) return make(change)
          expect(error.message).toContain('may or may not')
          expect(error instanceof NetworkError || error.status === 502).toBe(true)
          return error.code
        }
      }
      const outcomes = []
      for (let change = 0; change < 80; change += 2)
        outcomes.push(...(await Promise.all([make(change), make(change + 1)])))

      expect(applied).toEqual([...new Set(applied)])
      expect(
        outcomes.flatMap((outcome, change) =>
          outcome === 'done' && !applied.includes(change) ? [change] : [],
        ),
      ).toEqual([])
      expect(outcomes).toEqual(expect.arrayContaining(['done', 'unknown-outcome', 'network']))
    },
  )
})
