import { valueAt } from '../../json/pointer.js'
import { isContainer } from '../../json/value.js'
import type { Path } from '../../model/link-variable.js'
import type { Shape } from '../../model/shape.js'

/** One record. */
export interface StoredRecord {
  data: unknown
  readonly ordinal: number
  /** One that was only made up for a URL is not in any list. */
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

/** The records of one kind. */
export class Table {
  readonly records: StoredRecord[] = []
  /** The first records have been generated, or fixtures stand in for them. */
  isFilled = false
  /** A fixture has said which records there are, so no other is made up. */
  isClosed = false
  /** Counts the writes. */
  revision = 0

  constructor(
    readonly shape: Shape,
    readonly keyPaths: readonly Path[],
    /** The ordinals of the records that it starts with. */
    readonly ordinals: readonly number[],
  ) {}

  get nextOrdinal(): number {
    const written = this.records.filter(({ state }) => state !== 'unlisted')
    return Math.max(0, ...this.ordinals, ...written.map(({ ordinal }) => ordinal)) + 1
  }

  /** Every text that names a record in a URL, the usual one first. */
  keysOf({ data, alias, ordinal }: Pick<StoredRecord, 'data' | 'alias' | 'ordinal'>): string[] {
    const own = this.keyPaths.map((path) => valueAt(data, path))
    const keys = [...own, alias].filter((key) => key != null && !isContainer(key)).map(String)
    return keys.length > 0 ? keys : [String(ordinal)]
  }

  /** A record that has the key now, or else one that had it when it was deleted. */
  find(key: string): StoredRecord | undefined {
    const found = this.records.filter((record) => this.keysOf(record).includes(key))
    return found.find(({ state }) => state === 'listed') ?? found.at(-1)
  }

  add(record: StoredRecord): StoredRecord {
    this.records.push(record)
    return record
  }

  /** A key that the record loses by the change leads nowhere afterwards. */
  update(record: StoredRecord, data: unknown): void {
    const before = { ...record }
    Object.assign(record, { data, state: 'listed', isEdited: true })
    if (this.keysOf(before).some((key) => !this.keysOf(record).includes(key)))
      this.add({ ...before, state: 'deleted' })
    this.revision++
  }

  remove(record: StoredRecord): void {
    record.state = 'deleted'
    this.revision++
  }
}
