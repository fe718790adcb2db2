import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { format } from 'node:util'
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest'
import { dataPath, describeWholeApis } from '../support/outside-data.js'
import { blocksIn, markerOf, pages, parsePage, placeOf, root } from './manual.js'
import { atShopExample } from './shop-example.js'
import { commandsOf, openTerminal } from './terminal.js'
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

/** The faulty schema that `hypernav check` is shown with. */
const BOOK = `{
  "$schema": "https://json-schema.org/draft/2019-09/hyper-schema",
  "requried": ["author"],
  "properties": {
    "author": { "$ref": "autor.json" }
  }
}`
/** Where the outside data has the file that a block names by `needs=`. */
const OUTSIDE_FILES = { 'heroku.json': 'schemas/heroku/schema.json' }

const examples = blocksIn('ts', 'js')
const files = pages.flatMap(({ blocks }) => blocks).filter((block) => markerOf(block, 'file'))
const runnable = examples.filter((block) => !block.markers.includes('compile-only') && !files.includes(block))
const scripts = blocksIn('sh', 'console').filter((block) => commandsOf(block).length > 0)
const runnableScripts = scripts.filter(({ markers }) => !markers.includes('not-run'))

const workspace = await createWorkspace([...examples, ...files, ...Object.values(faulty)])
writeFileSync(join(workspace.folderOf({ path: 'docs/command-line.md' }), 'book.json'), BOOK)
afterAll(workspace.remove)

/** Runs an example. A comment after `console.log(...)` is a line that it must print, in that order. */
async function runExample(example) {
  const printed = []
  const log = vi.spyOn(console, 'log').mockImplementation((...values) => printed.push(format(...values)))
  await workspace.run(example).finally(() => log.mockRestore())
  for (const [, promised] of example.code.matchAll(/console\.log\(.*\) +\/\/ (.*)$/gm)) {
    expect(printed, 'what it printed').toContain(promised)
    printed.splice(0, printed.indexOf(promised) + 1)
  }
}

// A page is followed from top to bottom in one folder, since a step may need the files or the mock of an earlier one.
describe.each(pages)('$path', (page) => {
  const folder = workspace.folderOf(page)
  const terminal = openTerminal(folder)
  afterAll(terminal.close)
  const times = page.path === 'README.md' ? 2 : 1

  async function run(block) {
    const needed = markerOf(block, 'needs')
    if (needed) cpSync(dataPath(OUTSIDE_FILES[needed]), join(folder, needed))
    for (let time = 0; time < times; time++) {
      if (runnable.includes(block)) await runExample(block)
      else for (const command of commandsOf(block)) await terminal.run(command)
    }
  }

  const steps = page.blocks.filter((block) => runnable.includes(block) || runnableScripts.includes(block))
  if (steps.length === 0) it('has nothing to run', () => expect(page.path).not.toMatch(/README|guides/))
  for (const block of steps) {
    const test = () =>
      it(`runs line ${block.line}${times > 1 ? ', twice' : ''}`, () =>
        atShopExample(() => run(block), terminal.servers))
    if (markerOf(block, 'needs')) describeWholeApis(`${placeOf(block)} on a published schema`, test)
    else test()
  }
})

// After the pages, whose commands write the types that some examples import.
describe('the examples', () => {
  let compiled: string[]
  beforeAll(async () => {
    compiled = await workspace.compile()
  })

  it('compile', () => {
    expect(compiled.filter((error) => !error.startsWith('faulty-type'))).toEqual([])
  })

  it('are all found, and all but a few are run', () => {
    expect(blocksIn('javascript', 'mjs', 'typescript', 'bash', 'shell').map(placeOf)).toEqual([])
    expect(blocksIn('console').filter((block) => !runnableScripts.includes(block))).toEqual([])
    expect(runnable.length).toBeGreaterThan(20)
    expect(examples.filter(({ markers }) => markers.includes('compile-only')).length).toBeLessThanOrEqual(3)
    expect(scripts.length - runnableScripts.length).toBeLessThanOrEqual(1)
  })

  it('have the Jest configuration that `npm run test:package` tries', () => {
    const [{ code }] = blocksIn('cjs')
    expect(readFileSync(join(root, 'test/jest/msw.config.cjs'), 'utf8').replaceAll('\r\n', '\n')).toContain(
      code,
    )
  })

  it('have a type error caught, at its line of the page', () => {
    expect(compiled).toContainEqual(expect.stringMatching(/^faulty-type.*\(3,\d+\).*baseURL/))
  })
})

describe('these checks', () => {
  it.each([
    ['rel', /No link "autor"/],
    ['output', /what it printed/],
    ['host', /what it tried to reach/],
  ])('catch a wrong %s', async (fault, message) => {
    await expect(atShopExample(() => runExample(faulty[fault]))).rejects.toThrow(message)
  })

  it.each([
    ['sh', 'npx hypernav check nowhere.json\n', /the exit code/],
    ['console', '$ hypernav --version\n0.0.0\n', /0\.0\.0/],
  ])('catch a wrong command in a block of %s', async (language, code, message) => {
    const [command] = commandsOf({ language, code })
    await expect(openTerminal(workspace.folderOf(faulty.rel)).run(command)).rejects.toThrow(message)
  })
})
