import { mockApi } from 'hypernav/mock'
import { expect, it, vi } from 'vitest'
import { cli, folderWith, startCli } from '../support/cli.js'
import { until } from '../support/clock.js'

vi.mock('msw', () => {
  throw new Error("Cannot find package 'msw'")
})

const shop = 'demo/bookshop/schemas/shop.json'

it('mockApi says how to install msw', async () => {
  await expect(mockApi({}, { baseUrl: 'https://api.test' })).rejects.toThrow(/npm install --save-dev msw/)
})

it('hypernav mock serves on loopback, to pages of any origin, until it is interrupted', async () => {
  const folder = folderWith({ 'fixtures.json': { '/': { name: 'Corner Books', currency: 'EUR' } } })
  const running = startCli(['mock', shop, '--port', '0', '--routes', '--fixtures', `${folder}/fixtures.json`])
  await until(() => running.output.stdout.includes('/books/{id}  GET PUT PATCH DELETE'))
  const [url, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(running.output.stdout)

  const origin = 'http://localhost:5173'
  const entry = await fetch(url, { headers: { origin } })
  expect(await entry.json()).toEqual({ name: 'Corner Books', currency: 'EUR' })
  expect(entry.headers.get('link')).toBe(`<${url}_schemas/shop.json>; rel="describedby"`)
  expect(entry.headers.get('access-control-allow-origin')).toBe(origin)
  const asks = {
    origin,
    'access-control-request-method': 'PATCH',
    'access-control-request-headers': 'if-match',
  }
  const preflight = await fetch(`${url}books/1`, { method: 'OPTIONS', headers: asks })
  expect(preflight.headers.get('access-control-allow-headers')).toBe('if-match')
  await fetch(`${url}books/1`, { method: 'PATCH', body: '{"price":3}' })
  expect(await (await fetch(`${url}books/1`)).json()).toMatchObject({ id: 1, price: 3 })
  expect(await cli(['mock', shop, '--port', port])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('in use'),
  })

  running.interrupt()
  expect(await running.finished).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('PATCH /books/1 200'),
  })
})

it('hypernav mock serves an OpenAPI document in several files', async () => {
  const responses = { 200: { schema: { $ref: 'dog.json' } } }
  const folder = folderWith({
    'api.json': { swagger: '2.0', basePath: '/v1', paths: { '/dogs/{id}': { get: { responses } } } },
    'dog.json': { type: 'object', properties: { id: { type: 'integer' } } },
  })
  const running = startCli(['mock', `${folder}/api.json`, '--port', '0', '--routes'])
  await until(() => running.output.stdout.includes('/dogs/{id}  GET'))
  const [url] = /http:\S+/.exec(running.output.stdout)
  expect(await (await fetch(`${url}v1/dogs/7`)).json()).toEqual({ id: 7 })
  running.interrupt()
  expect(await running.finished).toMatchObject({ code: 0 })
})

it.each([
  [['missing.json'], 'no such file'],
  [[shop, '--port', 'high'], 'whole number'],
  [[shop, '--port', '0', '--fixtures', shop], 'no link leads to'],
])('hypernav mock refuses %j', async (args, reason) => {
  expect(await cli(['mock', ...args])).toMatchObject({ code: 2, stderr: expect.stringContaining(reason) })
})
