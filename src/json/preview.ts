import { isArray, isObject } from './value.js'

const LONGEST_TEXT = 60
const MAX_MEMBERS = 4

/** A short picture of any value, for a message. Safe on huge and cyclic values. */
export function preview(value: unknown, levels = 2): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > LONGEST_TEXT ? `${value.slice(0, LONGEST_TEXT)}…` : value)
  }
  if (isArray(value)) return levels === 0 ? '[…]' : `[${listOf(value, (item) => preview(item, levels - 1))}]`
  if (!isObject(value)) return String(value)
  if (levels === 0) return '{…}'
  return `{${listOf(Object.keys(value), (name) => `${preview(name)}: ${preview(value[name], levels - 1)}`)}}`
}

/** The first few items, joined by commas. */
export function listOf<Item>(
  items: readonly Item[],
  show: (item: Item) => string,
  most = MAX_MEMBERS,
): string {
  const shown = items.slice(0, most).map((item) => show(item))
  return (items.length > most ? [...shown, '…'] : shown).join(', ')
}
