// A description is what `hypernav types` writes for a schema, such as `BookResource`. These types read one.
// Anything that is no description, `unknown` above all, leaves navigation untyped.
// `T extends infer Known` hides T from the check of variance, so that a typed Ref is also an untyped one.

/** The least that a description has. */
export interface Described {
  readonly data: unknown
}

/** A member of each type in a union; `Otherwise` for those that lack it. */
export type Field<Holder, Name extends string, Otherwise = never> = Holder extends {
  readonly [Key in Name]: infer Value
}
  ? Value
  : Otherwise

/** `First`, unless there is none. */
export type Or<First, Second> = [First] extends [never] ? Second : First

/** The type of a described resource's `data`. */
export type DataOf<T> = Field<T, 'data', unknown>

/** A description with other data: that of a stub, or of a joined graph. */
export type WithData<T, Data> = T extends Described
  ? [Data, T['data']] extends [T['data'], Data]
    ? T
    : { readonly [Key in keyof T]: Key extends 'data' ? Data : T[Key] }
  : unknown

/** A resource as `graph()` gives it. */
export type Joined<T> = T extends infer Known extends Described
  ? WithData<Known, Field<Known, 'joined', Known['data']>>
  : unknown

/** A schema as `fromSchema()` gives it: its own links, with all their variables as input. */
export type WithoutInstance<T> = T extends Described
  ? { readonly data: never; readonly links: BareLink<Field<T, 'links'>> }
  : unknown

type BareLink<Link> = Link extends { readonly needsInstance: true }
  ? never
  : Link extends { readonly schemaInput: infer Input }
    ? Omit<Link, 'input'> & { readonly input: Input }
    : Link

/** The members that a description can have. */
type DescriptionKey =
  | 'exact'
  | 'data'
  | 'joined'
  | 'request'
  | 'links'
  | 'refuses'
  | 'writes'
  | 'parts'
  | 'otherParts'
  | 'item'
  | 'elements'

type IsDescription<T> = [T] extends [
  { readonly data: unknown; readonly links: { readonly method: string } | { readonly inferred: true } },
]
  ? true
  : [T, keyof T] extends [Described, DescriptionKey]
    ? true
    : false

/** The `this` of an overload that is only for types of data, which may have a member called `data` too. */
export type IfData<T> = unknown extends T ? never : IsDescription<T> extends true ? never : unknown
