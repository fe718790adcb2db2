import fc from 'fast-check'
import { resolveLinks } from 'hypernav/links'
import { SchemaRegistry } from 'hypernav/validator'
import { expect, it } from 'vitest'
import { formatPointer } from '../../src/json/pointer.js'

const check = (...parts) => fc.assert(fc.asyncProperty(...parts), { seed: 8, numRuns: 200 })
const awkward = fc.constantFrom(...'./\\?#%&=+(){}$~,* \n@:😀é', '%2e', '%2F', 'a')
const text = fc.oneof(fc.string({ unit: awkward, maxLength: 4 }), fc.string({ unit: 'grapheme' }))
const linkOf = async (dialect, description, value) =>
  resolveLinks(
    await new SchemaRegistry({ dialect }).compile({ links: [description] }),
    value,
    'https://api.test/',
  )[0]

it('a value comes back from its own segment and parameter, or the link has no target', () =>
  check(text, text, async (id, q) => {
    const { href } = await linkOf('2019-09', { href: '/a/{id}/b{?q}' }, { id, q })
    if (id === '.' || id === '..') return void expect(href).toBeUndefined()
    const { pathname, searchParams } = new URL(href)
    expect(pathname.split('/').map(decodeURIComponent)).toEqual(['', 'a', id, 'b'])
    expect([...searchParams]).toEqual([['q', q]])
  }))

it('draft-04 brackets can name any property', () =>
  check(text, async (name) => {
    fc.pre(!name.includes('#/') && !name.includes('#%2F'))
    const link = await linkOf('draft-04', { href: `/a({(${name.replaceAll(')', '))')})})` }, { [name]: 7 })
    expect(link.href).toBe('https://api.test/a(7)')
  }))

it('absolute and relative pointers reach any property', () =>
  check(fc.array(text, { minLength: 1, maxLength: 3 }), async (keys) => {
    const templatePointers = { a: formatPointer(keys), b: `0${formatPointer(keys)}` }
    const value = keys.reduceRight((inner, key) => ({ [key]: inner }), 7)
    expect((await linkOf('2019-09', { href: '/{a}/{b}', templatePointers }, value)).href).toBe(
      'https://api.test/7/7',
    )
  }))

it('a partly filled template leads where the whole one does', () =>
  check(fc.constantFrom('', '+', '#', '.', '/', ';', '?', '&'), text, text, async (operator, fixed, open) => {
    const hrefSchema = { properties: { fixed: false } }
    const value = { fixed: `x${fixed}x`, open: `x${open}x` }
    const link = await linkOf('2019-09', { href: `/a{${operator}fixed,open}`, hrefSchema }, value)
    const [href] = link.toJSON().hrefInputTemplates
    fc.pre(link.href !== undefined)
    expect((await linkOf('2019-09', { href }, { open: value.open })).href).toBe(link.href)
  }))
