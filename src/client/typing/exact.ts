import type { DataOf, Field, Or } from './description.js'
import type { Patch } from './patches.js'
import type { AnswerTo, BodyOf, Encoded, Replacement, WriteOf } from './writes.js'

// Reads what `hypernav types --exact` adds to a link or a resource: the methods that it `refuses`, and the `writes`
// that the document describes at its URL.

/** The `this` of an overload that is only for the descriptions that `--exact` wrote. `any` and `never` are none. */
export type IfExact<T> = unknown extends T
  ? never
  : [T, true] extends [{ readonly exact: true }, Field<T, 'exact'>]
    ? unknown
    : never

/** The links that were followed last, or else the resource itself. */
type Addressed<T, Via> = [Via] extends [{ readonly method: string }] ? Via : T

/** The links that led to a resource, if they tell what its URL allows. Otherwise its own links do. */
export type KnownVia<Via> = [
  Field<Via, 'allow'> | Field<Via, 'writes'> | Exclude<Field<Via, 'refuses'>, 'POST'>,
] extends [never]
  ? unknown
  : Via

/** The write that the caller chose or the link names. `submit` never takes an inferred link's DELETE unasked. */
type NamedWrite<Links> = Exclude<
  | Field<Links, 'chosen'>
  | Field<Exclude<Links, { readonly inferred: true; readonly method: 'DELETE' }>, 'method'>,
  'GET'
>

type MethodOf<Links, Intent> = Intent extends 'submit' ? Or<NamedWrite<Links>, 'POST'> : Intent

type Allowing<Links, Method> = Links extends unknown ? Exclude<Method, Field<Links, 'refuses'>> : never

/** The `this` of a request. If the method is not allowed it is a text, which the compiler's error then shows. */
export type IfAllowed<T, Via, Intent> = [Addressed<T, Via>] extends [infer Links]
  ? [Allowing<Links, MethodOf<Links, Intent>>] extends [never]
    ? `${MethodOf<Links, Intent> & string} is not allowed here`
    : unknown
  : never

/** The operation of another link at the same URL. It counts only where none of these links is itself for the method. */
type WriteAtUrl<Links, Intent> = Extract<
  Field<Links, 'writes'>,
  { readonly method: Exclude<MethodOf<Links, Intent>, Field<Links, 'method'>> }
>

/** The description of the answer to a write, by its link or by another operation at the same URL. */
export type ExactAnswer<T, Via, Intent> = AnswerTo<WriteOf<T, Via, Intent>> &
  (unknown extends AnswerTo<WriteOf<T, Via, Intent>>
    ? Or<Field<WriteAtUrl<Addressed<T, Via>, Intent>, 'answer', unknown>, unknown>
    : unknown)

/** The body of a PUT: what the document says that one to its URL takes, or else the resource's data. */
export type PutBody<T, Via> = Or<
  BodyOf<WriteAtUrl<Addressed<T, Via>, 'PUT'>>,
  Replacement<T, WriteOf<T, Via, 'PUT'>> | BodyOf<WriteOf<T, Via, 'PUT'>>
>

/** The body of a PATCH. Where the document describes none, it is a merge patch or a JSON Patch of the data. */
export type PatchBody<T, Via> =
  unknown extends BodyOf<WriteOf<T, Via, 'PATCH'>>
    ? Or<BodyOf<WriteAtUrl<Addressed<T, Via>, 'PATCH'>>, Patch<Field<T, 'request', DataOf<T>>> | Encoded>
    : BodyOf<WriteOf<T, Via, 'PATCH'>>
