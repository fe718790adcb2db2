// `npm run data -- FOLDER` assembles the outside data that sources.json lists.
import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { assemble } from './assemble.mjs'

const args = process.argv.slice(2)
if (args.length !== 1 || /^(?:-|$)/.test(args[0])) {
  console.error('Usage: npm run data -- FOLDER\nIt fetches the outside test data from GitHub into FOLDER.')
  process.exit(2)
}

// npm runs a script in the package's root, and gives the user's own directory as INIT_CWD.
const folder = resolve(process.env.INIT_CWD ?? '.', args[0])
const sources = JSON.parse(readFileSync(new URL('sources.json', import.meta.url), 'utf8'))
try {
  assemble(sources, folder, console.log)
  console.log(`Done. Set HYPERNAV_DATA=${folder}`)
} catch (error) {
  console.error(error.message)
  process.exitCode = 1
}
