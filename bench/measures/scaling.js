import { createClient } from '../../dist/index.js'
import { resolveLinks } from '../../dist/links/index.js'
import { SchemaRegistry } from '../../dist/validator/index.js'
import { CATALOGUE_URL, catalogueSchema, catalogueText, countHrefs } from '../support/catalogue.js'
import { heapUsed, race } from '../support/race.js'
import { goal } from '../support/report.js'

/** `prepare(size)` gives the work, which returns whether it was right and what it built. */
async function tenTimes(what, size, prepare, rounds) {
  const [small, large] = [await prepare(size), await prepare(10 * size)]
  const times = await race(
    {
      // Ten small runs whose results stay alive, so that both give the garbage collector as much to do.
      async small() {
        const results = []
        while (results.length < 10) results.push(await small())
        return results.every(({ isRight }) => isRight)
      },
      large: async () => (await large()).isRight || 'wrong',
    },
    rounds,
  )
  goal(`ten times the ${what}: time`, (10 * times.large) / times.small, { atMost: 12 })
  goal(`ten times the ${what}: memory`, (await retainedBy(large, 1)) / (await retainedBy(small, 10)), {
    atMost: 12,
  })
}

/** Held here, so that nothing built for one measurement is collected during the next. */
const kept = []

async function retainedBy(work, runs) {
  const before = heapUsed()
  for (let run = 0; run < runs; run++) kept.push(await work())
  return (heapUsed() - before) / runs
}

await tenTimes(
  'items',
  1000,
  async (size) => {
    const schema = await new SchemaRegistry().compile(catalogueSchema())
    const page = JSON.parse(catalogueText(size))
    return () => {
      const links = resolveLinks(schema, page, CATALOGUE_URL)
      return { links, isRight: schema.test(page) && countHrefs(links) === 3 * size + 1 }
    }
  },
  { rounds: 31 },
)

await tenTimes('schema', 100, (kinds) => {
  const [document, page] = [catalogueSchema(kinds), JSON.parse(catalogueText(kinds, kinds))]
  return async () => {
    const schema = await new SchemaRegistry().compile(document)
    return {
      schema,
      isRight: schema.test(page) && countHrefs(resolveLinks(schema, page, CATALOGUE_URL)) === 3 * kinds + 1,
    }
  }
})

const person = {
  $id: 'https://people.example/person',
  required: ['name'],
  properties: { name: { type: 'string' }, friend: { $ref: '#' } },
  links: [
    { rel: 'self', href: '/people/{id}' },
    { rel: 'full', href: '/people/{ref}' },
  ],
}

await tenTimes(
  'references in a ring',
  20_000,
  (size) => {
    const text = JSON.stringify(
      Array.from({ length: size }, (_, id) => ({ id, name: 'A', friend: { ref: (id + 1) % size } })),
    )
    return async () => {
      // Each person and each reference has two links, which in the large ring is more than the default allows.
      const limits = { maxLinks: 4 * size }
      const client = createClient({ schemas: [person], limits, fetch: async () => new Response(text) })
      const graph = await client
        .go('https://people.example/people/', { schema: { items: { $ref: person.$id } } })
        .graph()
      return { graph, isRight: graph.data.at(-1).friend === graph.data[0] }
    }
  },
  { rounds: 3, warmUp: 0 },
)
