import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { HYPER_SCHEMA, linesIn, linking, pathOf } from '../crawl/harness.js'
import { describedBy } from '../support/api.js'
import { cli, folderWith } from '../support/cli.js'
import { serve } from '../support/server.js'

const [KEY, TOKEN, PASSWORD] = ['SECRET-of-the-query', 'SECRET-of-the-header', 'SECRET-password']
const signedIn = (url) => url.replace('//', `//ann:${PASSWORD}@`)
const bearing = (token) => ['-H', `Authorization: Bearer ${token}`]
const refusal = (title) => ({
  status: 401,
  json: { title },
  headers: { 'content-type': 'application/problem+json' },
})

describe('credentials on the command line', () => {
  it('are masked wherever a link repeats them, and a resumed crawl fills in its own', async () => {
    const paths = (key, token) => [`/a?k=${key}`, `/b/${token}/c`, `/d?back=%2F%3Fapi_key%3D${key}`]
    const server = await serve(({ path }) =>
      path.startsWith('/?') ? linking(...paths(KEY, TOKEN)) : linking(),
    )
    const cwd = folderWith()
    const crawl = (key, token, ...more) =>
      cli(
        [
          'crawl',
          signedIn(server.url(`/?api_key=${key}`)),
          ...bearing(token),
          '-o',
          'out',
          '--resume',
          ...more,
        ],
        { cwd },
      )
    await crawl(KEY, TOKEN, '--max-resources', '1')
    await crawl(`${KEY}2`, `${TOKEN}2`, '--concurrency', '1', '--report', 'page')
    const [out, page] = ['out', 'page'].map((name) => readFileSync(join(cwd, name), 'utf8'))
    expect(server.requests.slice(1).map(({ path }) => path)).toEqual(paths(`${KEY}2`, `${TOKEN}2`))
    expect(linesIn(out).slice(1).map(pathOf)).toEqual(paths('***query.api_key', '***authorization'))
    expect(out + page).not.toContain('SECRET')
  })

  it.each(['crawl', 'get', 'links'])('are taken out of what the server says to %s', async (command) => {
    const long = `SECRET${'0123456789+/'.repeat(200)}`
    const said = [KEY, PASSWORD, btoa(`ann:${PASSWORD}`), 'SECRET-cookie', long]
    const server = await serve(() => refusal(`No ${said.join(' ')}`))
    const start = signedIn(server.url(`/?api_key=${KEY}`))
    const { stdout, stderr } = await cli([
      command,
      start,
      ...bearing(long),
      '-H',
      'Cookie: id=SECRET-cookie; a=b',
    ])
    expect(stdout + stderr).toContain('No *** *** *** *** ***')
    expect(stdout + stderr).not.toMatch(/SECRET|0123456789/)
  })

  it.each(['crawl', 'get', 'links'])('are taken out of the violations that %s reports', async (command) => {
    const server = await serve({ '/': describedBy('/schema', TOKEN), '/schema': { json: { const: 1 } } })
    const { stderr } = await cli([command, server.url(), ...bearing(TOKEN), '--validation', 'report'])
    expect(stderr).toContain('not "***"')
  })

  it.each([[[]], [['--json']]])('are not in the targets of links %j', async (flags) => {
    const links = [
      { rel: 'self', href: '' },
      { rel: 'search', href: 'search?api_key=SECRET{&q}', hrefSchema: { required: ['q'] } },
    ]
    const server = await serve(({ path }) =>
      path === '/schema' ? { json: { $schema: HYPER_SCHEMA, links } } : describedBy('/schema', {}),
    )
    const { stdout } = await cli(['links', signedIn(server.url('/?api_key=SECRET')), ...flags])
    expect(stdout).toContain(server.url('/?api_key=***'))
    expect(stdout).toContain('search?api_key=***{&q}')
    expect(stdout).not.toContain('SECRET')
  })

  it('are not stored from --schema or --api-root, and each goes only where it belongs', async () => {
    const links = [{ rel: 'item', href: 'item', targetSchema: { required: ['id'] } }]
    const schemas = await serve(() => ({ json: { $schema: HYPER_SCHEMA, links } }))
    const [api, cwd] = [await serve(() => linking()), folderWith()]
    const schema = schemas.url('/api?token=SECRET').replace('//', '//bob:SECRET@')
    const args = [
      'crawl',
      api.url(),
      '--schema',
      schema,
      '--api-root',
      signedIn(api.url()),
      '-o',
      'out',
      '--resume',
    ]
    await cli([...args, '--max-resources', '1'], { cwd })
    await cli(args, { cwd })
    const out = readFileSync(join(cwd, 'out'), 'utf8')
    expect(out).not.toContain('SECRET')
    expect(linesIn(out)[1]).toMatchObject({ url: api.url('/item'), errors: [{ keyword: 'required' }] })
    const sent = ({ requests }) => [
      ...new Set(requests.map(({ headers }) => atob(headers.authorization.slice(6)))),
    ]
    expect([sent(api), sent(schemas)]).toEqual([[`ann:${PASSWORD}`], ['bob:SECRET']])
  })
})
