import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { HYPER_SCHEMA, linesIn, linking, pathOf, redirect, tree } from '../crawl/harness.js'
import { describedBy } from '../support/api.js'
import { cli, folderWith, spawnCli, startCli } from '../support/cli.js'
import { until } from '../support/clock.js'
import { serve } from '../support/server.js'

const read = (cwd) => readFileSync(join(cwd, 'out'), 'utf8')
const argsFor = (url, ...more) => ['crawl', url, '-o', 'out', '--resume', ...more]
const statuses = (cwd) =>
  linesIn(read(cwd))
    .map((line) => `${pathOf(line)} ${line.status}`)
    .sort()

/** A server whose routes can be changed, and a first crawl of it. */
async function crawled(routes) {
  const cwd = folderWith()
  const server = await serve(({ path }) =>
    typeof routes[path] === 'function' ? routes[path]() : routes[path],
  )
  const resume = (...more) => cli(argsFor(server.url(), ...more), { cwd })
  await resume()
  return { cwd, server, resume }
}

describe('hypernav crawl --resume, after failures', () => {
  it('tries again those that may have passed, and keeps the other lines as they are', async () => {
    const codes = [401, 403, 404, 408, 410, 429, 500, 503]
    const routes = Object.fromEntries(codes.map((status) => [`/${status}`, { status: 404 }]))
    routes['/'] = linking(...Object.keys(routes))
    const { cwd, resume } = await crawled(routes)
    // The statuses are written in afterwards, since the crawl would wait before each of its own retries.
    const before = read(cwd)
      .replace(/(\d+)","status":404/g, '$1","status":$1')
      .replaceAll('{"version"', '{ "version"')
      .replaceAll('\n', '\r\n')
    writeFileSync(join(cwd, 'out'), before)
    for (const status of codes) routes[`/${status}`] = linking()
    expect((await resume('--max-resources', '9')).stderr).toMatch(/9 resources.* 2 broken/)
    const after = codes.map((code) => `/${code} ${code === 404 || code === 410 ? code : 200}`)
    expect(statuses(cwd)).toEqual(['/ 200', ...after])
    const kept = before.replace(/.*"status":(?:401|403|408|429|50\d).*\r\n/g, '')
    expect([read(cwd).slice(0, kept.length), readdirSync(cwd)]).toEqual([kept, ['out']])
  })

  it("checks a retry against its link's schema, and goes on below it", async () => {
    const links = [{ rel: 'item', href: '/old', targetSchema: { required: ['id'] } }]
    const routes = {
      '/': describedBy('/schema', {}),
      '/schema': { json: { $schema: HYPER_SCHEMA, links } },
      '/old': redirect('/item'),
      '/item': { status: 500 },
      '/below': linking(),
    }
    const { cwd, resume } = await crawled(routes)
    await resume()
    expect(statuses(cwd)).toEqual(['/ 200', '/item 500'])
    routes['/item'] = linking('/below')
    await resume()
    expect(statuses(cwd)).toEqual(['/ 200', '/below 200', '/item 200'])
    expect(linesIn(read(cwd))[1].errors).toMatchObject([{ keyword: 'required' }])
  })

  it('gives the target of a bare self link the schema of its item, but only if it fits', async () => {
    const links = [
      { rel: 'self', href: '/items/{id}' },
      { rel: 'notes', href: '/items/{id}/notes' },
    ]
    const server = await serve({
      '/': describedBy('/schema', [{ id: 1 }, { id: 2 }]),
      '/schema': { json: { $schema: HYPER_SCHEMA, items: { required: ['id'], links } } },
      '/items/1': { json: { id: 1 } },
      '/items/2': { json: { name: 'unlike its item' } },
    })
    const cwd = folderWith()
    const resume = (...more) => cli(argsFor(server.url(), '--rel', 'self', ...more), { cwd })
    await resume('--max-resources', '1')
    expect(linesIn(read(cwd))[0].links[0].schema).toBe(`?${server.url('/schema')}#/items`)
    await resume()
    const found = linesIn(read(cwd)).map((line) => [pathOf(line), line.verdict, line.links.length])
    expect(found.sort()).toEqual([
      ['/', 'valid', 4],
      ['/items/1', 'valid', 2],
      ['/items/2', 'unchecked', 0],
    ])
  })

  it('drops the line of a redirect that has gone, and of a URL that now redirects', async () => {
    const routes = {
      '/': linking('/a', '/b'),
      '/a': redirect('/in'),
      '/in': { status: 401 },
      '/b': { status: 500 },
    }
    const { cwd, resume } = await crawled(routes)
    Object.assign(routes, { '/a': linking(), '/b': redirect('/') })
    expect((await resume()).code).toBe(0)
    expect(statuses(cwd)).toEqual(['/ 200', '/a 200'])
  })

  it('keeps and counts the old line if the retry does not happen', async () => {
    const routes = { '/': linking('/a'), '/a': { status: 500 } }
    const { cwd, server, resume } = await crawled(routes)
    const before = read(cwd)
    expect((await resume('--max-depth', '0')).code).toBe(1)
    const run = startCli(argsFor(server.url()), { cwd })
    routes['/a'] = () => run.interrupt()
    expect(await run.finished).toMatchObject({ code: 130, stderr: expect.stringContaining('1 broken') })
    expect(read(cwd)).toBe(before)
  })

  it('ends with one line for each resource after kill -9, and finds no lock in its way', async () => {
    const routes = { '/': linking('/a'), '/a': { status: 500 } }
    const { cwd, server, resume } = await crawled(routes)
    const { child, finished } = spawnCli(argsFor(server.url()), { cwd })
    routes['/a'] = linking('/b')
    routes['/b'] = () => void child.kill('SIGKILL')
    await finished
    expect(statuses(cwd)).toEqual(['/ 200', '/a 200', '/a 500'])
    writeFileSync(join(cwd, '.out.hypernav-copy'), 'half a copy')
    routes['/b'] = linking()
    expect((await resume()).code).toBe(0)
    expect([statuses(cwd), readdirSync(cwd)]).toEqual([['/ 200', '/a 200', '/b 200'], ['out']])
  })

  it('takes repeats out of joined files, and keeps a symbolic link and the permissions', async () => {
    const { cwd, server } = await crawled({ '/': linking() })
    const other = folderWith()
    writeFileSync(join(other, 'all'), read(cwd).repeat(2), { mode: 0o600 })
    symlinkSync('all', join(other, 'out'))
    await cli(argsFor(server.url()), { cwd: other })
    expect(read(other)).toBe(read(cwd))
    expect(lstatSync(join(other, 'out')).isSymbolicLink()).toBe(true)
    expect(statSync(join(other, 'all')).mode & 0o777).toBe(0o600)
  })

  it('goes on after a Retry-After that was too long to wait for', async () => {
    const routes = { '/': linking('/a'), '/a': { status: 429, headers: { 'retry-after': '3600' } } }
    const { cwd, resume } = await crawled(routes)
    const { code, stderr } = await resume()
    expect([code > 0, stderr]).toEqual([true, expect.stringContaining('left alone for 60 minutes')])
    routes['/a'] = linking()
    expect((await resume()).code).toBe(0)
    expect(statuses(cwd)).toEqual(['/ 200', '/a 200'])
  })
})

describe('a second crawl on one file', () => {
  it.each(['--resume', '--overwrite'])('is refused with %s, and harms nothing', async (flag) => {
    const [routes, cwd] = [tree(2), folderWith()]
    let answer: (() => void) | undefined
    const server = await serve(({ path }) =>
      path === '/0' ? routes[path] : new Promise((resolve) => (answer = () => resolve(routes[path]))),
    )
    const args = ['crawl', server.url('/0'), '--report', 'page']
    const first = cli([...args, '-o', 'out'], { cwd })
    await until(() => answer)
    expect(await cli([...args, '-o', join(cwd, 'out'), flag], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Another crawl is writing'),
    })
    answer?.()
    expect((await first).code).toBe(0)
    expect([statuses(cwd), readdirSync(cwd)]).toEqual([
      ['/0 200', '/1 200'],
      ['out', 'page'],
    ])
  })
})
