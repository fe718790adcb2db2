import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Writable } from 'node:stream'
import { describe, expect, it } from 'vitest'
import { HYPER_SCHEMA, linesIn, linking, openBookshop, pathOf, pathsOf, tree } from '../crawl/harness.js'
import { intercept } from '../support/api.js'
import { cli, folderWith, spawnCli, startCli } from '../support/cli.js'
import { serve } from '../support/server.js'

const read = (cwd, name = 'out.jsonl') => readFileSync(join(cwd, name), 'utf8')
const resume = (url, cwd, ...more) => cli(['crawl', url, '-o', 'out.jsonl', '--resume', ...more], { cwd })
const everyPath = (size) => Object.keys(tree(size)).sort()

describe('hypernav crawl', () => {
  it('writes a line for each resource and a summary, and exits 1 for faults', async () => {
    const shop = await openBookshop()
    const { code, stdout, stderr } = await cli(['crawl', shop.url])
    const lines = linesIn(stdout)
    expect([code, lines.length]).toEqual([1, 41])
    expect(lines[0]).toMatchObject({
      version: 1,
      url: `${shop.url}/`,
      status: 200,
      depth: 0,
      via: null,
      verdict: 'valid',
      errors: [],
      kind: 'Shop',
    })
    expect(lines[0].links.map(({ rel }) => rel)).toEqual(['self', 'books', 'authors'])
    expect(lines[0]).not.toHaveProperty('data')
    expect(
      lines.filter(({ verdict }) => verdict !== 'valid').sort((a, b) => a.status - b.status),
    ).toMatchObject([
      { verdict: 'invalid', status: 200, errors: [{ instanceLocation: '/price', keyword: 'type' }] },
      { verdict: 'broken', status: 404, errors: [{ code: 'http-status' }], via: { rel: 'full' } },
    ])
    expect(stderr).toMatch(
      /^1 broken: 404 Not Found\n.*41 resources in [\d.]+ s: 39 valid, 1 invalid, 1 broken\n$/s,
    )
  })

  it('keeps the digits of the body, and lets no text steer a terminal', async () => {
    const server = await serve({ '/': { body: '{"id":12345678901234567890,"name":"\\u009b2J\\u202e"}' } })
    const { code, stdout, stderr } = await cli(['crawl', server.url(), '--data', '--validation', 'off'], {
      isTTY: true,
      env: { NO_COLOR: '1' },
    })
    expect(code).toBe(0)
    expect(stdout).toContain('"verdict":"unchecked"')
    expect(stdout).toContain('"data":{"id":12345678901234567890,"name":"\\u009b2J\\u202e"}')
    expect(stderr).toContain('0 visited')
    expect(stderr.split('\r\x1b[K').at(-1)).toMatch(
      /^1 resource in [\d.]+ s: 1 unchecked, 0 valid, 0 invalid, 0 broken\n$/,
    )
  })

  it('ends quietly when its reader has gone', async () => {
    const server = await serve(tree(200))
    const write = (_chunk, _encoding, done) =>
      done(Object.assign(new Error('write EPIPE'), { code: 'EPIPE' }))
    expect(await cli(['crawl', server.url('/0')], { stdout: new Writable({ write }) })).toMatchObject({
      code: 0,
      stderr: '',
    })
    expect(server.requests.length).toBeLessThan(10)
  })

  it.each([
    [['-o', 'notes'], 'notes exists already'],
    [['--report', 'notes'], 'notes exists already'],
    [['-o', 'notes', '--resume'], 'Line 1 of notes is not a line of a crawl'],
    [['-o', 'new', '--resume', '--report', 'notes'], 'is not a report'],
    [['-o', 'new', '--report', './new'], 'cannot hold both'],
    [['-o', 'no/folder'], 'its folder does not exist'],
    [['--resume'], '--resume needs --out'],
    [['--redis', 'redis://127.0.0.1'], '--redis needs --name'],
    [['--redis', 'redis://127.0.0.1', '--name', 'a', '--lease', '0.01'], '--lease must be from 0.1'],
    [['--concurrency', '1.5'], 'a whole number of at least 1'],
    [['--from-schema'], '--from-schema needs --schema'],
  ])('refuses %j before it asks for anything', async (args, message) => {
    const [server, cwd] = [await serve({}), folderWith({ notes: 'mine' })]
    const { code, stderr } = await cli(['crawl', server.url(), ...args], { cwd })
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)])
    expect([read(cwd, 'notes'), server.requests]).toEqual(['mine', []])
  })

  it('replaces files when it is told to', async () => {
    const [server, cwd] = [await serve(tree(2)), folderWith({ lines: 'old\n', page: 'old' })]
    await cli(['crawl', server.url('/0'), '-o', 'lines', '--report', 'page', '--overwrite'], { cwd })
    expect(pathsOf(linesIn(read(cwd, 'lines')))).toEqual(['/0', '/1'])
    expect(read(cwd, 'page')).toMatch(/^<!doctype html>/)
  })
})

describe('hypernav crawl --resume', () => {
  it('goes on after Ctrl-C, and after kill -9', async () => {
    const [routes, cwd] = [tree(80), folderWith()]
    let onRequest = () => false
    const server = await serve(({ path }) => (onRequest(path) ? undefined : routes[path]))
    const args = ['crawl', server.url('/0'), '-o', 'out.jsonl', '--resume']
    const first = startCli(args, { cwd })
    onRequest = (path) => path === '/15' && (first.interrupt() ?? true)
    expect(await first.finished).toMatchObject({ code: 130, stderr: expect.stringContaining('Add --resume') })
    const second = spawnCli(args, { cwd })
    onRequest = (path) => path === '/50' && second.child.kill('SIGKILL')
    expect((await second.finished).code).toBe(null)
    onRequest = () => false
    expect(await cli(args, { cwd })).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/^80 resources/),
    })
    expect(pathsOf(linesIn(read(cwd)))).toEqual(everyPath(80))
  })

  it('loses and repeats nothing, wherever the file was cut', async () => {
    const [server, cwd] = [await serve({ ...tree(4), '/1': { json: '€😀' } }), folderWith()]
    await resume(server.url('/0'), cwd, '--data')
    const whole = Buffer.from(read(cwd))
    const [newline, emoji] = [whole.indexOf('\n'), whole.indexOf('😀')]
    for (const cut of [
      0,
      4,
      newline - 1,
      newline,
      newline + 1,
      newline + 2,
      emoji + 2,
      whole.length - 1,
      whole.length,
    ]) {
      writeFileSync(join(cwd, 'out.jsonl'), whole.subarray(0, cut))
      expect((await resume(server.url('/0'), cwd)).code).toBe(0)
      expect(pathsOf(linesIn(read(cwd)))).toEqual(everyPath(4))
    }
  })

  const VERSION_1 = readFileSync(new URL('../crawl/fixtures/version-1.jsonl', import.meta.url), 'utf8')
  const START = 'https://api.test/?key=today'

  it.each([
    ['as it was written', VERSION_1],
    ['with a byte-order mark, CRLF and a blank line', `\ufeff${VERSION_1.replaceAll('\n', '\r\n')}\r\n`],
  ])('reads version 1 %s, and judges the whole file', async (_, text) => {
    const schema = {
      $schema: HYPER_SCHEMA,
      links: [{ rel: 'item', href: '/item', targetSchema: { required: ['id'] } }],
    }
    const api = intercept({ '/schema': { json: schema }, '/item': { json: {} }, '/list': { json: [] } })
    const cwd = folderWith({ 'out.jsonl': text })
    const { code, stderr } = await resume(START, cwd, '--concurrency', '1', '--report', 'report.html')
    expect(api.log()).toEqual(['GET /schema', 'GET /item?key=today', 'GET /list'])
    expect(linesIn(read(cwd).slice(text.length))).toMatchObject([
      { url: 'https://api.test/item?key=***', depth: 1, verdict: 'invalid' },
      { url: 'https://api.test/list', range: 'id ]2..', depth: 2, verdict: 'unchecked' },
    ])
    expect([code, stderr]).toEqual([1, expect.stringMatching(/5 resources .* 1 invalid, 1 broken/)])
    expect(read(cwd, 'report.html')).toContain('https://api.test/gone')
    expect(read(cwd) + read(cwd, 'report.html') + stderr).not.toContain('today')
    expect((await resume(START, cwd, '--report', 'report.html')).code).toBe(1)
    expect(api.log()).toHaveLength(3)
  })

  it.each([
    [VERSION_1.replace('"version":1', '"version":2'), 'Line 1 of out.jsonl is in format 2'],
    [VERSION_1.replace('"depth":1', '"depth":"1"'), 'Line 2 of out.jsonl is not a line of a crawl: /depth'],
    [
      `${VERSION_1.replace('/?key=***', '/elsewhere')}{"vers`,
      'a crawl that started at https://api.test/elsewhere',
    ],
    [Buffer.from(`\ufeff${VERSION_1}`, 'utf16le'), 'is not in UTF-8'],
  ])('leaves alone a file that it cannot go on with (%#)', async (content, message) => {
    const [api, cwd] = [intercept({}), folderWith({ 'out.jsonl': content })]
    expect(await resume(START, cwd)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) })
    expect([readFileSync(join(cwd, 'out.jsonl')), api.log()]).toEqual([Buffer.from(content), []])
  })

  it('counts the limits over the whole file, and goes further if they are raised', async () => {
    const [server, cwd] = [await serve(tree(40)), folderWith()]
    for (const [limit, value, count] of [
      ['--max-resources', '2', 2],
      ['--max-resources', '3', 3],
      ['--max-depth', '1', 4],
      ['--max-depth', '2', 13],
    ]) {
      await resume(server.url('/0'), cwd, limit, value)
      expect([linesIn(read(cwd)).length, server.requests.length]).toEqual([count, count])
    }
  })

  it('finds the schemas of a file again after it has moved', async () => {
    const files = {
      'api/root.json': {
        $schema: HYPER_SCHEMA,
        links: [{ rel: 'item', href: '/item', targetSchema: { $ref: 'item.json' } }],
      },
      'api/item.json': { $schema: HYPER_SCHEMA, required: ['id'], links: [{ rel: 'more', href: '/more' }] },
    }
    const [server, before] = [await serve(() => linking()), folderWith(files)]
    await resume(server.url(), before, '--schema', 'api/root.json', '--max-resources', '1')
    const after = folderWith({ ...files, 'out.jsonl': read(before) })
    await resume(server.url(), after, '--schema', 'api/root.json')
    expect(linesIn(read(after)).map((line) => `${pathOf(line)} ${line.verdict}`)).toEqual([
      '/ valid',
      '/item invalid',
      '/more unchecked',
    ])
  })
})
