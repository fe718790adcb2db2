import { NULL } from '../validator/json-types.js'
import type { Choice } from './own-rules.js'

export type Mark = 'readOnly' | 'writeOnly'

/** The part of a Shape that decides its marks. */
interface Markable {
  readonly types: number
  readonly choices: readonly Choice<Markable>[]
  annotations(name: string): unknown[]
}

/** The early drafts spell it `readonly`. A choice has the mark if all its branches have, but for `null`. */
export function isMarked(shape: Markable, mark: Mark): boolean {
  const isOnAll = ({ branches, freeTypes }: Choice<Markable>): boolean => {
    const notNull = branches.filter(({ types }) => types !== NULL)
    return (freeTypes & ~NULL) === 0 && notNull.length > 0 && notNull.every((each) => isMarked(each, mark))
  }
  const spellings = [mark, mark.toLowerCase()]
  return spellings.some((each) => shape.annotations(each).includes(true)) || shape.choices.some(isOnAll)
}
