import { createClient } from 'hypernav'
import { MemoryFrontier } from 'hypernav/crawl'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { pathsOf, visitsOf } from './harness.js'

const ORIGIN = 'https://api.test'

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }))
afterEach(() => void vi.useRealTimers())

/** Crawls a root with these links on a fake clock. `answer` gets a URL and how often it was asked for before. */
async function crawlOnClock(targets, options, answer = () => undefined, clientOptions = {}) {
  const requests = []
  const start = performance.now()
  const link = targets.map((target) => `<${target}>; rel="item"`).join(', ')
  const fetch = async (url) => {
    const before = requests.filter((request) => request.url === url).length
    requests.push({ url, at: performance.now() - start })
    return Response.json({}, url === `${ORIGIN}/` ? { headers: { link } } : answer(url, before))
  }
  const client = createClient({ fetch, retry: { delay: 10 }, allow: () => true, ...clientOptions })
  let isOver = false
  const crawling = visitsOf(ORIGIN, options, client).finally(() => {
    isOver = true
  })
  crawling.catch(() => undefined)
  while (!isOver) await vi.advanceTimersToNextTimerAsync()
  const times = requests.map(({ at }) => at)
  return { visits: await crawling, requests, gaps: times.slice(1).map((at, index) => at - times[index]) }
}

describe('the pace of a crawl', () => {
  it('keeps to the rate, retries and redirects included', async () => {
    const answer = (url, before) => {
      if (url.endsWith('/moved')) return { status: 301, headers: { location: '/there' } }
      return url.endsWith('/busy') && before < 2 ? { status: 503 } : undefined
    }
    const { visits, gaps } = await crawlOnClock(['/a', '/busy', '/moved'], { rate: 4 }, answer)
    expect(pathsOf(visits.filter(({ error }) => !error))).toEqual(['/', '/a', '/busy', '/there'])
    expect(gaps).toEqual(Array(6).fill(250))
  })

  it('has a rate for each origin', async () => {
    const other = 'https://other.test'
    const { requests } = await crawlOnClock(['/a', `${other}/a`, `${other}/b`], { rate: 1, origins: [other] })
    expect(requests.map(({ at }) => at)).toEqual([0, 0, 1000, 1000])
  })

  it('leaves an origin alone for as long as a 429 asks, then goes slower, and recovers', async () => {
    const targets = Array.from({ length: 60 }, (_, index) => `/${index}`)
    const answer = (url, before) =>
      url.endsWith('/1') && before === 0 ? { status: 429, headers: { 'retry-after': '40' } } : undefined
    const { visits, gaps } = await crawlOnClock(targets, { rate: 10 }, answer)
    expect(visits.filter(({ resource }) => resource)).toHaveLength(61)
    expect(gaps.slice(0, 4).map(Math.round)).toEqual([100, 100, 40_000, 200])
    expect(Math.round(gaps.at(-1))).toBe(100)
  })

  it.each([
    [{}, '1', 5],
    [{ retry: false }, '1', 1],
    [{}, '86400', 1],
  ])(
    'with %j reports a URL that always says to retry after %s s, after %i requests',
    async (options, seconds, count) => {
      const answer = () => ({ status: 429, headers: { 'retry-after': seconds } })
      const { visits, requests } = await crawlOnClock(['/never'], {}, answer, options)
      expect([visits[1].error.status, requests.length - 1]).toEqual([429, count])
    },
  )

  it.each([403, 503])('leaves an origin alone for as long as a %i asks', async (status) => {
    const answer = (url, before) =>
      url.endsWith('/a') && before === 0 ? { status, headers: { 'retry-after': '600' } } : undefined
    const { visits, gaps } = await crawlOnClock(['/a', '/b'], { rate: 10 }, answer)
    expect(visits.filter(({ resource }) => resource)).toHaveLength(3)
    expect(Math.round(gaps[1])).toBe(600_000)
  })

  it('takes a 403 without Retry-After as final', async () => {
    expect((await crawlOnClock(['/a'], {}, () => ({ status: 403 }))).requests).toHaveLength(2)
  })

  it.each([403, 429, 503])('stops when a %i asks for hours, and sends nothing more', async (status) => {
    const answer = vi.fn(() => ({ status, headers: { 'retry-after': '7200' } }))
    await expect(crawlOnClock(['/a', '/b', '/c'], { rate: 10 }, answer)).rejects.toMatchObject({
      code: 'retry-after',
      message: expect.stringContaining('left alone for 2 hours'),
    })
    expect(answer).toHaveBeenCalledOnce()
  })

  it('keeps the refused request in its frontier when it stops', async () => {
    const frontier = new MemoryFrontier()
    const refuse = () => ({ status: 429, headers: { 'retry-after': '7200' } })
    await expect(crawlOnClock(['/a'], { frontier }, refuse)).rejects.toMatchObject({ code: 'retry-after' })
    expect(pathsOf((await crawlOnClock(['/a'], { frontier })).visits)).toEqual(['/a'])
  })
})
