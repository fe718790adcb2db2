import type { AttachedLink } from '../../links/attached-link.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import type { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import type { SchemaStore } from '../schemas/schema-store.js'
import type { DescribedValue } from './described-value.js'
import type { SchemaLoader } from './schema-loader.js'

/** Applies the target of each `describedby` link to its part, and so on for the links that brings. */
export async function describeParts(
  value: DescribedValue,
  store: SchemaStore,
  loader: SchemaLoader,
): Promise<void> {
  const applied = new Map(value.descriptions.map(({ node }) => [node, new Set([''])]))
  const loaded = new Map<string, SchemaNode | undefined>()
  for (let done = 0; done < value.descriptions.length; ) {
    const links = value.links({ rels: ['describedby'] }, value.descriptions.slice(done)).flatMap(describing)
    done = value.descriptions.length
    const missing = [...new Set(links.map(({ uri }) => uri))].filter((uri) => !loaded.has(uri))
    store.checkCount(loaded.size + missing.length, value.context.uri)
    await Promise.all(
      missing.map(async (uri) =>
        loaded.set(uri, store.peek(uri) ?? (await loader.named({ uri, by: 'describedby' }))),
      ),
    )
    for (const { uri, place } of links) {
      const node = loaded.get(uri)
      if (node === undefined || applied.get(node)?.has(place.pointer)) continue
      applied.set(node, (applied.get(node) ?? new Set<string>()).add(place.pointer))
      value.add({ node, place, validates: true, givesLinks: true })
    }
    await loader.loadReached(value.descriptions.slice(done))
  }
}

function describing(link: AttachedLink): { uri: string; place: InstanceLocation }[] {
  const uri = link.description.relKey === 'describedby' ? link.attempt('identity') : undefined
  return uri === undefined || link.description.anchor
    ? []
    : [{ uri, place: link.description.anchorPointer?.placeFrom(link.place) ?? link.place }]
}
