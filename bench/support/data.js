import { resolve } from 'node:path'

/** A path in the outside data. Without that data, the measure ends here with a notice. */
export function dataPath(...parts) {
  const root = process.env.HYPERNAV_DATA
  if (root) return resolve(root, ...parts)
  console.log('skipped: HYPERNAV_DATA is not set (see docs/architecture.md)')
  process.exit(0)
}
