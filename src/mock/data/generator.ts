import { SchemaError } from '../../errors.js'
import type { Shape } from '../../model/shape.js'
import type { KeyProperties } from './key-properties.js'
import { RECORDS_PER_KIND } from './relations.js'
import { ValueSearch } from './value-search.js'

/** How many objects a value may have. A list shows a dozen records at once, and an entry point may show every kind. */
export const MAX_OBJECTS = { inRecord: 50, inEntry: 400 } as const

/** Makes up valid values. Each depends on the seed, the schema and the ordinal, and on nothing else. */
export class DataGenerator {
  /** The values of the records that a mock starts with, which every reset needs again. Nothing changes them in place. */
  readonly #known = new WeakMap<Shape, Map<string, unknown>>()
  readonly #depths = new WeakMap<Shape, number>()

  constructor(
    readonly seed: number,
    readonly keys: KeyProperties,
  ) {}

  /** `name` is that of the property, if the value is for one. */
  generate(shape: Shape, ordinal: number, name = '', maxObjects: number = MAX_OBJECTS.inRecord): unknown {
    if (shape.nodes.length === 0) return {}
    const known = this.#known.get(shape) ?? new Map<string, unknown>()
    this.#known.set(shape, known)
    const key = `${ordinal} ${maxObjects} ${name}`
    if (known.has(key)) return known.get(key)
    const budget = { maxDepth: this.#depthFor(shape), maxObjects }
    const search = new ValueSearch(this.seed, this.keys, budget)
    const value = search.find(shape, ordinal, name)
    if (value === undefined) throw cannotGenerate(search.unsatisfied ?? shape)
    if (ordinal <= RECORDS_PER_KIND) known.set(key, value)
    return value
  }

  /** How deeply optional objects may nest. Without a limit, the first property would use up the whole budget. */
  #depthFor(shape: Shape): number {
    const fits = (maxDepth: number): boolean => {
      const search = new ValueSearch(this.seed, this.keys, { maxDepth, maxObjects: MAX_OBJECTS.inRecord })
      search.find(shape, 1, '')
      return !search.isFull
    }
    const depth = this.#depths.get(shape) ?? [Infinity, 3, 2].find(fits) ?? 1
    this.#depths.set(shape, depth)
    return depth
  }
}

export function cannotGenerate({ origin }: Shape, advice = ''): SchemaError {
  const schemaLocation = origin?.location?.fullUri ?? ''
  return new SchemaError(
    'cannot-generate',
    `No valid value can be generated for the schema ${schemaLocation}`,
    {
      schemaLocation,
      advice: `${advice}Give a fixture for this path, or add an example to that schema.`,
    },
  )
}
