import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createClient } from 'hypernav'
import { BullMqFrontier } from 'hypernav/bullmq'
import { Redis } from 'ioredis'
import { describe, expect, it, onTestFinished } from 'vitest'
import { intercept } from '../support/api.js'
import { cli, folderWith } from '../support/cli.js'
import { HYPER_SCHEMA, linesIn, linking, pathOf, visitsOf } from './harness.js'
import { freePort, program, startRedis } from './redis-server.js'

// The first release wrote these in the middle of a crawl of the API below. It took `country_code` for a credential.
const fixture = (name) => readFileSync(new URL(`fixtures/${name}.jsonl`, import.meta.url), 'utf8')
const START = 'https://api.test/?country_code=DE'

function openApi() {
  const paths = ['/a', '/b', '/c']
  const links = paths.map((path) => ({
    rel: 'item',
    href: `${path}?country_code=DE`,
    targetSchema: { required: ['id'] },
  }))
  const items = paths.map((path) => [path, linking(START)])
  return intercept({ '/schema': { json: { $schema: HYPER_SCHEMA, links } }, ...Object.fromEntries(items) })
}

describe('a crawl that the first release began', () => {
  it('is finished from its file, with the failure tried again', async () => {
    const [api, text] = [openApi(), fixture('version-1-masked')]
    const cwd = folderWith({ out: text })
    await cli(['crawl', START, '-o', 'out', '--resume', '--concurrency', '1'], { cwd })
    expect(api.log()).toEqual(['GET /schema', 'GET /a?country_code=DE', 'GET /c?country_code=DE'])
    expect(
      linesIn(readFileSync(join(cwd, 'out'), 'utf8')).map((line) => `${pathOf(line)} ${line.verdict}`),
    ).toEqual([
      '/?country_code=*** valid',
      '/b?country_code=*** valid',
      '/a?country_code=DE invalid',
      '/c?country_code=DE invalid',
    ])
  })

  it.skipIf(program === undefined)('is finished from Redis', async () => {
    const port = await freePort()
    const server = await startRedis(port)
    onTestFinished(() => void server.kill('SIGKILL'))
    const url = `redis://127.0.0.1:${port}`
    const redis = new Redis(url)
    for (const [command, ...args] of linesIn(fixture('version-1-redis'))) await redis.call(command, ...args)
    redis.disconnect()
    openApi()
    const frontier = new BullMqFrontier({ url, name: 'old' })
    const visits = await visitsOf(START, { frontier, concurrency: 1 }, createClient({ allow: () => true }))
    expect(visits.map((visit) => `${pathOf(visit)} ${visit.error?.code}`)).toEqual([
      '/b?country_code=DE invalid-response',
      '/c?country_code=DE invalid-response',
    ])
  })
})
