import type { DataOf, Field, Or } from './description.js'
import type { Patch } from './patches.js'
import type { AnswerTo, BodyOf, Replacement, WriteOf } from './writes.js'

// Reads what `hypernav types --exact` adds to a link or a resource: the methods that it `refuses`, and the `writes`
// that the document describes at its URL.

/** The `this` of an overload that is only for the descriptions that `--exact` wrote. */
export type IfExact<T> = unknown extends T ? never : [T] extends [{ readonly exact: true }] ? unknown : never

/** The links that were followed last, or else the resource itself. */
type Addressed<T, Via> = [Via] extends [{ readonly method: string }] ? Via : T

type SubmitMethod<Links> = Or<Exclude<Field<Links, 'chosen'> | Field<Links, 'method'>, 'GET'>, 'POST'>

type MethodOf<Links, Intent> = Intent extends 'submit' ? SubmitMethod<Links> : Intent

type Allowing<Links, Method> = Links extends unknown ? Exclude<Method, Field<Links, 'refuses'>> : never

/** The `this` of a request. If the method is not allowed it is a text, which the compiler's error then shows. */
export type IfAllowed<T, Via, Intent> = [Addressed<T, Via>] extends [infer Links]
  ? [Allowing<Links, MethodOf<Links, Intent>>] extends [never]
    ? `${MethodOf<Links, Intent> & string} is not allowed here`
    : unknown
  : never

type WriteAtUrl<Links, Intent> = Extract<Field<Links, 'writes'>, { readonly method: MethodOf<Links, Intent> }>

/** The description of the answer to a write, by its link or by another operation at the same URL. */
export type ExactAnswer<T, Via, Intent> = AnswerTo<WriteOf<T, Via, Intent>> &
  Or<Field<WriteAtUrl<Addressed<T, Via>, Intent>, 'answer', unknown>, unknown>

/** The body of a PUT: the resource's data, or what the document says that a PUT to its URL takes. */
export type PutBody<T, Via> =
  | Replacement<T, WriteOf<T, Via, 'PUT'>>
  | BodyOf<WriteOf<T, Via, 'PUT'>>
  | BodyOf<WriteAtUrl<Addressed<T, Via>, 'PUT'>>

/** The body of a PATCH. Where the document describes none, it is a merge patch or a JSON Patch of the data. */
export type PatchBody<T, Via> = BodyOf<WriteOf<T, Via, 'PATCH'>> &
  (unknown extends BodyOf<WriteOf<T, Via, 'PATCH'>>
    ? Or<BodyOf<WriteAtUrl<Addressed<T, Via>, 'PATCH'>>, BodyOf<{ readonly body: Patch<DataOf<T>> }>>
    : unknown)
