import { expect, it } from 'vitest'
import { compile, typesOf } from './harness.js'

const [string, integer] = [{ type: 'string' }, { type: 'integer' }]
const given = { ...integer, readOnly: true }
const scan = { ...string, format: 'binary' }
const ref = (name) => ({ $ref: `#/definitions/${name}` })
const listOf = (items) => ({ type: 'array', items })
const object = (properties) => ({ type: 'object', properties, required: Object.keys(properties) })
const submit = (rel, submissionSchema, submissionMediaType) => ({
  rel,
  href: `/${rel}`,
  submissionSchema,
  submissionMediaType,
})

const library = {
  $schema: 'http://json-schema.org/draft-07/hyper-schema#',
  title: 'Library',
  type: 'object',
  definitions: {
    shelf: object({ id: given, label: string, shelves: listOf(ref('shelf')) }),
    card: object({ number: integer, holder: string }),
    blob: object({ id: given, cover: scan, pages: listOf(scan), note: string }),
    loan: { type: 'object', properties: { days: integer, place: { enum: ['desk', 'van'] } } },
    hasDays: { required: ['days'] },
    beside: { allOf: [ref('loan')], required: ['days'] },
    sibling: { allOf: [ref('loan'), ref('hasDays')] },
    inBranch: { allOf: [ref('loan')], anyOf: [{ required: ['days', 'place'] }, { required: ['days'] }] },
    renewal: { type: 'object', properties: { next: { allOf: [ref('renewal')], required: ['next'] } } },
  },
  links: [
    submit('shelves', ref('shelf')),
    submit('moves', object({ to: ref('shelf') })),
    { rel: 'newest', href: '/newest', targetSchema: ref('shelf') },
    submit('cards', ref('card')),
    submit('reissues', { allOf: [ref('card'), { properties: { number: { readOnly: true } } }] }),
    submit('scans', ref('blob'), 'multipart/form-data'),
    submit('texts', ref('blob')),
    {
      rel: 'loans',
      href: '/loans{?page}',
      targetSchema: object({ warnings: listOf(string), loans: listOf(ref('loan')) }),
    },
  ],
}

const PROGRAM = `
import { createClient } from 'hypernav'
import type { Beside, InBranch, LibraryResource, Loan, Shelf, Sibling } from './library.js'
const library = createClient().go<LibraryResource>('/')

library.follow('shelves').submit({ label: 'A', shelves: [{ label: 'B', shelves: [] }] })
library.follow('moves').submit({ to: { label: 'A', shelves: [] } })
library.follow('newest').put({ label: 'A', shelves: [] })
;(await library.follow('newest').get()).put({ label: 'A', shelves: [] })
// @ts-expect-error
library.follow('newest').put({ shelves: [] })
export const copy = (shelf: Shelf) => library.follow('shelves').submit(shelf)
export const id = (shelf: Shelf): number => shelf.id
// @ts-expect-error
library.follow('shelves').submit({ label: 'A', shelves: [{ shelves: [] }] })

library.follow('reissues').submit({ holder: 'Kim' })
// @ts-expect-error
library.follow('cards').submit({ holder: 'Kim' })

const file = new File([], 'cover.png')
library.follow('scans').submit({ cover: file, pages: [new Uint8Array(), 'text'], note: '' })
// @ts-expect-error
library.follow('scans').submit({ cover: file, pages: [], note: file })
// @ts-expect-error
library.follow('texts').submit({ cover: file, pages: [], note: '' })

export const days = (loan: Beside | Sibling | InBranch): number => loan.days
// @ts-expect-error
export const place = (loan: InBranch): string => loan.place

for await (const { data } of library.follow('loans').items()) data satisfies Loan
`

it('types what a body may lack or give as a file, names that are required elsewhere, and one list of several', async () => {
  expect(compile({ 'library.ts': await typesOf(library), 'program.ts': PROGRAM })).toEqual([])
})

it('declares a schema once for all the bodies that use it, and only if they differ from it', async () => {
  const names = (await typesOf(library)).match(/(?<=^export \w+ )(?:Shelf|Loan)_\w+/gm)
  expect(names).toEqual(['Shelf_Request'])
})
