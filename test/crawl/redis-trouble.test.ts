import { once } from 'node:events'
import { createClient } from 'hypernav'
import { BullMqFrontier } from 'hypernav/bullmq'
import { crawl } from 'hypernav/crawl'
import { Redis } from 'ioredis'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { folderWith } from '../support/cli.js'
import { serve } from '../support/server.js'
import { tree } from './harness.js'
import { freePort, program, startRedis } from './redis-server.js'

/** A Redis of the test's own, and a crawl of 30 resources that calls `steps[n]` after the nth. */
async function setUp() {
  const [port, dir, api] = [await freePort(), folderWith(), await serve(tree(30))]
  let server = await startRedis(port, '--dir', dir)
  onTestFinished(() => void server.kill('SIGKILL'))
  const url = `redis://127.0.0.1:${port}`
  return {
    freeze: () => server.kill('SIGSTOP'),
    async send(command, ...args) {
      const redis = new Redis(url)
      await redis.call(command, ...args)
      redis.disconnect()
    },
    async restart() {
      server.kill('SIGKILL')
      await once(server, 'exit')
      server = await startRedis(port, '--dir', dir)
    },
    async run(steps, path = '') {
      const frontier = new BullMqFrontier({ url: url + path, name: 'n', lease: 500 })
      const seen = new Set()
      for await (const visit of crawl(createClient(), api.url('/0'), { frontier, concurrency: 1 }))
        await steps[seen.add(visit.url).size]?.()
      return seen.size
    },
  }
}

describe.skipIf(program === undefined)('a shared crawl whose Redis is in trouble', () => {
  it.each([
    ['restarts empty', ({ restart }) => ({ 5: restart })],
    ['restarts from an older snapshot', ({ send, restart }) => ({ 2: () => send('save'), 5: restart })],
    ['is flushed', ({ send }) => ({ 5: () => send('flushall') })],
    ['evicts the queue', ({ send }) => ({ 5: () => send('del', 'hypernav:{n}:wait') })],
  ])('ends with an error if it %s', async (_, stepsFor) => {
    const redis = await setUp()
    await expect(redis.run(stepsFor(redis))).rejects.toMatchObject({
      code: 'frontier',
      message: expect.stringContaining('has lost data'),
    })
  })

  it('goes on if it restarts with all its data', async () => {
    const { run, send, restart } = await setUp()
    expect(await run({ 5: () => send('save').then(restart) })).toBe(30)
  })

  it('ends with an error if it is frozen', async () => {
    const { run, freeze } = await setUp()
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] })
    onTestFinished(() => void vi.useRealTimers())
    const frozen = run({ 5: () => freeze() && vi.advanceTimersByTime(11_000) })
    await expect(frozen).rejects.toThrow('it has not answered for 10 seconds')
  })

  it('does not run in another database than the one that was named', async () => {
    const { run } = await setUp()
    await expect(run({}, '/99')).rejects.toThrow('DB index is out of range')
    expect(await run({}, '/3')).toBe(30)
  })
})

describe('the URL of a Redis', () => {
  it.each([
    ['redis:///0', 'no host'],
    ['redis://store.test:0', 'port is 0'],
    ['redis://store.test/nightly', 'not the number of a database'],
    ['redis://ann:12/hidden@store.test', 'not the number of a database'],
    ['redis://ann:12#hidden@store.test', 'a fragment'],
    ['redis://:hidden%@store.test', 'stray'],
    ['redis://hidden@store.test', 'no password'],
    ['redis://store.test?tls=false', 'may only have'],
    ['redis://store.test/1?db=2', 'db twice'],
  ])('is refused if it is %s', (url, reason) => {
    const make = () => new BullMqFrontier({ url, name: 'n' })
    expect(make).toThrow(reason)
    expect(make).not.toThrow('hidden')
  })
})
