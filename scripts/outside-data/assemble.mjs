import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { checkOut, filesOf } from './check-out.mjs'
import { CONVERSIONS } from './conversions.mjs'

const PROJECT = fileURLToPath(new URL('../..', import.meta.url))

/** Gives the credit, and marks a folder as one whose content may be replaced. */
const CREDITS = 'outside-data.md'
const WORK = '.assembling'

/** A source's own parts, and its licence. */
function partsOf({ repository, licenceFile, parts }) {
  return licenceFile ? [...parts, { files: [licenceFile], to: `licences/${repository}` }] : parts
}

function creditsFor(sources) {
  const lines = sources.map(({ repository, commit, licence, parts }) => {
    const places = new Set(parts.map(({ to }) => `\`${to}\``))
    return `- ${[...places].join(', ')}: https://github.com/${repository} at ${commit} (${licence})`
  })
  const title =
    "# Other people's data\n\nAssembled by hypernav's `npm run data`. The licence texts are in `licences`."
  return `${title}\n\n${lines.join('\n')}\n`
}

function refuseUnlessOurs(folder) {
  if (join(folder, sep).startsWith(PROJECT))
    throw new Error(
      `${folder} is inside the project, where outside data must not be. Name a folder beside it.`,
    )
  const names = existsSync(folder) ? readdirSync(folder) : []
  if (!names.includes(CREDITS) && names.some((name) => name !== WORK))
    throw new Error(`${folder} holds files that this command did not write. Name a new or empty folder.`)
}

function gather(source, clone, output) {
  const parts = partsOf(source)
  checkOut(source, parts, clone)
  for (const part of parts) {
    const { convert = 'copy' } = part
    if (!Object.hasOwn(CONVERSIONS, convert)) throw new Error(`There is no conversion "${convert}".`)
    for (const [name, content] of CONVERSIONS[convert](filesOf(part, clone), part)) {
      const path = join(output, part.to, name)
      mkdirSync(dirname(path), { recursive: true })
      writeFileSync(path, content, { flag: 'wx' })
    }
  }
  rmSync(clone, { recursive: true })
}

/**
 * Fills `folder` from `sources`. Each part of a source takes `files` below `from`, passes them through
 * `convert`, and writes them below `to`. `files` is a list of globs, or an object from new names to paths.
 * The data of an earlier run is replaced only when every source has arrived.
 */
export function assemble(sources, folder, log) {
  refuseUnlessOurs(folder)
  const work = join(folder, WORK)
  // An interrupted run leaves it behind.
  rmSync(work, { recursive: true, force: true })
  const output = join(work, 'output')
  try {
    for (const source of sources) {
      const name = `${source.repository} at ${source.commit.slice(0, 8)}`
      log(name)
      try {
        gather(source, join(work, 'clone'), output)
      } catch (cause) {
        throw new Error(`Could not take the data of ${name}: ${cause.message}`, { cause })
      }
    }
    writeFileSync(join(folder, CREDITS), creditsFor(sources))
    for (const name of readdirSync(output)) {
      rmSync(join(folder, name), { recursive: true, force: true })
      renameSync(join(output, name), join(folder, name))
    }
  } finally {
    rmSync(work, { recursive: true, force: true })
  }
}
