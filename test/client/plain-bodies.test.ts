import fc from 'fast-check'
import { createClient } from 'hypernav'
import { expect, it } from 'vitest'

const ORIGIN = 'https://api.test'
const MARKS = '_links _embedded links link jsonapi @context @odata.id @nextLink odata.metadata odata.nextLink'
const name = fc.constantFrom(...`${MARKS} next url href rel data id`.split(' '))
const text = fc.constantFrom('a', 'b/c', '/d', '?e', `${ORIGIN}/f`, 'https://other.test/g')
const { body } = fc.letrec((tie) => ({
  body: fc.dictionary(name, tie('member'), { minKeys: 1, maxKeys: 2 }),
  member: fc.oneof({ maxDepth: 3 }, text, tie('body'), fc.array(tie('member'), { maxLength: 2 })),
}))

async function readAs(type, data) {
  const fetch = async () => Response.json(data, { headers: { 'content-type': type } })
  const resource = await createClient({ fetch }).go(`${ORIGIN}/`).get()
  return [resource.links({ deep: true }).map(({ rel, href }) => [rel, href]), resource.warnings]
}

// Only application/json is first searched for signs of links, and passed over if it has none.
it('finds the same links in a body of plain JSON as in one of any other JSON type', async () => {
  let withLinks = 0
  const property = fc.asyncProperty(body, async (data) => {
    const [links, warnings] = await readAs('application/vnd.other+json', data)
    expect(await readAs('application/json', data)).toEqual([links, warnings])
    if (links.length > 0) withLinks++
  })
  await fc.assert(property, { seed: 1, numRuns: 500 })
  expect(withLinks).toBeGreaterThan(50)
})
