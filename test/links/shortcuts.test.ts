import fc from 'fast-check'
import { resolveLinks } from 'hypernav/links'
import { SchemaRegistry } from 'hypernav/validator'
import { expect, it } from 'vitest'
import { resolveAgainst, resolveUri } from '../../src/json/uri.js'

const textOf = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength })
const authority = fc.constantFrom('http://a', 'https://api.test:8443', 'https://ann:pw@api.test', 'file://')
const url = fc
  .tuple(authority, textOf(['/', 'a', 'C:', '/b', '?', '#'], 5))
  .map(([start, rest]) => new URL(`${start}/${rest}`).href)

it('resolves a reference without a parser as a parser does', () => {
  const reference = textOf(['/', '../', 'a', 'a', 'b/', '.', '..', '~', '-', '#', '$', '?', ':', '%2e'], 5)
  const agrees = (each, base) => resolveAgainst(each, base) === resolveUri(each, base)
  fc.assert(fc.property(reference, url, agrees), { seed: 1, numRuns: 5000 })
})

it('gives a path from the root the target that the general way gives', async () => {
  const piece = [
    '/',
    'x',
    '.',
    '%2e',
    '?',
    '#',
    "'",
    'é',
    '[',
    '{a}',
    '{b}',
    '{a:1}',
    '{/a}',
    '{.b}',
    '{;a}',
    '{?a,b}',
    '{+a}',
  ]
  const href = textOf(piece, 4).map((rest) => `/${rest}`)
  const value = fc.constantFrom(
    'x',
    'y/z',
    '',
    '.',
    '..',
    '.x',
    'é',
    "'",
    0,
    -1.5,
    1e21,
    null,
    true,
    [],
    undefined,
  )
  const dialect = fc.constantFrom('draft-04', 'draft-06', '2019-09')
  const root = fc.option(fc.constantFrom('https://root.test', 'https://root.test/v1/'), { nil: undefined })

  const agrees = async (href, a, b, dialect, uri, apiRoot) => {
    // An empty base changes no target, but rules out the shortcut. Under apiRoot, a parser is the only check.
    const links = [{ rel: 'plain', href }]
    const schema = await new SchemaRegistry({ dialect }).compile({ allOf: [{ links }, { base: '', links }] })
    const [plain, general] = resolveLinks(schema, { a, b }, uri, { apiRoot })
    expect(plain.href).toBe(general.href)
    if (plain.href !== undefined) expect(plain.href).toBe(new URL(plain.href).href)
  }
  await fc.assert(fc.asyncProperty(href, value, value, dialect, url, root, agrees), { seed: 2, numRuns: 400 })
})

it('hands out a frozen copy of a description, and leaves the original as it is', async () => {
  const written = { rel: 'a', href: '/', targetHints: { allow: ['GET'] } }
  const schema = await new SchemaRegistry().compile({ links: [written] })
  const [link] = resolveLinks(schema, {}, 'https://api.test/')

  expect(link.definition).toEqual(written)
  expect(link.definition).toBe(link.definition)
  expect([link.definition.targetHints.allow, link.toJSON().targetHints].map(Object.isFrozen)).toEqual([
    true,
    true,
  ])
  expect([written, written.targetHints].map(Object.isFrozen)).toEqual([false, false])
})
