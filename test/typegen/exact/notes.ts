import { createClient } from 'hypernav'
import type { NoteResource } from './notes-types.js'
import { typeOf } from './same.js'

const note = await createClient().go<NoteResource>('/notes/1').get()
const draft = await note.follow('edit').get()

// A resource allows what the link to it does
await draft.patch({ text: 'a' })
// @ts-expect-error: at its own URL it can only be read
note.patch({ text: 'a' })
// @ts-expect-error: that link allows no DELETE
draft.delete()

// Properties that only a condition lists
typeOf(note.data.text).is<string>()
await draft.patch({ alarm: note.data.alarm, colour: 'red' })
// @ts-expect-error: misspelt
note.data.alram

// Merge patches of a map, an array and a union
await draft.patch({ labels: { a: 'b', c: null }, replies: [{ text: 'no id' }], due: { week: 1, day: null } })
// @ts-expect-error: a label is a string
draft.patch({ labels: { a: 1 } })
// @ts-expect-error: an array is replaced whole
draft.patch({ replies: [{}] })

// A property that may be anything does not make the patch so
// @ts-expect-error: a wrong value
draft.patch([{ op: 'replace', path: '/text', value: 1 }])
// @ts-expect-error: no patch
draft.patch('text')
