// Run by `npm run test:package`, under babel-jest and under ts-jest, which checks the types too.
import { expect, test } from '@jest/globals'
import { createClient, HypernavError } from 'hypernav'
import { BullMqFrontier } from 'hypernav/bullmq'
import { SchemaRegistry } from 'hypernav/validator'
import type { ShopResource } from './shop.js'

test('it navigates with generated types', async () => {
  const shop = createClient({ baseUrl: process.env.SHOP_URL }).go<ShopResource>('/')
  const id: number = (await shop.follow('book', { id: 4 }).get()).data.id
  expect(id).toBe(4)
  // @ts-expect-error: the shop has no such link
  await expect(shop.follow('boko').get()).rejects.toBeInstanceOf(HypernavError)
})

test('it imports the other entry points', async () => {
  expect((await new SchemaRegistry().compile({ type: 'string' })).test(7)).toBe(false)
  expect(BullMqFrontier.name).toBe('BullMqFrontier')
})
