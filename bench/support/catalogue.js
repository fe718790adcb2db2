// A page of products of several kinds, each with three links, told apart by a constant under oneOf.

const product = (kind) => ({
  type: 'object',
  required: ['kind', 'id', 'title', 'price', 'makerId'],
  properties: {
    kind: { const: kind },
    id: { type: 'integer' },
    title: { type: 'string' },
    price: { type: 'number', minimum: 0 },
    makerId: { type: 'integer' },
    tags: { type: 'array', items: { type: 'string' } },
  },
  links: [
    { rel: 'self', href: `/${kind}/{id}` },
    { rel: 'item', href: `/${kind}/{id}`, anchorPointer: '' },
    { rel: 'author', href: '/makers/{makerId}' },
  ],
})

const kindOf = (index) => `kind${index}`

export const catalogueSchema = (kinds = 3) => ({
  $schema: 'https://json-schema.org/draft/2019-09/hyper-schema',
  type: 'object',
  properties: {
    nextPage: { type: 'integer' },
    products: {
      type: 'array',
      items: { oneOf: Array.from({ length: kinds }, (_, index) => product(kindOf(index))) },
    },
  },
  links: [{ rel: 'next', href: '/products?page={nextPage}' }],
})

export const catalogueText = (size, kinds = 3) =>
  JSON.stringify({
    nextPage: 2,
    products: Array.from({ length: size }, (_, id) => ({
      kind: kindOf(id % kinds),
      id,
      title: `Product number ${id}`,
      price: 5 + (id % 90) / 4,
      makerId: id % 97,
      tags: ['new', `shelf-${id % 12}`],
    })),
  })

export const CATALOGUE_URL = 'https://shop.example/products'

export function countHrefs(links) {
  let count = 0
  for (const { href } of links) if (href.length > 0) count++
  return count
}
