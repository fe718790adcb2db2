import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { encodeBody } from '../../src/http/encode-body.js'
import { transports } from '../support/server.js'
import { connect } from './harness.js'

const TEXT = '{"name":"Café €"}'

describe.each(transports)('over $name', ({ options }) => {
  test.each([
    ['gzip', { 'content-encoding': 'gzip' }, gzipSync(TEXT)],
    ['deflate', { 'content-encoding': 'deflate' }, deflateSync(TEXT)],
    ['deflate without its header', { 'content-encoding': 'deflate' }, deflateRawSync(TEXT)],
    ['brotli', { 'content-encoding': 'BR' }, brotliCompressSync(TEXT)],
    ['two codings', { 'content-encoding': 'gzip, br' }, brotliCompressSync(gzipSync(TEXT))],
    ['a charset given as a coding', { 'content-encoding': 'utf-8' }, TEXT],
    ['text/plain', { 'content-type': 'text/plain' }, TEXT],
    ['UTF-16', { 'content-type': 'application/hal+json' }, Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    [
      'a declared charset',
      { 'content-type': 'application/json; Charset="windows-1252"' },
      Buffer.from('{"name":"Caf\xe9 \x80"}', 'latin1'),
    ],
  ])('reads %s', async (_, headers, body) => {
    const { read } = await connect(() => ({ headers, body }), options)
    expect(await read()).toEqual({ name: 'Café €' })
  })

  test.each([
    [{}],
    [{ body: ' \n' }],
    [{ status: 204, headers: { 'content-encoding': 'gzip' } }],
    [{ status: 204, headers: { 'content-length': '5' } }],
  ])('%j has no data', async (reply) => {
    const { read } = await connect(() => reply, options)
    expect(await read()).toBeUndefined()
  })

  test('corrupt compression is a NetworkError', async () => {
    const { read } = await connect(() => ({ headers: { 'content-encoding': 'gzip' }, body: TEXT }), options)
    await expect(read()).rejects.toMatchObject({ name: 'NetworkError' })
  })

  test.each([
    ['announced', (_, response) => void response.writeHead(200, { 'content-length': 1e9 }).write('[')],
    ['streamed', (_, response) => void response.write(' '.repeat(2000))],
    ['compressed', () => ({ headers: { 'content-encoding': 'gzip' }, body: gzipSync(' '.repeat(100_000)) })],
  ])('a body that is too large, %s, stops at the limit', async (_, handler) => {
    const { get, server } = await connect(handler, { ...options, limits: { maxBodyBytes: 1000 } })
    await expect(get()).rejects.toMatchObject({ name: 'LimitError', option: 'limits.maxBodyBytes' })
    expect(server.requests).toHaveLength(1)
  })

  test('a body in many chunks, of exactly the limit, is read whole', async () => {
    const json = 'é'.repeat(100_000)
    const { read } = await connect(() => ({ json }), { ...options, limits: { maxBodyBytes: 200_002 } })
    expect(await read()).toBe(json)
  })

  test('nesting beyond the limit names the URL', async () => {
    const { read, server } = await connect(() => ({ json: [[[]]] }), { ...options, limits: { maxDepth: 2 } })
    await expect(read()).rejects.toMatchObject({ option: 'limits.maxDepth', url: server.url() })
  })

  test('repeated headers are joined, and an interim response is passed over', async () => {
    const { get } = await connect((_, response) => {
      response.writeEarlyHints({ link: '</early>; rel=preload' })
      return { headers: { link: ['</a>', '</b>'] } }
    }, options)
    expect(await get()).toMatchObject({ status: 200, headers: { link: '</a>, </b>' } })
  })
})

describe('encodeBody', () => {
  const FORM = 'application/x-www-form-urlencoded'

  test.each([
    [{ id: 2n ** 64n }, 'application/merge-patch+json', '{"id":18446744073709551616}'],
    ['a', 'application/json; charset=utf-8', '"a"'],
    [{ a: { b: 1 }, tag: ['x y', '&'] }, FORM, 'a%5Bb%5D=1&tag=x+y&tag=%26'],
    [new URLSearchParams('a=1&a=2'), FORM, 'a=1&a=2'],
    ['a,b', 'text/csv', 'a,b'],
    [new Blob(['hi']), 'image/png', new Uint8Array([104, 105])],
    [new Uint8Array([1, 2, 3]).subarray(1), 'application/octet-stream', new Uint8Array([2, 3])],
  ])('writes %o as %s', async (value, contentType, body) => {
    expect(await encodeBody(value, contentType)).toEqual({ body, contentType })
  })

  test('writes files and fields as multipart', async () => {
    const cover = new File(['png'], 'a"b.png', { type: 'image/png' })
    const value = { book: { id: 7 }, cover, raw: new Uint8Array([0, 255]) }
    const { body, contentType } = await encodeBody(value, 'multipart/form-data')
    const form = await new Response(body, { headers: { 'content-type': contentType } }).formData()
    expect(form.get('book[id]')).toBe('7')
    expect(form.get('cover')).toMatchObject({ name: 'a"b.png', type: 'image/png', size: 3 })
    expect(new Uint8Array(await form.get('raw').arrayBuffer())).toEqual(value.raw)
  })

  test.each([
    [{ a: 1 }, 'text/csv', 'must be a string'],
    [[1], FORM, 'Only an object'],
    [{ cover: new Blob([]) }, FORM, 'multipart/form-data'],
    [{ cover: new Blob([]) }, 'application/json', 'multipart/form-data'],
    [new FormData(), 'application/json', 'plain object'],
  ])('refuses %o as %s', async (value, mediaType, message) => {
    await expect(encodeBody(value, mediaType)).rejects.toThrow(message)
  })

  test('a form gives back any names and values', async () => {
    const text = fc.string({ unit: 'binary' })
    const property = fc.asyncProperty(fc.dictionary(text, text), async (fields) => {
      const { body } = await encodeBody(fields, FORM)
      expect([...new URLSearchParams(body)]).toEqual(Object.entries(fields))
    })
    await fc.assert(property, { seed: 1 })
  })
})
