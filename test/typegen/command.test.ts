import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { cli, folderWith } from '../support/cli.js'
import { serve } from '../support/server.js'

const author = { title: 'Author', type: 'object' }
const book = { title: 'Book', links: [{ rel: 'author', href: '/a', targetSchema: { $ref: 'author.json' } }] }
const schemas = { 'book.json': book, 'author.json': author }
const SILENT = { code: 0, stdout: '', stderr: '' }

describe('hypernav types', () => {
  it("keeps the demo's types current", async () => {
    const args = ['types', 'demo/bookshop/schemas/shop.json', '-o', 'demo/bookshop/shop.d.ts', '--check']
    expect(await cli(args)).toEqual(SILENT)
  })

  it('gives the same text from a file and a URL, to a file and to standard output', async () => {
    const cwd = folderWith(schemas)
    const api = await serve({ '/book.json': { json: book }, '/author.json': { json: author } })

    expect(await cli(['types', 'book.json', '-o', 'new/api.d.ts'], { cwd })).toEqual(SILENT)
    const { stdout } = await cli(['types', api.url('/book.json')])

    expect(stdout).toContain('readonly target: AuthorResource')
    expect(readFileSync(join(cwd, 'new/api.d.ts'), 'utf8')).toBe(stdout)
  })

  it('starts at a fragment', async () => {
    const cwd = folderWith({ 'api.json': { definitions: { a: { type: 'null' }, b: { type: 'string' } } } })
    const { stdout } = await cli(['types', 'api.json#/definitions/b'], { cwd })
    expect(stdout.match(/^export.*/gm)).toEqual(['export type B = string', 'export interface BResource {'])
  })

  it('fails --check for a missing or stale file, but not for its line endings, and writes nothing', async () => {
    const cwd = folderWith(schemas)
    const file = join(cwd, 'api.d.ts')
    const run = (...more) => cli(['types', 'book.json', '-o', 'api.d.ts', ...more], { cwd })
    expect(await run('--check')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('api.d.ts is missing'),
    })
    expect(existsSync(file)).toBe(false)

    await run()
    writeFileSync(file, `\ufeff${readFileSync(file, 'utf8').replaceAll('\n', '\r\n')}`)
    expect(await run('--check')).toEqual(SILENT)

    writeFileSync(join(cwd, 'author.json'), '{ "type": "string" }')
    expect(await run('--check')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('api.d.ts is stale'),
    })
    await run()
    expect(await run('--check')).toEqual(SILENT)
  })

  it('warns of a broken link, and types the rest', async () => {
    const links = [{ rel: 'a', href: '/a', targetSchema: { $ref: '#/nowhere' } }, { rel: 'b' }]
    const { code, stdout, stderr } = await cli(['types', 'api.json'], {
      cwd: folderWith({ 'api.json': { links } }),
    })
    expect(code).toBe(0)
    expect(stdout).toContain("readonly links: { readonly rel: 'a'; readonly method: 'GET' }\n")
    expect(stderr).toMatch(/^warning: .*"href" is missing\nwarning: .*"#\/nowhere".*leads nowhere/)
  })

  it.each([
    [['book.json', '--check'], '--check needs a file'],
    [['book.json', '-o', 'author.json'], 'author.json was not written by `hypernav types`'],
    [['book.json', '-o', '.'], '. is a folder'],
    [['invalid.json'], 'Invalid schema'],
    [['lacking.json'], 'absent.json'],
  ])('cannot run with %j, and says why', async (args, message) => {
    const lacking = { links: [{ rel: 'a', href: '/', targetSchema: { $ref: 'absent.json' } }] }
    const cwd = folderWith({ ...schemas, 'invalid.json': { properties: 5 }, 'lacking.json': lacking })
    expect(await cli(['types', ...args], { cwd })).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    })
    expect(JSON.parse(readFileSync(join(cwd, 'author.json'), 'utf8'))).toEqual(author)
  })
})
