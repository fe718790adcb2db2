import type { Shape } from '../model/shape.js'
import { ANY_JSON, STRING } from '../validator/json-types.js'
import type { DataContext } from './data-context.js'
import { DataTypes, type Excused } from './data-types.js'
import { besideGlobals } from './global-names.js'
import { named, type Type, union } from './syntax.js'

const FILE = union(['Blob', 'ArrayBuffer', 'ArrayBufferView'].map((name) => named(`globalThis.${name}`)))

/**
 * Writes the types of request bodies, which may lack what is `readOnly` but not what is `writeOnly`. A schema that
 * this changes gets one more declaration, such as `Book_Request`, however many bodies use it.
 */
export class RequestTypes extends DataTypes {
  protected readonly suffix: string = 'Request'
  readonly #changed = this.context.schemas.leadingTo(
    (shape) => excusedBy(shape).length > 0 || this.context.withheld.has(shape),
  )
  /** For each name, the other lists of excused properties that its schema has been written with. */
  readonly #variants = new Map<string, string[]>()

  /** `unchanged` writes the schemas that this class makes no difference to. */
  constructor(
    context: DataContext,
    readonly unchanged: DataTypes,
  ) {
    super(context)
  }

  differs(shape: Shape, excused: Excused = []): boolean {
    return this.#changed.has(shape) || excused.length > 0
  }

  override of(shape: Shape, allowed = ANY_JSON, fromOutside: Excused = []): Type {
    const excused = excusedBy(shape, fromOutside)
    const isUnchanged = !this.differs(shape, excused)
    return isUnchanged ? this.unchanged.of(shape, allowed, excused) : super.of(shape, allowed, excused)
  }

  protected override mayLack(): boolean {
    return false
  }

  protected override nameFor(shape: Shape, name: string, excused: Excused): string {
    const doc = `\`${besideGlobals(name)}\` as the body of a request.`
    const variant = excused.length > excusedBy(shape).length ? this.#numberOfVariant(name, excused) : ''
    return this.declare(`${name}_${this.suffix}${variant}`, doc, () => this.written(shape, ANY_JSON, excused))
  }

  /** An `allOf` may mark as `readOnly` what one of its parts requires. The part's other uses still demand it. */
  #numberOfVariant(name: string, excused: Excused): number {
    const key = JSON.stringify(excused)
    const keys = [...new Set(this.#variants.get(name)).add(key)]
    this.#variants.set(name, keys)
    return keys.indexOf(key) + 2
  }
}

/** Writes the types of multipart bodies, in which a binary string may also be given as a file. */
export class MultipartTypes extends RequestTypes {
  protected override readonly suffix = 'Multipart'
  readonly #withFiles = this.context.schemas.leadingTo(isFile)

  override differs(shape: Shape): boolean {
    return this.#withFiles.has(shape)
  }

  protected override member(shape: Shape): Type {
    const takesFile = (shape.types & STRING) !== 0 && shape.applicable.some(isFile)
    return takesFile ? union([super.member(shape), FILE]) : super.member(shape)
  }
}

/** The names that a schema may require and that it marks `readOnly`, or that the schemas around it do. */
function excusedBy({ applicable }: Shape, fromOutside: Excused = []): Excused {
  const required = new Set(applicable.flatMap(({ own }) => own.object?.required ?? []))
  const isMarked = (name: string): boolean => applicable.some((each) => each.marks(name, 'readOnly'))
  return [...required].filter((name) => fromOutside.includes(name) || isMarked(name))
}

/** OpenAPI 3.0 says so with a format, and 3.1 with a media type that has no encoding. */
function isFile(shape: Shape): boolean {
  const isUnencoded =
    shape.text('contentMediaType') !== undefined && shape.text('contentEncoding') === undefined
  return shape.text('format') === 'binary' || isUnencoded
}
