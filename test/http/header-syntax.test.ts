import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseCacheControl } from '../../src/http/cache/cache-control.js'
import { parseHttpDate } from '../../src/http/http-date.js'
import { parseLinkHeader } from '../../src/http/link-header.js'
import { isJsonMediaType, parseMediaType } from '../../src/http/media-type.js'

const SEEDED = { seed: 1 }
const quote = (text) => `"${text.replace(/["\\]/g, '\\$&')}"`
const awkward = fc.string({ unit: fc.constantFrom(...'ab ,;="\\<>') })

test.each([
  ['</a>; rel=next, </b>;REL="Prev  first"', ['/a next', '/b prev first']],
  ['</a?x=1,2;3>; title="a, <b>; rel=c"; rel=next; rel=last', ['/a?x=1,2;3 next']],
  [' , </a> ; rel = "next" ,,', ['/a next']],
  ['junk; title="a, </x>", </open; rel=a, </b>; rel=next', ['/b next']],
  ['<>; rel=self, </bare>', [' self', '/bare']],
  ['', []],
])('the Link header %s', (value, expected) => {
  expect(parseLinkHeader(value).map(({ target, rels }) => [target, ...rels].join(' '))).toEqual(expected)
})

test('title* is preferred to title', () => {
  const [link] = parseLinkHeader(`</>; title*=UTF-8'de'n%C3%A4chstes; title=next`)
  expect(link.params.title).toBe('nächstes')
})

test('links are read back whatever their titles hold', () => {
  const links = fc.array(fc.record({ target: fc.webUrl({ withQueryParameters: true }), title: awkward }))
  const property = fc.property(links, (written) => {
    const header = written.map(({ target, title }) => `<${target}>; title=${quote(title)}; rel=a`).join(', ')
    expect(parseLinkHeader(header).map(({ target, params }) => ({ target, title: params.title }))).toEqual(
      written,
    )
  })
  fc.assert(property, { ...SEEDED, numRuns: 40 })
})

test('a media type is read back whatever its parameters hold', () => {
  const property = fc.property(awkward, (profile) => {
    expect(
      parseMediaType(`Application/JSON ; Profile=${quote(profile)};schema=https://a.test/s?v=1`),
    ).toEqual({
      essence: 'application/json',
      params: { profile, schema: 'https://a.test/s?v=1' },
    })
  })
  fc.assert(property, SEEDED)
})

test('JSON types are told from others', () => {
  const types = [
    'application/json',
    'text/json',
    'application/vnd.a+json',
    'application/json-seq',
    'text/html',
  ]
  expect(types.map(isJsonMediaType)).toEqual([true, true, true, false, false])
})

test('no quoted text is taken for a cache directive', () => {
  const property = fc.property(awkward, fc.nat(), (text, seconds) => {
    const control = parseCacheControl(`x=${quote(`${text}, no-store, max-age=1`)}, max-age=${seconds}`)
    expect(control).toMatchObject({ noStore: false, maxAge: seconds * 1000 })
  })
  fc.assert(property, SEEDED)
})

test('no text makes a header parser throw', () => {
  const parsers = [parseLinkHeader, parseMediaType, parseCacheControl, parseHttpDate]
  const property = fc.property(awkward, (text) => {
    for (const parse of parsers) expect(() => parse(text)).not.toThrow()
  })
  fc.assert(property, SEEDED)
})

test('dates are read in the three forms of HTTP, and in no other', () => {
  const forms = [
    'Tue, 03 Feb 2015 04:05:06 GMT',
    'Tuesday, 03-Feb-15 04:05:06 GMT',
    'Tue Feb  3 04:05:06 2015',
  ]
  for (const form of forms) expect(parseHttpDate(form)).toBe(Date.UTC(2015, 1, 3, 4, 5, 6))
  for (const other of ['0', '2015-02-03', 'Tue, 03 Xyz 2015 04:05:06 GMT'])
    expect(parseHttpDate(other)).toBeUndefined()
  const property = fc.property(fc.nat(), (seconds) => {
    expect(parseHttpDate(new Date(seconds * 1000).toUTCString())).toBe(seconds * 1000)
  })
  fc.assert(property, SEEDED)
})
