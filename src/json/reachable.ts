/** The starts, and all that `next` leads to from them at any distance, nearest first. Cycles do no harm. */
export function reachable<Item>(starts: Iterable<Item>, next: (item: Item) => Iterable<Item>): Set<Item> {
  const found = new Set(starts)
  // Iterating over a Set also visits what is added meanwhile.
  for (const item of found) for (const other of next(item)) found.add(other)
  return found
}
