import { execFile } from 'node:child_process'
import { cpSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { root } from './manual.js'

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

const fileNameOf = ({ path, line }) => `${path.replaceAll('/', '-')}-${line}.ts`

/** A user's project in a temporary folder: a module for each example, and the bookshop's types and schemas. */
export function createWorkspace(examples) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'hypernav-docs-')))
  const write = (name, text) => writeFileSync(join(folder, name), text)
  write('package.json', JSON.stringify({ type: 'module' }))
  write('tsconfig.json', JSON.stringify({ compilerOptions }))
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction')
  for (const name of ['shop.d.ts', 'schemas']) {
    cpSync(join(root, 'demo/bookshop', name), join(folder, name), { recursive: true })
  }
  // Padded, so that a line in an error is the line of the page.
  for (const example of examples) write(fileNameOf(example), '\n'.repeat(example.line) + example.code)

  return {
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
    run: (example) => import(join(folder, fileNameOf(example))),
    remove: () => rmSync(folder, { recursive: true, force: true }),
  }
}
