import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

const typescript = createRequire(import.meta.url).resolve('typescript/package.json')

/** The compiler's script. Running it through node, not a shell, works on Windows and outside `npm run`. */
export const tsc = join(dirname(typescript), JSON.parse(readFileSync(typescript, 'utf8')).bin.tsc)

/** `path` is from the project's root. A current file is left alone, since a test or a demo may be reading it. */
export function writeGenerated(path, text) {
  const target = new URL(`../${path}`, import.meta.url)
  if (!existsSync(target) || readFileSync(target, 'utf8') !== text) writeFileSync(target, text)
}
