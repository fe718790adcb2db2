import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { cli, folderWith } from '../support/cli.js'
import { dataPath, describeWholeApis } from '../support/outside-data.js'
import { compile, root } from './harness.js'

const read = (path) => readFileSync(join(root, 'test/typegen', path), 'utf8')
const object = (properties, more) => ({ type: 'object', properties, ...more })
const SHOP = 'demo/bookshop/schemas/shop.json'

async function types(...args) {
  const { stdout, stderr } = await cli(['types', '--offline', ...args])
  expect(stderr).toBe('')
  return stdout
}

const typesOf = (schema, ...flags) => types(join(folderWith({ 'api.json': schema }), 'api.json'), ...flags)
const declaredIn = (text) => text.match(/(?<=^export (?:type|interface) )\w+/gm)

it('with --exact, refuses misspelt properties, wrong patches and methods that are not allowed', async () => {
  const open = object({
    any: { type: 'object' },
    said: object({ a: {} }, { additionalProperties: true }),
    patterned: object({ a: {} }, { patternProperties: { '^x-': {} } }),
  })
  const errors = compile({
    'forum-types.ts': await types('test/typegen/exact/forum.yaml', '--exact'),
    'notes-types.ts': await types('test/typegen/exact/notes.json', '--exact'),
    'notes.ts': read('exact/notes.ts'),
    'same.ts': read('programs/same.ts'),
    'bookshop.ts': read('exact/bookshop.ts'),
    'apis.ts': read('exact/apis.ts'),
    'shop.ts': await types(SHOP, '--exact'),
    'kennel-types.ts': await types('test/typegen/apis/kennel.yaml', '--exact'),
    'fleet-types.ts': await types('test/typegen/programs/fleet.json', '--exact'),
    'open.ts': `${await typesOf(open, '--exact')}
      export const open: Api = { any: { b: 1 }, said: { b: 1 }, patterned: { 'x-b': 1 } }`,
    'mistakes.ts': `import { createClient } from 'hypernav'
      const book = createClient().go<import('./shop.js').BookResource>('/')
      book.follow('autor')
      book.follow('reviews').delete()
      ;(await book.get()).data.titel`,
  })

  expect(errors).toEqual([
    expect.stringMatching(/^mistakes\.ts.*'"autor"' is not assignable .* '"author" \| "collection"/),
    expect.stringMatching(/^mistakes\.ts.*DELETE is not allowed here/),
    expect.stringMatching(/^mistakes\.ts.*Did you mean 'title'/),
  ])
})

it('explains go<Book> where the data is read, and compiles all else that is untyped', async () => {
  const program = (file) => `import { createClient, type Ref, type Resource } from 'hypernav'
    import type { Book, Shop } from './${file}.js'
    const ref: Ref<Book> = createClient().go<Book>('/')
    const book: Resource<Book> = await createClient().go<Book>('/').get()
    const other = await createClient().go<Book>('/').follow('any', { a: 1 }).get()
    console.log(ref, book, other.data as Book, other.data === null, await other.patch(5))
    ;(await createClient().go<Book>('/').get()).data.title
    ;(await createClient().go<Shop>('/').follow('book', { id: 7 }).get()).data.title
    ;(await createClient().go<{ data: Book[]; total: number }>('/').get()).data.total
    ;(await createClient().fromSchema<Shop>('shop.json').follow('books').get()).data.total`

  const errors = compile({
    'plain.ts': await types(SHOP),
    'exact.ts': await types(SHOP, '--exact'),
    'with-plain.ts': program('plain'),
    'with-exact.ts': program('exact'),
  })

  expect(errors).toEqual(
    Array(8).fill(expect.stringMatching(/\((?:[789]|10),.*write go<BookResource>, not go<Book>/)),
  )
})

it('hides no global, and still exports the name that would', async () => {
  const [record, response] = ['record', 'response'].map((name) => ({ $ref: `#/$defs/${name}` }))
  const $defs = {
    record: object({ id: { type: 'integer' }, response }, { required: ['id'] }),
    response: object({ record }),
    'progress-event': object({}),
  }
  const text = await typesOf({ $defs })

  expect(declaredIn(text)).toEqual(
    expect.arrayContaining(['Record_Data', 'RecordResource', 'Response_Data', 'ProgressEvent_Data']),
  )
  const errors = compile({
    'api.ts': `${text}export const globals: Record<string, Response> = { a: new Response() }`,
    'program.ts': `import type { Record, Record_Data } from './api.js'
      export const both: [Record, Record_Data] = [{ id: 1 }, { id: 2, response: { record: { id: 3 } } }]
      // @ts-expect-error: no id
      export const wrong: Record = {}`,
  })
  expect(errors).toEqual([])
})

it('shortens a long name, and still exports it', async () => {
  const sentence = 'Turns maintenance on, so that nothing can be written'
  const targetSchema = object({ since: object({}, { links: [{ rel: 'about', href: '/about' }] }) })
  const text = await typesOf({
    title: 'Site',
    links: [{ rel: 'lock', title: sentence, href: '/lock', targetSchema }],
    $defs: {
      state: object({}, { title: 'Whether the site can be written to at present or not' }),
      'api.v2010.account.available_phone_number.toll_free': object({}),
    },
  })

  const names = ['Site', 'SiteLockTarget', 'SiteLockTargetSince', 'State', 'TollFree']
  expect(declaredIn(text)).toEqual(expect.arrayContaining(names))
  expect(declaredIn(text).filter(({ length }) => length > 30)).toEqual([])
  const long = 'SiteTurnsMaintenanceOnSoThatNothingCanBeWrittenTarget'
  const program = `import type * as Api from './api.js'
    import { typeOf } from './same.js'
    declare const all: [Api.${long}, Api.${long}SinceResource, Api.ApiV2010AccountAvailablePhoneNumberTollFree]
    typeOf(all).is<[Api.SiteLockTarget, Api.SiteLockTargetSinceResource, Api.TollFree]>()`
  expect(compile({ 'api.d.ts': text, 'same.ts': read('programs/same.ts'), 'program.ts': program })).toEqual(
    [],
  )
})

describeWholeApis('the exact types of published APIs', () => {
  it('compile, and type the same navigation as the others', async () => {
    const exact = (path) => types(dataPath(path), '--exact')
    const errors = compile({
      'program.ts': read('apis/published-program.ts'),
      'heroku.ts': await exact('schemas/heroku/schema.json'),
      'link-example.ts': await exact('openapi/oai/v3.0/link-example.yaml'),
      'twilio_api_v2010.ts': await exact('openapi/twilio/twilio_api_v2010.json'),
    })
    expect(errors).toEqual([])
  })
})
