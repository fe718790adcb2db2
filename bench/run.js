import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { cpus } from 'node:os'
import { fileURLToPath } from 'node:url'

const folder = new URL('measures/', import.meta.url)
const all = readdirSync(folder).map((file) => file.replace(/\.js$/, ''))
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all
const unknown = chosen.filter((name) => !all.includes(name))
if (unknown.length > 0) {
  console.error(`There is no measure "${unknown[0]}". Choose from: ${all.join(', ')}.`)
  process.exit(2)
}

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`)
// A process for each, so that one measure's compiled code and garbage do not colour the next.
for (const name of chosen) {
  console.log(`\n== ${name}`)
  const file = fileURLToPath(new URL(`${name}.js`, folder))
  if (spawnSync(process.execPath, ['--expose-gc', file], { stdio: 'inherit' }).status !== 0)
    process.exitCode = 1
}
