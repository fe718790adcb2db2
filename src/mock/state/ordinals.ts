import { hashText } from '../../json/fingerprint.js'
import { RECORDS_PER_KIND } from '../data/relations.js'

/** How many records each parent has of a kind that exists only below it. */
const CHILDREN_PER_PARENT = 3

/** The ordinal of a record that is made up for a key. Record 7 is the one with the key "7". */
export function ordinalFor(key: string): number {
  return /^[1-9]\d{0,8}$/.test(key) ? Number(key) : 1000 + (Math.abs(hashText(key)) % 1_000_000)
}

/** The ordinals of the records that a table starts with, below the parent with an ordinal or below none. */
export function firstOrdinals(parent: number | undefined): number[] {
  const [after, length] =
    parent === undefined ? [0, RECORDS_PER_KIND] : [(parent - 1) * CHILDREN_PER_PARENT, CHILDREN_PER_PARENT]
  return Array.from({ length }, (_, index) => after + index + 1)
}
