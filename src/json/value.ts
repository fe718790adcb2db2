/** A JSON object: neither an array nor null. */
export type JsonObject = Readonly<Record<string, unknown>>

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** Unlike `Array.isArray`, this does not turn the items into `any`. */
export const isArray: (value: unknown) => value is readonly unknown[] = Array.isArray

export function isContainer(value: unknown): value is object {
  return typeof value === 'object' && value !== null
}

export function isString(value: unknown): value is string {
  return typeof value === 'string'
}

export function isBoolean(value: unknown): value is boolean {
  return typeof value === 'boolean'
}

/** Integers beyond 2^53 are `bigint`. */
export function isNumeric(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint'
}

/** An own property of an object or an item of an array; never anything inherited. */
export function member(container: unknown, key: string | number): unknown {
  if (isObject(container)) return Object.hasOwn(container, key) ? container[key] : undefined
  if (!isArray(container)) return undefined
  return typeof key === 'number' || /^(?:0|[1-9]\d*)$/.test(key) ? container[Number(key)] : undefined
}

/** Assigns in a way that keeps `__proto__` plain data. */
export function setMember(container: object, key: string | number, value: unknown): void {
  if (key !== '__proto__') Reflect.set(container, key, value)
  else Object.defineProperty(container, key, { value, enumerable: true, writable: true, configurable: true })
}

export function asArray<Item>(value: Item | readonly Item[] | undefined): readonly Item[]
export function asArray(value: unknown): readonly unknown[] {
  if (isArray(value)) return value
  return value === undefined ? [] : [value]
}

/** Freezes a value of any depth, cycles included. What is already frozen is taken to be deeply so. */
export function deepFreeze<Value>(value: Value): Value {
  const pending: unknown[] = [value]
  for (let next = pending.pop(); isContainer(next); next = pending.pop()) {
    if (Object.isFrozen(next)) continue
    for (const child of Object.values(next)) if (isContainer(child)) pending.push(child)
    Object.freeze(next)
  }
  return value
}

/** A frozen copy of a value that is not ours to freeze. `copies` has those made so far, by their originals. */
export function frozenCopy(value: unknown, copies: Map<object, object>): unknown {
  if (!isContainer(value)) return value
  const known = copies.get(value)
  if (known !== undefined) return known
  const copy = isArray(value) ? [] : {}
  copies.set(value, copy)
  for (const [key, child] of Object.entries(value)) setMember(copy, key, frozenCopy(child, copies))
  return Object.freeze(copy)
}
