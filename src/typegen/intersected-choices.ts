import type { Choice } from '../model/own-rules.js'
import type { Shape } from '../model/shape.js'

/** The compiler multiplies out an intersection of unions, and gives up at 100,000 members. */
const MAX_COMBINATIONS = 1000

interface Intersection {
  readonly choices: readonly Choice<Shape>[]
  /** About how many object types the compiler makes of it. */
  readonly combinations: number
}

/** Picks the unions whose intersection is a schema's type. Leaving out those that cost too much only widens it. */
export class IntersectedChoices {
  readonly #known = new Map<Shape, Intersection>()

  /** A part of an `allOf` counts as a choice with one branch. */
  of(shape: Shape): Intersection {
    const intersection = this.#known.get(shape) ?? this.#pick(shape)
    this.#known.set(shape, intersection)
    return intersection
  }

  #pick({ own }: Shape): Intersection {
    const parts = own.parts.map((part) => ({ keyword: 'allOf', branches: [part], freeTypes: 0 }))
    const choices: Choice<Shape>[] = []
    let combinations = 1
    for (const choice of [...parts, ...own.choices]) {
      const count = choice.branches.reduce((sum, branch) => sum + this.of(branch).combinations, 0)
      if (combinations > 1 && count > 1 && combinations * count > MAX_COMBINATIONS) continue
      choices.push(choice)
      combinations *= count
    }
    return { choices, combinations }
  }
}
