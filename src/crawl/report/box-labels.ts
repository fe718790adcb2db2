import { shortened } from './wording.js'

const LONGEST_LABEL = 80
/** Fewer paths than this are easier to read whole. */
const LEAST_PATHS = 8

/** Gives each of these names without what it shares with the others: "Book" for "Shop API - Book" or "shop.v2.Book". */
export function labellerFor(names: readonly string[]): (name: string) => string {
  const prefix = usualPrefix(names.filter((name) => name.startsWith('/')))
  return (name) => {
    if (prefix !== undefined && name.startsWith(prefix) && name !== prefix)
      return shortened(`…/${name.slice(prefix.length)}`, LONGEST_LABEL)
    const own = (name.split(' - ').at(-1) || name)
      .replace(/^(?:\w+\.){2,}(?=[a-z][\w-]*$)/i, '')
      .replace(/^List([A-Z]\w*)Response$/, '$1 list')
    return shortened(own, LONGEST_LABEL)
  }
}

/** The longest folder that holds most of the paths, such as /api/v2/. */
function usualPrefix(paths: readonly string[]): string | undefined {
  if (paths.length < LEAST_PATHS) return undefined
  const counts = new Map<string, number>()
  for (const path of paths) {
    for (const { index } of path.slice(0, LONGEST_LABEL).matchAll(/(?!^)\//g)) {
      const folder = path.slice(0, index + 1)
      counts.set(folder, (counts.get(folder) ?? 0) + 1)
    }
  }
  return [...counts].findLast(([, count]) => count > paths.length / 2)?.[0]
}
