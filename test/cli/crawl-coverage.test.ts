import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createClient } from 'hypernav'
import { describe, expect, it, onTestFinished } from 'vitest'
import { DRAFT_04 } from '../client/harness.js'
import { HYPER_SCHEMA, linesIn, linking, pathOf, pathsOf, visitsOf } from '../crawl/harness.js'
import { answers, document, inQuery, integer, listOf, object, text } from '../openapi/documents.js'
import { describedBy } from '../support/api.js'
import { cli, folderWith, startCli } from '../support/cli.js'
import { until } from '../support/clock.js'
import { dataPath, describeWholeApis } from '../support/outside-data.js'
import { serve } from '../support/server.js'

const record = object({ id: integer })
const api = document({
  '/apps': { get: answers(listOf(record)) },
  '/apps/{id}': { get: answers(record) },
  '/apps/{id}/dynos': { get: answers(listOf(record)) },
  '/apps/{id}/dynos/{dynoId}': { get: answers(record) },
  '/apps/{id}/builds/{build}': { get: answers(record) },
  '/apps/{id}/logo': { get: answers(record) },
  '/search': { get: answers(listOf(record), { parameters: [inQuery('q', text, { required: true })] }) },
})

/** Ten apps. Only the seventh has dynos, and its entry in the list says so. None has a logo. */
function platform({ path }) {
  if (path === '/apps')
    return { json: Array.from({ length: 10 }, (_, id) => ({ id, dynos: id === 7 ? 2 : 0 })) }
  if (path.endsWith('/dynos')) return { json: path === '/apps/7/dynos' ? [{ id: 1 }, { id: 2 }] : [] }
  if (path.startsWith('/search')) return { json: [] }
  return path.endsWith('/logo') || path === '/' ? { status: 404 } : { json: { id: 1 } }
}

async function crawled(routes, ...args) {
  const server = await serve(routes)
  const cwd = folderWith({ 'api.json': api })
  const run = async (...more) => {
    const result = await cli(['crawl', server.url(), '--api', 'api.json', '-o', 'out.jsonl', ...more], {
      cwd,
    })
    return {
      ...result,
      lines: result.code === 2 ? [] : linesIn(readFileSync(join(cwd, 'out.jsonl'), 'utf8')),
    }
  }
  return { ...(await run(...args)), run, server }
}

describe('the reach of a crawl', () => {
  it('goes from the root of an API by inferred links, whose 4xx is no fault', async () => {
    const { code, lines, stderr } = await crawled(platform)
    expect(code).toBe(0)
    expect(lines.find((line) => pathOf(line) === '/apps/7/dynos/2')).toMatchObject({
      verdict: 'valid',
      inferred: true,
      operation: '/apps/{id}/dynos/{dynoId}',
    })
    expect(stderr).toMatch(/23 valid, 0 invalid, 0 broken, 10 not reached/)
  })

  it('counts a 5xx from an inferred URL as broken, and a 4xx too if any resource states the link', async () => {
    const failing = await crawled((request) =>
      request.path === '/apps/1' ? { status: 501 } : platform(request),
    )
    const stating = await crawled((request) =>
      request.path === '/apps/7/dynos/1' ? linking('/apps/1/logo') : platform(request),
    )
    for (const { code, stderr } of [failing, stating])
      expect([code, stderr]).toEqual([1, expect.stringContaining('1 broken')])
  })

  it('stays with stated links under --no-infer', async () => {
    const { lines, stderr } = await crawled(platform, '--no-infer')
    expect(pathsOf(lines)).toEqual(['/apps'])
    expect(stderr).toContain('/apps/{id}/dynos  only an inferred link leads to it')
  })

  it('infers from a hyper-schema that it starts at', async () => {
    const app = { properties: { id: integer } }
    const schema = {
      $schema: DRAFT_04,
      links: [
        { rel: 'apps', href: '/apps', targetSchema: listOf(app) },
        { rel: 'dynos', href: '/apps/{id}/dynos' },
      ],
    }
    const client = createClient({ apiRoot: (await serve(platform)).origin })
    const count = async (infer) => (await visitsOf(client.fromSchema(schema), { infer }, client)).length
    expect([await count(undefined), await count(false)]).toEqual([11, 1])
  })

  it('follows the links that --input fills, once for each value, and names input that none took', async () => {
    const { lines, stderr } = await crawled(
      platform,
      '-i',
      'q=a b',
      '-i',
      'id=3',
      '-i',
      'build=1',
      '-i',
      'build=2',
      '-i',
      'qq=1',
    )
    expect(pathsOf(lines)).toEqual(
      expect.arrayContaining(['/search?q=a%20b', '/apps/3/builds/1', '/apps/3/builds/2']),
    )
    expect(stderr).toContain('No link in this run took the input "qq".')
  })

  it('says that an input does not fit, in its notes and in the coverage, and repeats no secret', async () => {
    const server = await serve(platform)
    const taking = (name, place) => ({
      get: answers(record, { parameters: [{ name, in: place, required: true, schema: integer }] }),
    })
    const paths = {
      '/apps': { get: answers(listOf(record)) },
      '/builds/{build}': taking('build', 'path'),
      '/jobs/{job}': taking('job', 'path'),
      '/search': taking('token', 'query'),
    }
    const cwd = folderWith({ 'api.json': document(paths) })
    const input = ['build=latest', 'job=1', 'job=last', 'token=hidden'].flatMap((each) => ['-i', each])
    const { stdout, stderr } = await cli(['crawl', server.url(), '--api', 'api.json', ...input], { cwd })
    expect(pathsOf(linesIn(stdout))).toContain('/jobs/1')
    for (const name of ['build', 'job', 'token'])
      expect(stderr).toMatch(new RegExp(`The input "${name}" does not fit the link .*: it must be integer`))
    expect(stderr).toContain('/builds/{build}  needs {build}, and the input for that does not fit')
    expect(stderr).toContain('/search  needs {token} in its query, and the input for that does not fit')
    expect(stderr).not.toMatch(/No link in this run took|hidden/)
  })

  it('names each --exclude that left nothing out, also when it is resumed', async () => {
    // The first two match the same links, and the third matches only an operation.
    const patterns = ['/apps/*/logo', '/**/logo', '/apps/*/builds', '/aps']
    const args = patterns.flatMap((each) => ['--exclude', each])
    const { stderr, run } = await crawled(platform, ...args)
    for (const text of [stderr, (await run('--resume', ...args)).stderr])
      expect(text).toContain('Nothing was left out by the pattern "/aps".')
  })

  it.each([
    [
      ['--include', '/apps/7/dynos'],
      ['/apps', '/apps/7', '/apps/7/dynos', '/apps/7/dynos/1', '/apps/7/dynos/2'],
    ],
    [
      ['--include', '/apps/7', '--exclude', '/**/dynos', '--exclude', '/apps/{id}/lo*'],
      ['/apps', '/apps/7'],
    ],
  ])('keeps to %j', async (args, paths) => {
    expect(pathsOf((await crawled(platform, ...args)).lines)).toEqual(paths)
  })

  it.each([
    [{ sample: 0 }],
    [{ include: ['https://x.example/a'] }],
    [{ exclude: '/a' }],
    [{ input: 'a=b' }],
    [{ infer: 'no' }],
  ])('refuses %j', async (options) => {
    await expect(visitsOf('http://127.0.0.1/', { ...options, maxResources: 0 })).rejects.toMatchObject({
      code: 'invalid-option',
    })
  })
})

describe('a sample', () => {
  const countsOf = (lines) =>
    [...new Set(lines.map(({ operation }) => operation))].map(
      (name) => lines.filter(({ operation }) => operation === name).length,
    )

  it('has at most n of each operation, and takes the part that has something below it', async () => {
    const { lines } = await crawled(platform, '--sample', '1')
    expect(pathsOf(lines)).toEqual(['/apps', '/apps/7', '/apps/7/dynos', '/apps/7/dynos/1', '/apps/7/logo'])
  })

  it('is the same size when it is stopped and resumed at every line', async () => {
    const { run } = await crawled(platform, '--sample', '3', '--max-resources', '1')
    const upTo = (most) => run('--sample', '3', '--resume', '--max-resources', String(most))
    for (let most = 2; most < 13; most++) await upTo(most)
    const last = await upTo(13)
    expect(new Set(pathsOf(last.lines)).size).toBe(12)
    expect(countsOf(last.lines).sort()).toEqual([1, 2, 3, 3, 3])
  })

  it('goes down a tree of one kind, and not only along its top', async () => {
    const below = {
      '/': [1, 2, 3, 4].map((id) => `/folders/${id}`),
      '/folders/1': ['/folders/5'],
      '/folders/5': ['/files/1'],
    }
    const server = await serve(({ path }) => linking(...(below[path] ?? [])))
    expect(pathsOf(await visitsOf(server.url(), { sample: 2 }))).toEqual([
      '/',
      '/files/1',
      '/folders/1',
      '/folders/5',
    ])
  })

  it('knows ids without digits by the values beside their links', async () => {
    const users = ['ann', 'bo', 'cy'].map((login) => ({
      login,
      _links: { self: { href: `/users/${login}` } },
    }))
    const server = await serve(({ path }) => ({ json: path === '/' ? { users } : {} }))
    expect(pathsOf(await visitsOf(server.url(), { sample: 2 }))).toEqual(['/', '/users/ann', '/users/bo'])
  })
})

describe('coverage', () => {
  it('lists each operation that was not reached, with the reason', async () => {
    const { stderr } = await crawled(platform)
    expect(stderr).toContain(
      [
        'Coverage: 4 of 7 GET operations (57.1%). Not reached:',
        '  /apps/{id}/builds/{build}  needs {build}, which no resource gave',
        '  /apps/{id}/logo  failed: 404 Not Found',
        '  /search  needs {q} in its query, which no input gave',
      ].join('\n'),
    )
  })

  it.each([
    [['--max-depth', '1'], '/apps/{id}/dynos/{dynoId}  is beyond the greatest depth'],
    [['--exclude', '/apps/*/dynos'], '/apps/{id}/dynos/{dynoId}  is excluded'],
    [['--max-resources', '1'], '/apps/{id}/dynos  the crawl stopped before it was reached'],
  ])('gives the reason under %j', async (args, reason) => {
    expect((await crawled(platform, ...args)).stderr).toContain(reason)
  })

  it('is a gate, over the whole file', async () => {
    const { code, run } = await crawled(platform, '--min-coverage', '57')
    const failed = await run('--resume', '--min-coverage', '57.2%')
    expect([code, failed.code]).toEqual([0, 1])
    expect(failed.stderr).toContain('The coverage of 57.1% is below the 57.2% that is required.')
  })

  it('cannot be demanded without an API', async () => {
    const { code, stderr } = await cli(['crawl', (await serve({})).url(), '--min-coverage', '1'])
    expect([code, stderr]).toEqual([2, expect.stringContaining('--min-coverage needs a document')])
  })
})

describe('verdicts', () => {
  it('a resource without a schema is unchecked, and fails --require-schema', async () => {
    const server = await serve({ '/': { json: {} } })
    const [plain, strict] = [
      await cli(['crawl', server.url()]),
      await cli(['crawl', server.url(), '--require-schema']),
    ]
    expect([linesIn(plain.stdout)[0].verdict, plain.code, strict.code]).toEqual(['unchecked', 0, 1])
    expect(plain.stderr).toContain('1 unchecked, 0 valid')
  })

  it('each link to a part that is not there is broken, and its document is requested once', async () => {
    const parts = ['/doc#/a', '/doc#/b', '/doc#nameless', '#/parts/0', '#/absent']
    const links = parts.map((href) => ({ rel: 'related', href }))
    const server = await serve({
      '/': describedBy('/schema', { parts }),
      '/schema': { json: { $schema: HYPER_SCHEMA, links } },
      '/doc': { json: { a: 1 } },
    })
    const visits = await visitsOf(server.url())
    expect(pathsOf(visits.filter(({ verdict }) => verdict === 'broken'))).toEqual([
      '/#/absent',
      '/doc#/b',
      '/doc#nameless',
    ])
    expect(server.log()).toEqual(['GET /', 'GET /schema', 'GET /doc'])
  })

  it('401 and 403 are one cause, which says how many more have it, and a rel that nothing has is named', async () => {
    const server = await serve({
      '/': linking('/a', '/b', '/c'),
      '/a': { status: 401 },
      '/b': { status: 403 },
      '/c': { status: 403 },
    })
    const { stderr } = await cli(['crawl', server.url(), '--rel', 'item', '--rel', 'itme'])
    expect(stderr).toMatch(/3 broken: Needs credentials \(401 or 403\)\n.*\n {2}and 2 more\n/)
    expect(stderr).toContain('has the rel "itme".')
  })
})

describeWholeApis('a sample of the mock of a published API', () => {
  it.each([
    'schemas/heroku/schema.json',
    'schemas/datocms/site-api-hyperschema.json',
    'openapi/twilio/twilio_api_v2010.json',
  ])('reaches nine in ten of the GET operations of %s', async (path) => {
    const mock = startCli(['mock', dataPath(path), '--port', '0'])
    onTestFinished(mock.interrupt)
    const [url] = await until(() => /http:\S+/.exec(mock.output.stdout))
    const { code, stderr } = await cli([
      'crawl',
      url,
      '--schema',
      dataPath(path),
      '--from-schema',
      '--sample',
      '1',
      '--min-coverage',
      '90',
    ])
    expect(code, stderr).toBe(0)
  })
})
