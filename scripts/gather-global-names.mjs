// `hypernav types` must not declare a type under the name of a global. This lists the globals of the language and of
// browsers, as TypeScript's own libraries declare them, in a git-ignored module.
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { tsc, writeGenerated } from './generating.mjs'

const DECLARATION = /^(?:interface|type|declare (?:var|class|namespace)) ([A-Z]\w*)/gm

const anyFile = fileURLToPath(import.meta.url)
const options = [
  '--ignoreConfig',
  '--listFilesOnly',
  '--noEmit',
  '--allowJs',
  '--noResolve',
  '--lib',
  'esnext,dom',
]
const names = execFileSync(process.execPath, [tsc, ...options, anyFile], { encoding: 'utf8' })
  .split(/\r?\n/)
  .filter((path) => /lib\.[\w.]+\.d\.ts$/.test(path))
  .flatMap((path) => [...readFileSync(path, 'utf8').matchAll(DECLARATION)].map(([, name]) => name))

if (!names.includes('Record') || !names.includes('Response'))
  throw new Error("TypeScript's libraries were not found.")
writeGenerated(
  'src/typegen/globals.generated.ts',
  `export const GLOBALS: string = '${[...new Set(names)].sort().join(' ')}'\n`,
)
