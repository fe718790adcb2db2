import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { linesIn, linking, pathsOf, redirect, visitsOf } from '../crawl/harness.js'
import { answers, document, integer, listOf, object } from '../openapi/documents.js'
import { cli, folderWith } from '../support/cli.js'
import { serve } from '../support/server.js'

const record = object({ id: integer })
const paths = {
  '/farms': { get: answers(listOf(record)) },
  '/farms/{id}': { get: answers(record) },
  '/farms/{id}/barn': { get: answers(record) },
  '/farms/{id}/cows/{cow}': { get: answers(record) },
}
const farms = (count) => ({ json: Array.from({ length: count }, (_, id) => ({ id })) })

async function crawled(routes, args = [], root = '') {
  const server = await serve((request) => routes(request.path.slice(root.length)) ?? { json: {} })
  const cwd = folderWith({ 'api.json': document(paths, { servers: [{ url: server.url(root) }] }) })
  const read = (name) => readFileSync(join(cwd, name), 'utf8')
  const run = async (...more) => {
    const command = ['crawl', server.url(root), '--api', 'api.json', '-o', 'out', '--concurrency', '1']
    return { ...(await cli([...command, ...more], { cwd })), lines: linesIn(read('out')) }
  }
  return { ...(await run(...args)), run, read }
}

const answering = (replies) => (path) => replies[path]
const brokenOf = (visits) => pathsOf(visits.filter(({ verdict }) => verdict === 'broken'))

describe('an inferred URL that is not there', () => {
  const missing = { status: 404 }

  it('is broken in the report and in JUnit if a link to it is stated', async () => {
    const { code, read } = await crawled(
      answering({ '/farms': farms(2), '/farms/0/barn': missing, '/farms/1/barn': linking('/farms/0/barn') }),
      ['--report', 'report.html', '--junit', 'junit.xml'],
    )
    expect(code).toBe(1)
    expect(read('report.html')).toMatch(/404 Not Found.*\/farms\/0\/barn.*Coverage/s)
    expect(read('junit.xml')).toMatch(
      /name="GET \/farms\/\{id\}\/barn"><failure message="0 invalid and 1 broken of 2 resources">\S+\/farms\/0\/barn is broken: 404 Not Found \(item of /,
    )
  })

  it.each([
    ['the stated link', { '/farms/0/barn': missing, '/shed': redirect('/farms/0/barn') }],
    ['the inferred link', { '/farms/0/barn': redirect('/shed'), '/shed': missing }],
  ])('is broken if %s gets there by a redirect, also after --resume', async (_, replies) => {
    const first = await crawled(
      answering({
        '/farms': farms(2),
        '/farms/1/barn': linking('/hop'),
        '/hop': linking('/shed'),
        ...replies,
      }),
    )
    for (const { code, stderr } of [first, await first.run('--resume')])
      expect([code, stderr]).toEqual([1, expect.stringContaining('1 broken: 404')])
  })
})

describe('coverage', () => {
  it('counts an operation that redirects to a resource which was visited before', async () => {
    const { stderr } = await crawled(answering({ '/farms': farms(1), '/farms/0/barn': redirect('/farms') }))
    expect(stderr).toContain('Coverage: 3 of 4')
  })

  it.each([
    ['', '/farms/0'],
    ['/v2', '/v2/farms'],
  ])('does not call an operation below "%s" left out that --include %s has', async (root, pattern) => {
    const { stderr } = await crawled(answering({ '/farms': farms(2) }), ['--include', pattern], root)
    expect(stderr).toContain('/farms/{id}/cows/{cow}  needs {cow}, which no resource gave')
  })
})

describe('--include', () => {
  it('lets through the way up to a **', async () => {
    const { lines } = await crawled(answering({ '/farms': farms(1) }), ['--include', '/farms/**/barn'])
    expect(pathsOf(lines)).toContain('/farms')
  })
})

describe('a sample', () => {
  it('does not grow by redirects from another operation, nor by resuming', async () => {
    const routes = (path) =>
      path === '/farms' ? farms(9) : path.endsWith('/barn') ? redirect(`/farms/10${path[7]}`) : undefined
    const first = await crawled(routes, ['--sample', '2'])
    for (const { lines } of [first, await first.run('--sample', '2', '--resume')])
      expect(lines.filter(({ operation }) => operation === '/farms/{id}')).toHaveLength(2)
  })

  it('keeps the place of a resource that redirects within its operation', async () => {
    const routes = answering({ '/farms': farms(1), '/farms/0': redirect('/farms/50') })
    expect(pathsOf((await crawled(routes, ['--sample', '1'])).lines)).toContain('/farms/50')
  })

  it('knows slugs by their siblings, and keeps apart what is below them', async () => {
    const below = (path, names) => linking(...names.map((name) => `${path}/${name}`))
    const server = await serve(({ path }) => {
      if (path === '/') return below('', ['herds', 'news', 'shop'])
      if (path === '/herds' || path.endsWith('/cows')) return below(path, ['ash', 'elm', 'fir', 'oak'])
      return /^\/herds\/\w+$/.test(path) ? below(path, ['cows', 'feed', 'vets']) : { json: {} }
    })
    const found = pathsOf(await visitsOf(server.url(), { sample: 2 }))
    const twice = ['/herds/*', '/herds/*/cows', '/herds/*/cows/*', '/herds/*/feed', '/herds/*/vets']
    expect(found.map((path) => path.replace(/ash|elm|fir|oak/g, '*')).sort()).toEqual(
      ['/', '/herds', '/news', '/shop', ...twice, ...twice].sort(),
    )
  })

  it('checks the fragments of the documents that it takes late', async () => {
    const server = await serve(({ path }) =>
      path === '/' ? linking('/1#/a', '/2#/a', '/3#/a') : { json: {} },
    )
    const visits = await visitsOf(server.url(), { sample: 4 })
    expect(brokenOf(visits)).toEqual(['/1#/a', '/2#/a', '/3#/a'])
  })
})

describe('the fragment of a link that redirects', () => {
  it.each([{}, { sample: 1 }])('is looked for where the redirect leads, with %j', async (options) => {
    const server = await serve({
      '/': linking('/old#/here', '/old#/gone'),
      '/old': redirect('/older'),
      '/older': redirect('/new'),
      '/new': { json: { here: 1 } },
    })
    expect(brokenOf(await visitsOf(server.url(), options))).toEqual(['/new#/gone'])
    expect(server.log()).toEqual(['GET /', 'GET /old', 'GET /older', 'GET /new'])
  })
})

describe('a fragment whose document fails when it is requested again', () => {
  it('is broken, since it could not be checked', async () => {
    let requests = 0
    const server = await serve(({ path }) => {
      if (path === '/doc') return requests++ === 0 ? linking('/late') : { status: 500 }
      return path === '/' ? linking('/doc') : linking('/doc#/a', '/doc#/b')
    })
    expect(brokenOf(await visitsOf(server.url()))).toEqual(['/doc#/a', '/doc#/b'])
  })
})
