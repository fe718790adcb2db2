import type { Issue } from '../errors.js'
import type { AttachedLink } from './attached-link.js'
import type { LinkDescription } from './link-description.js'

/** One of the places that a response's links come from: its schemas, its headers, its body or its API. */
export interface LinkSource {
  /** The links anywhere in the document, with one rel key or any. Those with the key `unneeded` may be left out. */
  links(relKey?: string, unneeded?: string): readonly AttachedLink[]
  /** The links whose context is the part at a pointer. */
  linksAt(pointer: string, relKey?: string): readonly AttachedLink[]
  /** The links that were skipped, and why. */
  readonly warnings: readonly Issue[]
}

/** Whether a link with this `source` was written in a body. */
export function isBodySource(source: string): boolean {
  return source !== 'schema' && source !== 'header' && source !== 'openapi' && source !== 'inferred'
}

export function withRel(links: readonly AttachedLink[], relKey: string | undefined): readonly AttachedLink[] {
  if (relKey === undefined) return links
  return links.filter(({ description }) => hasRel(description, relKey))
}

export function hasRel(description: LinkDescription, relKey: string): boolean {
  return description.relKey === relKey || (description.aliases?.includes(relKey) ?? false)
}

/**
 * For one rel and method at one place, the first source that has a target hides the later ones.
 * `links` are in the order of their sources.
 */
export function withoutHidden(links: readonly AttachedLink[]): readonly AttachedLink[] {
  if (links.every(({ source }) => source === links[0]?.source)) return links
  const firstSources = new Map<string, string>()
  const contested = new Set<string>()
  for (const { source, description } of links) {
    const { relKey } = description
    if (!firstSources.has(relKey)) firstSources.set(relKey, source)
    else if (firstSources.get(relKey) !== source) contested.add(relKey)
  }
  const winners = new Map<string, string>()
  return links.filter((link) => {
    if (!contested.has(link.description.relKey)) return true
    const key = `${link.method} ${link.contextUri} ${link.description.relKey} ${link.contextPointer}`
    if (!winners.has(key) && link.href !== undefined) winners.set(key, link.source)
    return (winners.get(key) ?? link.source) === link.source
  })
}
