import { AsyncLocalStorage } from 'node:async_hooks'
import { getEventListeners } from 'node:events'
import fc from 'fast-check'
import { HttpError, NetworkError, SchemaError } from 'hypernav'
import { expect, it, onTestFinished } from 'vitest'
import { reset, stall } from '../http/harness.js'
import { describedBy } from '../support/api.js'
import { controlLongTimers, HOUR, until } from '../support/clock.js'
import { transports } from '../support/server.js'
import { FRESH, open } from './harness.js'

// Each transport takes its share.
const NAVIGATIONS = 5000 / transports.length
const AT_ONCE = 50

const truncate = (_, response) => {
  response.writeHead(200, { 'content-length': 100 }).write('{"id":', () => response.destroy())
}
const busy = (status) => () => ({ status, headers: { 'retry-after': '0' } })
const FAULTS = [reset, stall, truncate, busy(429), busy(503)]

const book = { rel: 'book', href: '/books/{id}', hrefSchema: {}, targetSchema: { required: ['id'] } }

function answer({ path }) {
  if (path === '/') return describedBy('/schema', {}, FRESH)
  return { json: path === '/schema' ? { links: [book] } : { id: Number(path.slice('/books/'.length)) } }
}

function complaintsOfNode() {
  const complaints = []
  const note = (complaint) => complaints.push(complaint)
  for (const event of ['unhandledRejection', 'warning']) {
    process.on(event, note)
    onTestFinished(() => void process.off(event, note))
  }
  return complaints
}

it.each(transports)(
  'ends every navigation over $name in the right result or a typed error, and leaves nothing behind',
  async ({ options }) => {
    const complaints = complaintsOfNode()
    const dice = fc.sample(fc.noBias(fc.nat(FAULTS.length * 10 - 1)), { seed: 1, numRuns: NAVIGATIONS })
    const unanswered = new Set()
    const navigation = new AsyncLocalStorage()
    onTestFinished(() => navigation.disable())
    const timers = controlLongTimers(() => navigation.getStore())
    let turn = 0
    const flaky = (request, response) => {
      unanswered.add(response.on('close', () => unanswered.delete(response)))
      const handler = FAULTS[dice[turn++ % dice.length]] ?? answer
      // A book keeps its own navigation waiting. The entry point and its schema may keep any waiting.
      if (handler === stall) timers.pass(HOUR, request.path.startsWith('/books/') ? request.path : undefined)
      return handler(request, response)
    }
    const { client, server } = await open(flaky, { ...options, timeout: HOUR, retry: { limit: 1, delay: 0 } })
    const { signal } = new AbortController()
    const ids = Array(NAVIGATIONS).keys()
    const outcomes = { right: 0, typed: 0, other: [] }

    async function work() {
      for (const id of ids) {
        // Now and then the entry point and its schema must get through the faults too.
        if (id % 100 === 0) client.invalidate()
        const outcome = await navigation
          .run(`/books/${id}`, () => client.go('/').follow('book', { id }).get({ signal }))
          .catch((error) => error)
        if (outcome.data?.id === id) outcomes.right++
        else if ([HttpError, NetworkError, SchemaError].some((kind) => outcome instanceof kind))
          outcomes.typed++
        else outcomes.other.push(outcome)
      }
    }
    await Promise.all(Array.from({ length: AT_ONCE }, work))
    await client.close()

    expect(outcomes.other).toEqual([])
    expect(outcomes.right).toBeGreaterThan(NAVIGATIONS / 2)
    expect(outcomes.typed).toBeGreaterThan(0)
    expect(getEventListeners(signal, 'abort')).toEqual([])
    expect(timers.pending()).toEqual([])
    await until(() => unanswered.size === 0)
    // The idle connections of the global fetch are not the client's to close.
    if (options.fetch === undefined) await until(async () => (await server.connections()) === 0)
    expect(complaints).toEqual([])
  },
)
