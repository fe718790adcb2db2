import type { Client, Resource } from 'hypernav'
import type * as Api from './kennel.js'
import type { typeOf as TypeOf } from './same.js'

declare const typeOf: typeof TypeOf

/** Is run too: the client must have each link that the types offer here. */
export async function walk(client: Client, document: string): Promise<unknown[]> {
  const kennel = client.fromSchema<Api.KennelResource>(document)
  const pet = await client.go<Api.PetResource>('/pets/1').get()
  const owner: Resource<Api.OwnerResource> = await pet.follow('keeper').get()
  const page = kennel.follow('listPets', { limit: 5, sort_by: 'age' })
  const seen: unknown[] = [
    owner.data.name,
    (await pet.follow('photo').get()).data.name,
    (await owner.follow('favourite').get()).data.name,
    (await pet.follow('walks', { day: 'Monday' }).get()).data[0],
    (await pet.follow('listWalks', { day: 'Monday' }).get()).data[0],
    (await page.at('/pets/0').follow('self').follow('getOwner').get()).data.name,
    (await kennel.follow('renamePet', { petId: 1 }).submit()).data.name,
    (await pet.follow('self').submit({ name: 'Tom' })).data.name,
    (await pet.patch({ name: 'Tom' })).data.name,
    (await kennel.follow('DELETE /pets/{petId}', { petId: 1 }).submit()).data,
    pet.links({ inferred: true }).length > pet.links().length,
  ]
  for await (const each of page.items())
    seen.push((await each.follow('Walks', { day: 'Friday' }).get()).data[0])
  return seen
}

export async function types(client: Client, invoice: Api.BillingUnusedInvoice) {
  const kennel = client.fromSchema<Api.KennelResource>('kennel.yaml')
  const pet = await kennel.follow('getPet', { petId: 1 }).get()
  typeOf(invoice.total).is<number>()
  typeOf(pet).is<Resource<Api.PetResource>>()
  typeOf((await kennel.follow('listPets').get()).data).is<Api.ListPetsResponse | undefined>()
  for await (const { data } of kennel.follow('listPets').items()) typeOf(data).is<Api.Pet>()
  typeOf((await kennel.follow('getPhoto', { petId: 1 }).get()).data).is<unknown>()
  typeOf((await pet.delete()).data).is<undefined>()

  // A discriminator narrows, and `nullable` adds null
  if (pet.data.kind === 'cat') typeOf(pet.data.lives).is<number>()
  else typeOf(pet.data.breed).is<string | null>()
  typeOf(pet.data.owner).is<Api.Owner | null>()

  // A request may lack what is readOnly, and a response what is writeOnly
  const added = await kennel.follow('addPet').submit({ name: 'Tom', kind: 'cat', lives: 9, owner: null })
  typeOf(added.data).is<Api.Pet | Api.AddPetResponse202>()
  typeOf((await pet.follow('keeper').get()).data.pin).is<string | undefined>()
  kennel.follow('putOwner', { name: 'Kim' }).submit({ name: 'Kim', pin: '1234' })
  // @ts-expect-error: a request needs the pin
  kennel.follow('putOwner', { name: 'Kim' }).submit({ name: 'Kim' })
  // @ts-expect-error: a cat has lives
  kennel.follow('addPet').submit({ name: 'Tom', kind: 'cat', owner: null })
  // @ts-expect-error: the body is required
  kennel.follow('addPet').submit()
  // @ts-expect-error: an optional body must fit if it is given
  kennel.follow('renamePet', { petId: 1 }).submit({} satisfies Partial<Api.RenamePetBody>)

  // @ts-expect-error: no such operation
  kennel.follow('listPet')
  // @ts-expect-error: the path needs a value
  kennel.follow('getPet')
  // @ts-expect-error: not one of its values
  kennel.follow('listPets', { 'sort-by': 'size' })
  // @ts-expect-error: the query needs a day
  pet.follow('Walks')
  // @ts-expect-error: the link fills it
  pet.follow('Walks', { day: 'Monday', petId: 2 })
  // @ts-expect-error: an embedded owner has no links
  pet.at('/owner').follow('favourite')
  // @ts-expect-error: the Link Object is of another operation's answer
  kennel.follow('listPets').at('/pets/0').follow('keeper')
  // @ts-expect-error: this pet is not at its own URL
  kennel.follow('getFavourite', { name: 'Kim' }).follow('Walks', { day: 'Monday' })
}
