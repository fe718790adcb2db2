import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { compile, root, typesOf } from './harness.js'

const read = (path) => readFileSync(join(root, path), 'utf8')
const PROGRAMS = 'test/typegen/programs'

it('types the programs, and refuses the mistakes in them', async () => {
  const programs = readdirSync(join(root, PROGRAMS)).filter((name) => name.endsWith('.ts'))

  const errors = compile({
    ...Object.fromEntries(programs.map((name) => [name, read(`${PROGRAMS}/${name}`)])),
    'shop.ts': read('demo/bookshop/shop.d.ts'),
    'fleet.ts': await typesOf(JSON.parse(read(`${PROGRAMS}/fleet.json`))),
    'mistake.ts': `import { createClient } from 'hypernav'
      createClient().go<import('./shop.js').AuthorResource>('/').follow('colection')`,
  })

  // The rels that the message lists are those that an editor offers.
  expect(errors).toEqual([
    expect.stringMatching(
      /^mistake\.ts.*'"colection"' is not assignable .* '"collection" \| "full" \| "self"'/,
    ),
  ])
})
