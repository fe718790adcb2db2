import type { ChildProcess } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createClient } from 'hypernav'
import { BullMqFrontier } from 'hypernav/bullmq'
import { crawl } from 'hypernav/crawl'
import { Redis } from 'ioredis'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { held } from '../http/harness.js'
import { answers, document, object } from '../openapi/documents.js'
import { describedBy } from '../support/api.js'
import { bundleCli, cli, folderWith, spawnCli } from '../support/cli.js'
import { controlLongTimers, HOUR, until } from '../support/clock.js'
import { serve } from '../support/server.js'
import { HYPER_SCHEMA, linesIn, linking, pathsOf, tree, visitsOf } from './harness.js'
import { freePort, program, startRedis } from './redis-server.js'

describe.skipIf(program === undefined)('a crawl that is shared through Redis', () => {
  let server: ChildProcess
  let url: string
  let redis: Redis
  beforeAll(async () => {
    const port = await freePort()
    server = await startRedis(port, '--requirepass', 'redis-pass')
    url = `redis://:redis-pass@127.0.0.1:${port}`
    redis = new Redis(url)
  })
  afterAll(() => {
    redis?.disconnect()
    server?.kill('SIGKILL')
  })

  const frontier = (name, lease = HOUR) => new BullMqFrontier({ url, name, lease })

  async function contentsOf(name) {
    const read = {
      string: ['get'],
      hash: ['hgetall'],
      list: ['lrange', 0, -1],
      set: ['smembers'],
      zset: ['zrange', 0, -1],
      stream: ['xrange', '-', '+'],
    }
    const contents = {}
    for (const key of await redis.keys(`hypernav:{${name}}:*`)) {
      const [command, ...args] = read[await redis.type(key)] ?? ['exists']
      contents[key] = await redis.call(command, key, ...args)
    }
    return contents
  }

  it('has one sample for all its workers, who must agree on its size', async () => {
    const api = await serve(tree(120))
    const work = (sample) =>
      visitsOf(api.url('/0'), { frontier: frontier('sampled'), sample, concurrency: 1 })
    expect((await Promise.all([work(9), work(9), work(9)])).flat()).toHaveLength(9)
    await expect(work(8)).rejects.toThrow('has the sample 9, not 8')
  })

  it("says that a worker's coverage is only its own", async () => {
    const api = await serve({ '/hats': { json: {} } })
    const get = answers(object({}))
    const cwd = folderWith({ 'api.json': document({ '/hats': { get }, '/hats/{id}': { get } }) })
    const command = ['crawl', api.url(), '--api', 'api.json', '--redis', url, '--name', 'partial']
    expect((await cli(command, { cwd })).stderr).toContain("The coverage and its reasons are this worker's")
  })

  it('reports every resource though one of three worker processes is killed', async () => {
    const routes = tree(120)
    const cwd = folderWith()
    const [names, hanging] = [['a', 'b', 'c'], new Set()]
    const api = await serve(async ({ path, headers }) => {
      // From a few resources in, no request is answered until each worker has one; then those of "a" never are.
      if (Number(path.slice(1)) < 13) return routes[path]
      hanging.add(headers['x-worker'])
      await until(() => hanging.size === 3)
      if (headers['x-worker'] !== 'a') return routes[path]
      workers[0].child.kill('SIGKILL')
    })
    const shared = ['--redis', url, '--name', 'three', '--lease', '0.5']
    const command = ['crawl', api.url('/0'), ...shared, '--timeout', '3600', '--concurrency', '4']
    const main = bundleCli()
    const workers = names.map((name) =>
      spawnCli([...command, '-o', name, '-H', `X-Worker: ${name}`], { cwd, main }),
    )
    const results = await Promise.all(workers.map(({ finished }) => finished))
    expect(results.map(({ code }) => code)).toEqual([null, 0, 0])
    const files = names.map((name) => linesIn(readFileSync(join(cwd, name), 'utf8')))
    expect([...new Set(pathsOf(files.flat()))]).toEqual(Object.keys(routes).sort())
    expect(files.slice(1).map(({ length }) => length)).not.toContain(0)
  })

  it('visits each resource once when no worker dies, and leaves no job behind', async () => {
    const api = await serve(tree(60))
    const visits = await Promise.all(
      [1, 2, 3].map(() => visitsOf(api.url('/0'), { frontier: frontier('once') })),
    )
    expect(pathsOf(visits.flat())).toEqual(Object.keys(tree(60)).sort())
    expect(api.requests).toHaveLength(60)
    expect(Object.keys(await contentsOf('once')).length).toBeLessThan(10)
    const late = await cli(['crawl', api.url('/0'), '--redis', url, '--name', 'once'])
    expect(late).toMatchObject({
      code: 0,
      stdout: '',
      stderr: expect.stringContaining('choose another --name'),
    })
  })

  it('hands on what a worker leaves, with its targetSchema and without its credentials', async () => {
    const links = [{ rel: 'item', href: '/item?token=query-secret', targetSchema: { required: ['id'] } }]
    const api = await serve({
      '/': describedBy('/schema', {}),
      '/schema': { json: { $schema: HYPER_SCHEMA, links } },
      '/item': { json: {} },
    })
    const start = api.url('/?token=query-secret').replace('//', '//ann:url-secret@')
    const client = () => createClient({ baseUrl: api.origin, headers: { 'x-api-key': 'header-secret' } })
    for await (const { depth } of crawl(client(), start, { frontier: frontier('left', 10_000) }))
      if (depth === 1) break
    const stored = JSON.stringify(await contentsOf('left'))
    expect(stored).toContain('/item?token=***')
    expect(stored).not.toMatch(/-secret|redis-pass/)
    const visits = await visitsOf(start, { frontier: frontier('left', 10_000) }, client())
    expect(visits).toMatchObject([
      { url: api.url('/item?token=query-secret'), error: { errors: [{ keyword: 'required' }] } },
    ])
  })

  it("keeps a slow worker's job for longer than a lease", async () => {
    const [timers, slow] = [controlLongTimers(), held(linking())]
    const api = await serve(slow.handler)
    const work = () =>
      visitsOf(api.url(), { frontier: frontier('slow') }, createClient({ timeout: 9 * HOUR }))
    const workers = Promise.all([work(), work()])
    await slow.arrived
    const [lock] = await redis.keys('hypernav:{slow}:*:lock')
    // Two leases pass, half a lease at a time, for the keys in Redis and for the timers of the workers.
    for (let step = 0; step < 4; step++) {
      for (const key of await redis.keys('hypernav:{slow}:*')) {
        const left = await redis.pttl(key)
        if (left > 0) await redis.pexpire(key, left - HOUR / 2)
      }
      timers.pass(HOUR / 2)
      await until(async () => (await redis.pttl(lock)) > HOUR / 2)
    }
    slow.release()
    await workers
    expect(api.requests).toHaveLength(1)
  })

  it("shares the turns of an origin, on Redis's clock", async () => {
    const [first, second] = [frontier('turns'), frontier('turns')]
    await Promise.all([first, second].map((each) => each.open({ start: [] })))
    expect(await first.turns.claim('a', HOUR)).toBe(0)
    expect(await second.turns.claim('a', HOUR)).toBeGreaterThan(HOUR / 2)
    expect(await second.turns.claim('b', 0)).toBe(0)
    await second.turns.pause('b', HOUR)
    expect(await first.turns.claim('b', 0)).toBeGreaterThan(HOUR / 2)
    await Promise.all([first.close(), second.close()])
  })

  it('refuses to join a crawl of another plan or format', async () => {
    const api = await serve(tree(1))
    await visitsOf(api.url('/0'), { frontier: frontier('plan'), maxDepth: 2 })
    await expect(visitsOf(api.url('/0'), { frontier: frontier('plan') })).rejects.toThrow(
      'has the maxDepth 2, not none',
    )
    await redis.set('hypernav:{future}:plan', '{"version":2}')
    await expect(visitsOf(api.url('/0'), { frontier: frontier('future') })).rejects.toThrow(
      'is stored in format 2',
    )
  })

  it('says in a line that Redis is not there or refuses, and not its password', async () => {
    const api = await serve(tree(1))
    const cwd = folderWith()
    for (const [wrong, reason] of [
      [`redis://:wrong-pass@127.0.0.1:${await freePort()}`, 'ECONNREFUSED'],
      [url.replace('redis-pass', 'wrong-pass'), 'WRONGPASS'],
    ]) {
      const { code, stderr } = await cli(
        ['crawl', api.url('/0'), '--redis', wrong, '--name', 'x', '--report', 'r.html'],
        { cwd },
      )
      expect([code, stderr]).toEqual([
        2,
        expect.stringMatching(new RegExp(`^error: Redis at 127.* failed: .*${reason}`)),
      ])
      expect(stderr).not.toContain('wrong-pass')
    }
    expect(existsSync(join(cwd, 'r.html'))).toBe(false)
  })
})
