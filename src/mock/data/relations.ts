import { needsValue } from '../../links/fill-template.js'
import type { Shape } from '../../model/shape.js'
import type { KeyProperties } from './key-properties.js'

// Which generated records are related. A record is related to the one of the same ordinal in each other kind, and
// those of one kind form a chain. So both sides of a relation agree, and no record is its own parent or child.

/** How many records of each kind there are at the start. Generated references lead only to these. */
export const RECORDS_PER_KIND = 12

export const wrapOrdinal = (ordinal: number): number =>
  ((ordinal + RECORDS_PER_KIND - 1) % RECORDS_PER_KIND) + 1

/** The ordinal of the record that a property is about. It is out of range where the chain ends. */
export function relatedOrdinal(holder: Shape, property: Shape, ordinal: number, keys: KeyProperties): number {
  const isSameKind = (shape: Shape): boolean =>
    shape.origin === holder.origin ||
    shape.choices.some(({ branches }) => branches.some(({ origin }) => origin === holder.origin))
  if (property.isArray && isSameKind(property.items)) return ordinal + 1
  return wrapOrdinal(ordinal) - Number(isSameKind(property) || keys.namesKindOf(property, holder))
}

/** What a property can be where the chain ends, best first; undefined is to leave it out. */
export function valuesAtChainEnd(holder: Shape, name: string): unknown[] {
  const links = holder.links.filter(({ href }) => href.variables.some((each) => each.name === name))
  const isAlwaysLinked = links.some((link) =>
    link.href.variables.some((each) => each.name === name && !needsValue(link, each, true)),
  )
  // A link that is filled with null, or with nothing, would lead nowhere.
  const empty = links.length > 0 ? [] : [[], null].filter((value) => holder.at([name])?.accepts(value))
  return holder.required.has(name) || isAlwaysLinked ? empty : [...empty, undefined]
}
