import type { DataOf, Field, Or } from './description.js'
import type { Declaring, Readable } from './links.js'

// What a write takes and gives: model/operation.ts at the level of types.

interface Write<Body, Answer> {
  readonly body: Body
  readonly answer: Answer
}

type OwnWrite<Link> = Or<Exclude<Field<Link, 'method'>, 'GET'>, 'POST'>

/** A link's `body` and `answer` are about its own write. A PUT otherwise takes the link's target. */
type WriteBy<Link, Method> = Link extends unknown
  ? [Method] extends [OwnWrite<Link>]
    ? Write<Field<Link, 'body', unknown>, Field<Link, 'answer', unknown>>
    : Write<Method extends 'PUT' ? DataOf<Field<Link, 'target', unknown>> : unknown, unknown>
  : never

type SubmitBy<Link> = Link extends unknown
  ? WriteBy<Link, Or<Exclude<Field<Link, 'chosen'>, 'GET'>, OwnWrite<Link>>>
  : never

type Submittable<Links> = Or<
  Exclude<Links, Readable<Links>>,
  Or<Extract<Links, { readonly body: unknown }>, Exclude<Links, { readonly readOnly: true }>>
>

type WriteThrough<Links, Intent> = Intent extends 'submit'
  ? SubmitBy<Submittable<Links>>
  : WriteBy<Or<Declaring<Links, Intent>, Readable<Links>>, Intent>

type ToItself<T> = Extract<Field<T, 'links'>, { readonly toItself: true }>

type WriteToItself<T, Intent> = Or<
  Intent extends 'submit'
    ? SubmitBy<Readable<ToItself<T>>>
    : WriteBy<Extract<ToItself<T>, { readonly method: Intent }>, Intent>,
  Write<Intent extends 'PUT' ? DataOf<T> : unknown, unknown>
>

/** Of the inferred links with one rel, `submit` takes one that deletes only if no other writes. */
type InferredFor<Links, Intent> = Intent extends 'submit'
  ? Or<Exclude<Links, { readonly method: 'GET' | 'DELETE' }>, Links>
  : Links

/** A write through the `Links` that were followed last, or else to the resource `T` itself. */
export type WriteOf<T, Links, Intent> = [Links] extends [infer Known extends { readonly inferred: true }]
  ? Or<WriteThrough<InferredFor<Known, Intent>, Intent>, Write<never, unknown>>
  : [Links] extends [infer Known extends { readonly method: string }]
    ? Or<WriteThrough<Known, Intent>, Write<never, unknown>>
    : WriteToItself<T, Intent>

/** The description of the answer to a write. */
export type AnswerTo<Plan> = Field<Plan, 'answer'>

/** Bodies that are sent as they are, and whose content no type can tell. */
export type Encoded = FormData | URLSearchParams | Blob | ArrayBuffer | ArrayBufferView

/** A value whose type is an interface fits no index signature, so an open object is also taken without its. */
export type Sendable<Data> = Data extends readonly unknown[]
  ? { readonly [Index in keyof Data]: Sendable<Data[Index]> }
  : Data extends object
    ? unknown extends Data[keyof Data]
      ? Data | (object & { [Key in keyof Data as string extends Key ? never : Key]: Sendable<Data[Key]> })
      : { [Key in keyof Data]: Sendable<Data[Key]> }
    : Data

/** The body of a write. */
export type BodyOf<Plan> =
  Field<Plan, 'body'> extends infer Body
    ? unknown extends Body
      ? unknown
      : [Body] extends [never]
        ? never
        : Sendable<Body> | Encoded
    : never

/** For a PUT that takes the data of the resource `T`: that data, less what is `readOnly`. */
export type Replacement<T, Plan> = [T, Plan] extends [
  { readonly data: infer Data; readonly request: infer Body },
  Write<infer Taken, unknown>,
]
  ? [Data, Taken] extends [Taken, Data]
    ? Sendable<Body>
    : never
  : never

/** The arguments of `submit`: the body may be left out if an empty object would do. */
export type SubmitArguments<Plan, Options> = [Plan] extends [infer Known]
  ? Record<never, never> extends Field<Known, 'body'>
    ? [body?: BodyOf<Known>, options?: Options]
    : [body: BodyOf<Known>, options?: Options]
  : never
