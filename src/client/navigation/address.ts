import type { LinkInput } from '../../links/link.js'
import type { GoOptions } from '../options.js'
import type { Selector } from '../resource.js'
import type { Snapshot } from './snapshot.js'

/** Where a chain of navigation starts. */
export type AddressStart =
  | { readonly kind: 'url'; readonly url: string; readonly schema: GoOptions['schema'] }
  | { readonly kind: 'schema'; readonly schema: string | URL | object }
  | { readonly kind: 'resource'; readonly resource: Snapshot }

export interface Follow {
  readonly kind: 'follow'
  readonly from: Address
  readonly selector: Selector
  readonly input: LinkInput | undefined
}

export interface At {
  readonly kind: 'at'
  readonly from: Address
  readonly pointer: string
}

/** What a Ref stands for: a start, and the steps from it, last step first. */
export type Address = AddressStart | Follow | At

/** The start and the steps, in the order in which they are taken. */
export function unwind(address: Address): { start: AddressStart; steps: (Follow | At)[] } {
  const steps: (Follow | At)[] = []
  let start = address
  for (; start.kind === 'follow' || start.kind === 'at'; start = start.from) steps.push(start)
  return { start, steps: steps.reverse() }
}

/** An address without the `at` steps at its end, and the pointer that those add up to. */
export function splitPointer(address: Address): { whole: Exclude<Address, At>; pointer: string } {
  let pointer = ''
  let whole = address
  for (; whole.kind === 'at'; whole = whole.from) {
    // One that is malformed is kept as it is, to be reported.
    if (pointer === '' || pointer[0] === '/') pointer = whole.pointer + pointer
  }
  return { whole, pointer }
}
