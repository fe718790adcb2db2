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
  ['openapi'],
  ['http'],
  ['links'],
  ['validator'],
  ['json', '.'],
]
const KNOWS_NO_SCHEMA = { http: ['links', 'validator'] }

/** Folders whose files may import each other: a schema has keywords and links, which have schemas. */
const RECURSIVE_FOLDERS = ['links/', 'validator/']

/** Files in one folder whose types are mutually recursive. They may import each other's types, and nothing else. */
const RECURSIVE_TYPES = [['client/ref.ts', 'client/resource.ts']]

/** Both types of this name are in the public declarations, so neither can be renamed. */
const PUBLIC_TWICE = ['Walk']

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
function importsOf({ path, text }) {
  const imports = text.matchAll(/\b(?:from|import)\s*\(?\s*['"`](\.\.?\/[^'"`]+)['"`]/g)
  return [...imports].map(([, specifier]) =>
    posix.join(posix.dirname(path), specifier).replace(/\.js$/, '.ts'),
  )
}

function wrongImports({ path, text }) {
  return importsOf({ path, text })
    .filter((target) => target !== '../package.json' && !mayImport(folderOf(path), folderOf(target)))
    .map((target) => `${path} imports ${target}`)
}

/**
 * The files and folders that import each other in a circle. An import counts between the two entries of one folder
 * at which its paths part: `a/b/c.ts` importing `a/d.ts` is `a/b` importing `a/d.ts`.
 */
function cyclesIn(files) {
  const imported = new Map()
  for (const file of files) {
    const hasOnlyTypes = transformSync(file.text, { loader: 'ts' }).code === ''
    for (const target of importsOf(file)) {
      if (
        hasOnlyTypes &&
        RECURSIVE_TYPES.some((group) => group.includes(file.path) && group.includes(target))
      )
        continue
      const paths = [file.path, target].map((path) => path.split('/'))
      const depth = paths[0].findIndex((name, index) => name !== paths[1][index])
      const [from, to] = paths.map((names) => names.slice(0, depth + 1).join('/'))
      imported.set(from, new Set(imported.get(from)).add(to))
    }
  }
  const reachedFrom = (start) => {
    const reached = new Set(imported.get(start))
    for (const entry of reached) for (const next of imported.get(entry) ?? []) reached.add(next)
    return reached
  }
  const cycleOf = (start) => [...reachedFrom(start)].filter((entry) => reachedFrom(entry).has(start)).sort()
  return [...new Set([...imported.keys()].map((entry) => cycleOf(entry).join(', ')))].filter(Boolean)
}

/** Each name that several classes, interfaces or type aliases have, with their files. */
function sharedTypeNames(files) {
  const paths = new Map()
  for (const { path, text } of files) {
    for (const [, name] of text.matchAll(
      /^\s*(?:export )?(?:abstract )?(?:class|interface|type) (\w+)(?=<| [={ei])/gm,
    ))
      paths.set(name, [...(paths.get(name) ?? []), path])
  }
  return [...paths]
    .filter(([name, { length }]) => length > (PUBLIC_TWICE.includes(name) ? 2 : 1))
    .map(([name, where]) => `${name}: ${where.join(', ')}`)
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

  it('has no files or folders that import each other in a circle', () => {
    const isRecursive = ({ path }) => RECURSIVE_FOLDERS.some((folder) => path.startsWith(folder))
    expect(cyclesIn(sources.filter((file) => !isRecursive(file)))).toEqual([])
  })

  it('has no two types of one name', () => {
    expect(sharedTypeNames(sources)).toEqual([])
  })

  it('lets the tools and the command line see schemas only through the model', () => {
    const tools = sources.filter(({ path }) => /^(?:mock|typegen|crawl|cli)\//.test(path))
    const asksDialect = ({ text }) => /\bdialect\??\.\w|\{[^{}]*\} = [\w.]*\bdialect\b|\bisOpenApi/.test(text)
    expect(
      tools.flatMap(importsOf).filter((target) => /^validator\/(?:compile|evaluate|dialects)\//.test(target)),
    ).toEqual([])
    expect(tools.filter(asksDialect).map(({ path }) => path)).toEqual([])
  })

  it('reads OpenAPI in one place, and only on demand', () => {
    const readers = sources.filter(
      (file) =>
        folderOf(file.path) !== 'openapi' && importsOf(file).some((target) => folderOf(target) === 'openapi'),
    )
    expect(readers.map(({ path }) => path)).toEqual(['model/entry.ts'])
    expect(readers[0].text).not.toMatch(/from '\.\.\/openapi/)
  })

  it('never runs text as code', () => {
    expect(sources.filter(runsTextAsCode).map(({ path }) => path)).toEqual([])
  })
})

describe('these checks', () => {
  const filesOf = (texts) => Object.entries(texts).map(([path, text]) => ({ path, text }))

  it.each([
    ['a.ts, b.ts', { 'a.ts': "import type { B } from './b.js'", 'b.ts': "await import('./a.js')" }],
    ['x/y/a, x/y/b', { 'x/y/a/one.ts': "import '../b/one.js'", 'x/y/b/two.ts': "import '../a/two.js'" }],
    ['a, b.ts', { 'a/one.ts': "import '../b.js'", 'b.ts': "import './a/two.js'" }],
    [
      'client/ref.ts, client/resource.ts',
      { 'client/ref.ts': "import './resource.js'", 'client/resource.ts': "import './ref.js'" },
    ],
  ])('find the cycle of %s', (cycle, texts) => {
    expect(cyclesIn(filesOf(texts))).toEqual([cycle])
  })

  it('find a type that is declared twice, and pass over one that is imported', () => {
    const texts = {
      'a.ts': 'export class A {}',
      'b.ts': 'type A<T> = T',
      'c.ts': "import {\n  type A,\n} from './a.js'",
    }
    expect(sharedTypeNames(filesOf(texts))).toEqual(['A: a.ts, b.ts'])
  })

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
