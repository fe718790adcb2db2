import { createClient } from 'hypernav'
import type * as Fleet from './fleet-types.js'
import type * as Forum from './forum-types.js'
import type * as Kennel from './kennel-types.js'
import { typeOf } from './same.js'

const client = createClient()
const api = client.fromSchema<Kennel.KennelResource>('kennel.yaml')
const ref = api.follow('getPet', { petId: 1 })
const pet = await ref.get()

// Properties, through allOf and a discriminator
if (pet.data.kind === 'cat') typeOf(pet.data.lives).is<number>()
typeOf(pet.data.owner?.name).is<string | undefined>()
await api.follow('addPet').submit({ name: 'Tom', kind: 'cat', lives: 9, owner: { name: 'Kim', pin: '1' } })
// @ts-expect-error: misspelt
pet.data.nmae
// @ts-expect-error: misspelt
api.follow('addPet').submit({ name: 'Tom', kind: 'cat', lives: 9, owner: null, colour: 'black' })

// A write through a link for GET is the operation at the same path
typeOf((await ref.patch({ name: 'Tom' })).data).is<Kennel.Pet>()
typeOf((await pet.patch({ name: 'Tom' })).data).is<Kennel.Pet>()
typeOf((await ref.delete()).data).is<undefined>()
typeOf((await pet.follow('keeper').put({ name: 'Kim', pin: '1' })).data).is<undefined>()
// Of the inferred links with one rel, submit takes the one that does not delete
typeOf((await pet.follow('self').submit({ name: 'Tom' })).data).is<Kennel.Pet>()
typeOf((await pet.follow('self').patch({ name: 'Tom' })).data).is<Kennel.Pet>()
typeOf((await pet.follow('self').delete()).data).is<undefined>()
typeOf((await pet.follow({ rel: 'self', method: 'DELETE' }).submit()).data).is<undefined>()
// @ts-expect-error: a name is a string
ref.patch({ name: 5 })
// @ts-expect-error: the operation takes only a name
ref.patch({ name: 'Tom', kind: 'dog' })

// OpenAPI lists all the methods of a path
// @ts-expect-error: no PUT
ref.put(pet.data)
// @ts-expect-error: no PUT, on the resource
pet.put(pet.data)
// @ts-expect-error: no DELETE, by a Link object
pet.follow('keeper').delete()
// @ts-expect-error: no DELETE, by an inferred link
pet.follow('Walks', { day: 'Monday' }).delete()
// @ts-expect-error: it only writes
api.follow('addPet').get()
// @ts-expect-error: the same
api.follow('addPet').items()

// A hyper-schema's link that names its method
const ships = client.fromSchema<Fleet.CargoShipResource>('fleet.json')
const info = ships.follow({ title: 'Info' }, { cargo_ship: 'Fram' })
typeOf((await info.patch({ name: 'Maud' })).data).is<Fleet.CargoShip>()
await ships.follow('ships').get()
await ships.follow('ships').submit({ name: 'Fram' })
// @ts-expect-error: the body of the link that updates
info.patch({ name: 5 })
// @ts-expect-error: it is for POST
ships.follow({ title: 'Launch' }).get()
// @ts-expect-error: the same
ships.follow({ title: 'Launch' }).delete()

// An inferred link that only reads and deletes
const draft = client.go<Forum.TopicResource>('/topics/1').follow('draft')
await draft.delete()
// @ts-expect-error: submit never chooses DELETE
draft.submit()

// A POST that updates, beside a DELETE
typeOf((await client.go<Forum.TopicResource>('/topics/1').follow('self').submit()).data).is<Forum.Topic>()
typeOf((await client.go<Forum.TopicResource>('/topics/1').submit()).data).is<Forum.Topic>()

// The bodies that the operations at a URL take
const topic = client.go<Forum.TopicResource>('/topics/1')
await topic.put({ title: 'Tea' })
await topic.patch({ id: 1 })
await topic.patch([{ op: 'test' }])
// @ts-expect-error: this PUT does not take the data
topic.put({ id: 1 })
// @ts-expect-error: the operation allows no other
topic.patch([{ op: 'move' }])
