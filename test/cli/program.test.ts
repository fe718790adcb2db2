import { readFileSync } from 'node:fs'
import { Writable } from 'node:stream'
import { describe, expect, it } from 'vitest'
import { cli, folderWith, spawnCli } from '../support/cli.js'

const failingWith = (code) =>
  new Writable({
    write: (_chunk, _encoding, done) => done(Object.assign(new Error(code), { code, syscall: 'write' })),
  })

describe('the command line', () => {
  it('prints the version of the package', async () => {
    const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'))
    expect(await cli(['--version'])).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' })
  })

  it.each([[['--help']], [['check', '--help']], [['help', 'check']]])(
    'gives examples for %j',
    async (args) => {
      const { code, stdout } = await cli(args)
      expect(code).toBe(0)
      expect(stdout).toMatch(/Examples:\n {2}\$ hypernav .*Exit codes/s)
    },
  )

  it.each([
    [[], 'Usage: hypernav'],
    [['chekc'], 'Did you mean check?'],
    [['check'], "missing required argument 'schema'"],
    [['check', 'a.json', '--timeout', 'soon'], 'a number above 0'],
    [['check', 'a.json', '--dialect', 'draft-9'], 'Choose from: draft-00'],
    [['check', 'a.json', '-H', 'A: b'], '--trust'],
    [['check', 'a.json#/nothing'], 'has nothing at "#/nothing"'],
    [['check', 'a.json', 'gone.json'], 'Cannot read gone.json: there is no such file'],
    [['check', 'gone.json#/a'], 'Cannot read gone.json: there is no such file'],
    [['check', '.'], 'it is a folder'],
    [['check', 'cut.json'], 'cut.json is cut off at line 1'],
    [['check', 'list.json'], 'list.json is not a schema'],
    [['check', 'http://'], 'is not a URL'],
  ])('cannot run %j, and says why without a stack trace', async (args, reason) => {
    const cwd = folderWith({ 'a.json': {}, 'cut.json': '{"a":', 'list.json': [1] })
    const { code, stdout, stderr } = await cli(args, { cwd })
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' })
    expect(stderr).toContain(reason)
    expect(stderr).not.toMatch(/^\s+at /m)
  })

  it('does not repeat a malformed header, which may be a secret', async () => {
    const { code, stderr } = await cli(['check', 'a.json', '-H', 'Bearer s3cret'], { cwd: folderWith() })
    expect(code).toBe(2)
    expect(stderr).toContain('Name: value')
    expect(stderr).not.toContain('s3cret')
  })

  it.each([
    [true, {}, true],
    [true, { NO_COLOR: '1' }, false],
    [false, {}, false],
    [false, { FORCE_COLOR: '1' }, true],
  ])('with isTTY %s and %j, has colours: %s', async (isTTY, env, expected) => {
    const { stdout } = await cli(['check', 'a.json'], { cwd: folderWith({ 'a.json': {} }), isTTY, env })
    expect(stdout.includes('\u001b[')).toBe(expected)
  })

  it('keeps text from a schema from steering the terminal', async () => {
    const name = '\u001b[2J\u009b\u202e'
    const cwd = folderWith({ 'a.json': { properties: { [name]: { type: 7 } } } })
    const text = await cli(['check', 'a.json'], { cwd })
    const json = await cli(['check', 'a.json', '--json'], { cwd })
    expect(text.stdout).toContain('/properties/\\u001b[2J\\u009b\\u202e/type')
    expect(text.stdout + json.stdout).not.toMatch(/[^\n -~]/)
    expect(JSON.parse(json.stdout).findings.at(-1).pointer).toBe(`/properties/${name}/type`)
  })

  it('keeps its verdict when the reader has gone, but fails when the disk is full', async () => {
    const cwd = folderWith({ 'a.json': { type: 7 } })
    const run = (code) => cli(['check', 'a.json'], { cwd, stdout: failingWith(code) })
    expect(await run('EPIPE')).toMatchObject({ code: 1, stderr: '' })
    expect(await run('ENOSPC')).toMatchObject({ code: 2, stderr: 'error: ENOSPC\n' })
  })
})

describe('as a process', () => {
  it('validates standard input, and exits with the verdict', async () => {
    const cwd = folderWith({ 'a.json': { type: 'string' } })
    const { child, finished } = spawnCli(['check', 'a.json', '-'], { cwd, env: { NO_COLOR: '1' } })
    child.stdin.end('7')
    expect(await finished).toMatchObject({ code: 1, stdout: expect.stringContaining('standard input:1:1') })
  })

  it('ends quietly when the pipe is closed', async () => {
    const { child, finished } = spawnCli(['check', 'a.json'], { cwd: folderWith({ 'a.json': {} }) })
    child.stdout.destroy()
    expect(await finished).toMatchObject({ code: 0, stderr: '' })
  })
})
