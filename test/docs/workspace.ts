import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { cpSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { cli } from '../support/cli.js'
import { markerOf, pages, root } from './manual.js'

const compilerOptions = {
  strict: true,
  noUncheckedIndexedAccess: true,
  verbatimModuleSyntax: true,
  noEmit: true,
  skipLibCheck: true,
  module: 'nodenext',
  moduleDetection: 'force',
  target: 'es2023',
  lib: ['es2023', 'dom', 'dom.iterable', 'dom.asynciterable'],
  types: ['node'],
  paths: {
    hypernav: [join(root, 'src/index.ts')],
    'hypernav/bullmq': [join(root, 'src/crawl/bullmq/index.ts')],
    'hypernav/*': [join(root, 'src/*/index.ts')],
  },
}

const fileNameOf = (block) => markerOf(block, 'file') ?? `line-${block.line}.ts`

/** So that `npx vitest run` in a page's folder finds the package. */
const VITEST_CONFIG = `import project from ${JSON.stringify(join(root, 'vitest.config.ts'))}
export default { ...project, test: { ...project.test, include: ['*.test.ts'] } }`

/**
 * A user's project in a temporary folder. Each page has a folder in it, with the bookshop's schemas, its exact types, and
 * a file for each of `blocks`.
 */
export async function createWorkspace(blocks) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'hypernav-docs-')))
  const folderOf = ({ path }) => join(folder, path.replaceAll('/', '-'))
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type: 'module' }))
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }))
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction')
  const types = await cli(['types', 'demo/bookshop/schemas/shop.json', '--exact'])
  assert.equal(types.code, 0, types.stderr)
  for (const pageFolder of new Set([...pages, ...blocks].map(folderOf))) {
    cpSync(join(root, 'demo/bookshop/schemas'), join(pageFolder, 'schemas'), { recursive: true })
    writeFileSync(join(pageFolder, 'shop.d.ts'), types.stdout)
    writeFileSync(join(pageFolder, 'vitest.config.js'), VITEST_CONFIG)
  }
  for (const block of blocks) {
    const name = fileNameOf(block)
    // Padded, so that a line in an error is the line of the page.
    writeFileSync(
      join(folderOf(block), name),
      '\n'.repeat(name.endsWith('.ts') ? block.line : 0) + block.code,
    )
  }
  let runs = 0

  return {
    folderOf,
    /** The first line of each error of one compiler run over all the examples. */
    compile: () =>
      new Promise((resolve, reject) => {
        const tsc = join(root, 'node_modules/typescript/bin/tsc')
        execFile(process.execPath, [tsc, '--pretty', 'false'], { cwd: folder }, (error, stdout) => {
          const errors = stdout.split('\n').filter((line) => /^\S/.test(line))
          if (error && errors.length === 0) reject(error)
          else resolve(errors)
        })
      }),
    // The query makes it a new module, so that it runs again.
    run: (example) => import(`${join(folderOf(example), fileNameOf(example))}?run=${runs++}`),
    remove: () => rmSync(folder, { recursive: true, force: true }),
  }
}
