import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'

/** The path of the first of these programs on PATH. If there is none, it says that tests are skipped. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter)
  const path = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync)
  if (path === undefined)
    process.stderr.write(`Skipped the tests that need ${names[0]}: it is not on PATH.\n`)
  return path
}
