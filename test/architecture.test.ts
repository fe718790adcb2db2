import { readdirSync, readFileSync } from 'node:fs'
import { join, posix, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { transformSync } from 'esbuild'
import { describe, expect, it } from 'vitest'

/** From the top down. Folders on one line do not import each other; "." is the loose files of src. */
const LAYERS = [
  ['cli'],
  ['check', 'crawl', 'mock', 'typegen'],
  ['files'],
  ['client'],
  ['model'],
  ['http'],
  ['links'],
  ['validator'],
  ['json', '.'],
]
const KNOWS_NO_SCHEMA = { http: ['links', 'validator'] }

const src = fileURLToPath(new URL('../src', import.meta.url))
const sources = readdirSync(src, { recursive: true })
  .filter((path) => path.endsWith('.ts'))
  .map((path) => ({ path: path.replaceAll(sep, '/'), text: readFileSync(join(src, path), 'utf8') }))

function folderOf(path) {
  if (/^index\.[jt]s$/.test(path)) return 'client'
  return path.includes('/') ? path.split('/')[0] : '.'
}

const depthOf = (folder) => LAYERS.findIndex((layer) => layer.includes(folder))

function mayImport(from, to) {
  if (from === to) return true
  if (KNOWS_NO_SCHEMA[from]?.includes(to)) return false
  return depthOf(to) > depthOf(from) || depthOf(to) === LAYERS.length - 1
}

/** Read from the text, since a compiler drops imports of types. */
function wrongImports({ path, text }) {
  const imports = text.matchAll(/\b(?:from|import)\s*\(?\s*['"`](\.\.?\/[^'"`]+)['"`]/g)
  return [...imports]
    .map(([, specifier]) => posix.join(posix.dirname(path), specifier))
    .filter((target) => target !== '../package.json' && !mayImport(folderOf(path), folderOf(target)))
    .map((target) => `${path} imports ${target}`)
}

/** Bundlers' `define` finds uses of a global, and passes over comments, strings and members. */
function runsTextAsCode({ text }) {
  const globals = ['eval', 'Function'].flatMap((name) => [name, `globalThis.${name}`])
  const define = Object.fromEntries(globals.map((name) => [name, 'TEXT_AS_CODE']))
  const { code } = transformSync(text, { loader: 'ts', define })
  return /TEXT_AS_CODE(?!\.prototype)|['"](node:)?vm['"]/.test(code)
}

describe('the source', () => {
  it('has every folder in a layer', () => {
    expect(sources.map(({ path }) => path)).toContain('json/pointer.ts')
    expect(sources.map(({ path }) => path).filter((path) => depthOf(folderOf(path)) < 0)).toEqual([])
  })

  it('imports only down the layers', () => {
    expect(sources.flatMap(wrongImports)).toEqual([])
  })

  it('never runs text as code', () => {
    expect(sources.filter(runsTextAsCode).map(({ path }) => path)).toEqual([])
  })
})

describe('these checks', () => {
  it.each([
    ['links/a.ts', "import type { Ref } from '../client/ref.js'"],
    ['validator/b/a.ts', "await import(\n'../../links/index.js')"],
    ['http/a.ts', "export * from '../validator/index.js'"],
    ['http/a.ts', "import '../links/index.js'"],
    ['mock/a.ts', "import { crawl } from '../crawl/index.js'"],
    ['links/a.ts', "import { createClient } from '../index.js'"],
    ['index.ts', "export { crawl } from './crawl/index.js'"],
    ['limits.ts', "import { a } from './http/a.js'"],
    ['cli/a.ts', "import { a } from '../../demo/a.js'"],
  ])('refuse in %s: %j', (path, text) => {
    expect(wrongImports({ path, text })).toHaveLength(1)
  })

  it.each([
    ['eval(a)', true],
    ['(0, eval)(a)', true],
    ['new Function(a)', true],
    ['globalThis.Function(a)()', true],
    ["import { Script } from 'node:vm'; new Script(a)", true],
    ['redis.eval(a) // not eval(a)', false],
  ])('tell whether %j runs text as code', (text, expected) => {
    expect(runsTextAsCode({ text })).toBe(expected)
  })
})
