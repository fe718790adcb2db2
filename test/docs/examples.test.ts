import { format } from 'node:util'
import { afterAll, describe, expect, it, vi } from 'vitest'
import { cli, folderWith } from '../support/cli.js'
import { blocksIn, parsePage, placeOf } from './manual.js'
import { openShopExample } from './shop-example.js'
import { createWorkspace } from './workspace.js'

const FAULTY = {
  type: "import { createClient } from 'hypernav'\ncreateClient({ baseURL: '/' })",
  rel: "import { createClient } from 'hypernav'\nawait createClient().go('https://shop.example/').follow('autor').get()",
  output: 'console.log(1 + 1) // 3',
  host: "await fetch('https://other.example/').catch(() => {})",
}
const faulty = Object.fromEntries(
  Object.entries(FAULTY).map(([fault, code]) => [
    fault,
    parsePage(`faulty-${fault}`, `\`\`\`ts\n${code}\n\`\`\``).blocks[0],
  ]),
)

const examples = blocksIn('ts', 'js')
const runnable = blocksIn('ts').filter(({ markers }) => !markers.includes('compile-only'))

const workspace = createWorkspace([...examples, ...Object.values(faulty)])
// The compiler works while the examples run.
const compiled = workspace.compile()
afterAll(() => compiled.finally(workspace.remove))

async function atShopExample(action) {
  const shop = await openShopExample()
  try {
    return await action()
  } finally {
    expect(await shop.close(), 'what it tried to reach').toEqual([])
  }
}

/** Runs an example. A comment after `console.log(...)` is a line that it must print, in that order. */
async function run(example) {
  const printed = []
  const log = vi.spyOn(console, 'log').mockImplementation((...values) => printed.push(format(...values)))
  await atShopExample(() => workspace.run(example)).finally(() => log.mockRestore())
  for (const [, promised] of example.code.matchAll(/console\.log\(.*\) +\/\/ (.*)$/gm)) {
    expect(printed, 'what it printed').toContain(promised)
    printed.splice(0, printed.indexOf(promised) + 1)
  }
}

describe('the TypeScript examples', () => {
  for (const example of runnable) {
    it(`run at ${placeOf(example)}`, () => run(example))
  }

  it('compile', async () => {
    expect((await compiled).filter((error) => !error.startsWith('faulty-type'))).toEqual([])
  })

  it('are all found, and all but a few are run', () => {
    expect(blocksIn('javascript', 'mjs', 'typescript').map(placeOf)).toEqual([])
    expect(runnable.length).toBeGreaterThan(20)
    expect(examples.length - runnable.length).toBeLessThanOrEqual(3)
  })
})

describe('the terminal sessions', () => {
  const BOOK = `{
  "$schema": "https://json-schema.org/draft/2019-09/hyper-schema",
  "requried": ["author"],
  "properties": {
    "author": { "$ref": "autor.json" }
  }
}`
  const withoutTime = (text) => text.replace(/ in [\d.]+ s\b/, '').trim()

  for (const session of blocksIn('console')) {
    it(`print what ${placeOf(session)} shows`, async () => {
      const cwd = folderWith({ 'book.json': BOOK })
      const commands = [...session.code.matchAll(/^\$ (?:npx )?hypernav (.*)\n((?:(?!\$ ).*\n)*)/gm)]
      expect(commands).not.toEqual([])
      for (const [, line, shown] of commands) {
        const { stdout, stderr } = await atShopExample(() => cli(line.split(' '), { cwd }))
        expect(withoutTime(stdout + stderr)).toBe(withoutTime(shown))
      }
    })
  }
})

describe('these checks', () => {
  it('catch a type error, at its line of the page', async () => {
    expect(await compiled).toContainEqual(expect.stringMatching(/^faulty-type.*\(3,\d+\).*baseURL/))
  })

  it.each([
    ['rel', /No link "autor"/],
    ['output', /what it printed/],
    ['host', /what it tried to reach/],
  ])('catch a wrong %s', async (fault, message) => {
    await expect(run(faulty[fault])).rejects.toThrow(message)
  })
})
