import { existsSync } from 'node:fs'
import { resolve } from 'node:path'

const ADVICE = 'Fetch the data with `npm run data -- FOLDER`, and set HYPERNAV_DATA to that folder.'

/** A path in the outside data. Without that data, the measure ends here with a notice. */
export function dataPath(...parts) {
  const root = process.env.HYPERNAV_DATA
  if (root && !existsSync(root))
    throw new Error(`HYPERNAV_DATA names ${root}, which does not exist. ${ADVICE}`)
  if (root) return resolve(root, ...parts)
  console.log(`skipped: HYPERNAV_DATA is not set. ${ADVICE}`)
  process.exit(0)
}
