import type { LinkDescription } from '../links/link-description.js'
import type { Shape } from '../model/shape.js'
import { OBJECT } from '../validator/json-types.js'
import { identifier, NameWords } from './name-words.js'
import type { Reach } from './reach.js'

/** The global that the output uses. */
const RESERVED = ['Partial']
/** A longer name is shortened if it can be. */
const LONGEST_NAME = 40

/** The names that are declared for a schema with this name. */
const namesTakenBy = (name: string): string[] => [name, resourceName(name), joinedName(name)]
export const resourceName = (name: string): string => `${name}Resource`
export const joinedName = (name: string): string => `Joined${name}`

/** No name that comes from a schema has an underscore inside, so this clashes with none. */
export const narrowedName = (name: string, kind: number): string =>
  `${name}_${kind === OBJECT ? 'Object' : 'Array'}`

/** Gives out names, none twice. */
export class UniqueNames {
  /** For each name that was shortened, the long one. */
  readonly longNames = new Map<string, string>()
  readonly #taken = new Set(RESERVED)
  readonly #lastNumbers = new Map<string, number>()
  /** It knows the names that count in the end, which may be shortened ones. */
  readonly #words: NameWords

  constructor(readonly schemas: Reach) {
    this.#words = new NameWords(schemas)
  }

  /** An earlier schema wins a contested name. `keys` are the names that some have already. */
  give(shapes: readonly Shape[], keys: ReadonlyMap<Shape, string>): Map<Shape, string> {
    const names = new Map<Shape, string>()
    // Programs import the long names, so all are given out before a short one could take the place of any.
    const longWords = new NameWords(this.schemas)
    for (const shape of shapes) {
      const name = this.#take([keys.get(shape) ?? '', ...longWords.of(shape)])
      longWords.learn(shape, name)
      names.set(shape, name)
    }
    for (const [shape, long] of names) {
      const short = long.length > LONGEST_NAME ? this.#shorter(shape, long) : undefined
      if (short !== undefined) this.longNames.set(short, long)
      this.#words.learn(shape, short ?? long)
      names.set(shape, short ?? long)
    }
    return names
  }

  ofLink(link: LinkDescription, role: string): string {
    const byTitle = this.#words.ofLink(link, role)
    const isShort = (identifier(byTitle) ?? '').length <= LONGEST_NAME
    return this.#take([isShort ? byTitle : this.#words.ofLink({ ...link, title: undefined }, role)])
  }

  /** The first free choice that is short enough, or else the last that is any shorter. */
  #shorter(shape: Shape, long: string): string | undefined {
    const choices = this.#words
      .shorterFor(shape)
      .flatMap((words) => identifier(words) ?? [])
      .filter((name) => name.length < long.length && this.#isFree(name))
    const name = choices.find(({ length }) => length <= LONGEST_NAME) ?? choices.at(-1)
    return name && this.#take([name])
  }

  /** The first of these that is free, or else the first with a number. */
  #take(choices: readonly string[]): string {
    const [wanted = 'Schema', ...others] = choices.flatMap((words) => identifier(words) ?? [])
    let name = [wanted, ...others].find((each) => this.#isFree(each)) ?? wanted
    for (let number = this.#lastNumbers.get(wanted) ?? 2; !this.#isFree(name); number++) {
      name = `${wanted}${number}`
      this.#lastNumbers.set(wanted, number)
    }
    for (const each of namesTakenBy(name)) this.#taken.add(each)
    return name
  }

  #isFree(name: string): boolean {
    return !namesTakenBy(name).some((each) => this.#taken.has(each))
  }
}
