import type { Kind } from './kind-graph.js'

/** For each kind that is a list, the kind of its elements, if the crawl visited any. */
export function elementsOfLists(kinds: readonly Kind[]): Map<Kind, Kind> {
  const sound = kinds.filter(({ isBroken }) => !isBroken)
  const byName = new Map(sound.map((kind) => [kind.name, kind]))
  const byListPath = new Map(sound.flatMap((kind) => listPathsOf(kind).map((path) => [path, kind] as const)))
  const elementOf = (list: Kind): Kind | undefined =>
    [
      byName.get(list.name.replace(/ ?(?:list|collection|page)$/i, '')),
      onlyItemOf(list),
      ...[...list.paths].map((path) => byListPath.get(bare(path))),
    ].find((element) => element !== undefined && element !== list)

  const elements = new Map<Kind, Kind>()
  const taken = new Set<Kind>()
  for (const list of sound) {
    const element = list.paths.has('/') || taken.has(list) ? undefined : elementOf(list)
    if (element === undefined || elements.has(element)) continue
    elements.set(list, element)
    taken.add(element)
  }
  return elements
}

function onlyItemOf({ rels }: Kind): Kind | undefined {
  const items = [...(rels.get('item')?.keys() ?? [])].filter(({ isBroken }) => !isBroken)
  return items.length === 1 ? items[0] : undefined
}

/** Where a list of this kind would be: /books for /books/{id}. */
function listPathsOf({ paths }: Kind): string[] {
  return [...paths].map(bare).flatMap((path) => (path.endsWith('/{}') ? [path.slice(0, -3)] : []))
}

/** Without the names of its variables, its query, and a last slash or extension. */
function bare(path: string): string {
  return path
    .replace(/\{[?&][^{}]*\}/g, '')
    .replace(/\{[^{}]*\}/g, '{}')
    .replace(/(?:\/|\.json)$/, '')
}
