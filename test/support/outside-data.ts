import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { describe, it } from 'vitest'

const root = process.env.HYPERNAV_DATA
const ADVICE = 'Fetch the data with `npm run data -- FOLDER`, and set HYPERNAV_DATA to that folder.'

export const dataPath = (...parts) => resolve(root, ...parts)
export const readData = (...parts) => JSON.parse(readFileSync(dataPath(...parts), 'utf8'))

/** The JSON files in a folder of the outside data, as paths from the data's root. */
export const listData = (folder, { recursive = false } = {}) =>
  readdirSync(dataPath(folder), { recursive })
    .filter((name) => name.endsWith('.json'))
    .sort()
    .map((name) => join(folder, name))

/** `describe` for tests on other people's data, which is not part of this repository. */
export function describeWithData(name, body, options = {}) {
  if (!root) {
    process.stderr.write(`Skipped "${name}": HYPERNAV_DATA is not set. ${ADVICE}\n`)
    describe(name, options, () => it.skip('needs HYPERNAV_DATA'))
    return
  }
  if (!existsSync(root)) throw new Error(`HYPERNAV_DATA names ${root}, which does not exist. ${ADVICE}`)
  describe(name, options, body)
}

/** The same for tests that mock, crawl or type whole published APIs. They are slow, so `npm run test:apis` runs them. */
export const describeWholeApis = (name, body) => describeWithData(name, body, { tags: ['whole-apis'] })
