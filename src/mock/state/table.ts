import { valueAt } from '../../json/pointer.js'
import { isContainer } from '../../json/value.js'
import type { Path } from '../../model/link-variable.js'
import type { Shape } from '../../model/shape.js'
import { examplesAt } from '../data/scalars.js'
import { conflict } from '../routes/problem.js'

export interface StoredRecord {
  data: unknown
  /** Which of its kind it is, from 1. Its generated values follow from that. */
  readonly ordinal: number
  /** One that was only made up to answer a URL is unlisted until it is written to. */
  state: 'listed' | 'unlisted' | 'deleted'
  /** Its data is not as it was generated: a write or a fixture gave it. */
  isEdited?: boolean
  /** An answer has shown it. */
  isSeen?: boolean
  /** The key that its URL gave it, if the data has no place for that. */
  readonly alias?: string | undefined
  /** The records that it was created below. */
  readonly parents?: readonly StoredRecord[] | undefined
  /** Only a record that a request created has these: the tables below it, which start empty. */
  readonly tables?: Map<string, Table>
}

type Keyed = Pick<StoredRecord, 'data' | 'alias' | 'ordinal'>

/** The records of one kind. */
export class Table {
  readonly records: StoredRecord[] = []
  /** The first records have been generated, or fixtures stand in for them. */
  isFilled = false
  /** A fixture has said which records there are, so no other is made up. */
  isClosed = false
  /** A request has added, changed or removed a record. */
  isWritten = false

  constructor(
    readonly shape: Shape,
    readonly keyPaths: readonly Path[],
    /** The ordinals of the records that it starts with. */
    readonly ordinals: readonly number[],
    /** A request may take the key of any generated record that no answer has shown. */
    readonly isAnyUnseenKeyFree: boolean,
  ) {}

  get hasChanges(): boolean {
    return this.records.some(({ isEdited, state }) => isEdited || state === 'deleted')
  }

  get nextOrdinal(): number {
    const written = this.records.filter(({ state }) => state !== 'unlisted')
    return Math.max(0, ...this.ordinals, ...written.map(({ ordinal }) => ordinal)) + 1
  }

  /** The keys that some data has, the usual one first. */
  keysIn(data: unknown): string[] {
    const values = this.keyPaths.map((path) => valueAt(data, path))
    return values.filter((key) => key != null && !isContainer(key)).map(String)
  }

  /** Every text that names a record in a URL, the usual one first. */
  keysOf({ data, alias, ordinal }: Keyed): string[] {
    const keys = [...this.keysIn(data), ...(alias === undefined ? [] : [alias])]
    return keys.length > 0 ? keys : [String(ordinal)]
  }

  /** The usual one of those. */
  keyOf(record: Keyed): string {
    return this.keysOf(record)[0] ?? ''
  }

  has(key: string): boolean {
    return this.find(key) !== undefined
  }

  /**
   * The record that must go if another is to have this key; throws a 409 if it cannot. The schema's example is the
   * key of the first record and also what users send, so that record gives way unless an answer has shown it.
   */
  displacedBy(key: string): StoredRecord[] {
    const holder = this.find(key)
    if (holder === undefined || holder.state === 'deleted') return []
    const examples = this.keyPaths.flatMap((path) => examplesAt(this.shape, path))
    const isInUse =
      holder.state === 'listed' && !this.isAnyUnseenKeyFree && !examples.map(String).includes(key)
    if (isInUse || holder.isSeen || holder.isEdited || holder.parents) throw conflict(key)
    return [holder]
  }

  /** A record that has the key now, or else one that had it when it was deleted. It may be at `otherPaths` too. */
  find(key: string, otherPaths: readonly Path[] = []): StoredRecord | undefined {
    const found = this.records.filter(
      (record) =>
        this.keysOf(record).includes(key) ||
        otherPaths.some((path) => String(valueAt(record.data, path) ?? '') === key && key !== ''),
    )
    return found.find(({ state }) => state === 'listed') ?? found.at(-1)
  }

  add(record: StoredRecord): StoredRecord {
    this.records.push(record)
    return record
  }

  /** A key that the record loses by the change leads nowhere afterwards. */
  update(record: StoredRecord, data: unknown): void {
    const before = { ...record }
    const gained = this.keysIn(data).filter((key) => !this.keysOf(record).includes(key))
    for (const other of gained.flatMap((key) => this.displacedBy(key))) this.remove(other)
    Object.assign(record, { data, state: 'listed', isEdited: true })
    if (this.keysOf(before).some((key) => !this.keysOf(record).includes(key)))
      this.add({ ...before, state: 'deleted' })
    this.isWritten = true
  }

  remove(record: StoredRecord): void {
    record.state = 'deleted'
    this.isWritten = true
  }
}
