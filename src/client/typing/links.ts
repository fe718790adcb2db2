import type { Link, LinkInput } from '../../links/link.js'
import type { Described, Field, Or } from './description.js'

// Which links a selector means, and what they take: navigation/select-link.ts at the level of types.

type LinksOf<T> = Field<T, 'links'>

/** The rels that a described resource has. */
export type RelOf<T> = Field<LinksOf<T>, 'rel'>

type RelKey<Rel> = Rel extends string
  ? Lowercase<Rel> extends 'definedby'
    ? 'describedby'
    : Lowercase<Rel>
  : never

type ByRel<Links, Rel> = Links extends { readonly rel: infer Own; readonly aliases: infer Aliases }
  ? [Extract<RelKey<Own> | Aliases, RelKey<Rel>>] extends [never]
    ? never
    : Links
  : Links extends { readonly rel: infer Own }
    ? RelKey<Own> extends RelKey<Rel>
      ? Links
      : never
    : never

/** The links that name a method, or allow it. */
export type Declaring<Links, Method> = Links extends unknown
  ? Method extends Field<Links, 'method'> | Field<Links, 'allow'>
    ? Links
    : never
  : never

type Stated<Links> = Exclude<Links, { readonly inferred: true }>

/** Inferred links count only where no other matches. One whose rel another has is not described at all. */
type StatedFirst<Links, Query> = [WithMethod<WithTitle<Stated<Links>, Query>, Query>] extends [never]
  ? Links
  : Stated<Links>

type WithRel<Links, Query> = Query extends {
  readonly rel?: undefined
  readonly title?: unknown
  readonly method?: unknown
  readonly mediaType?: unknown
}
  ? StatedFirst<Links, Query>
  : Query extends { readonly rel: infer Rel }
    ? ByRel<Links, Rel>
    : Links

type WithTitle<Links, Query> = Query extends { readonly title: infer Title }
  ? Extract<Links, { readonly title: Title }>
  : Links

/** A link that was chosen by a method remembers it, since `submit` sends that one. */
type WithMethod<Links, Query> = Query extends { readonly method: infer Method extends string }
  ? Declaring<Links, Uppercase<Method>> & { readonly chosen: Uppercase<Method> }
  : Links

type Matching<T, Selector> = Selector extends string
  ? ByRel<LinksOf<T>, Selector>
  : WithMethod<WithTitle<WithRel<LinksOf<T>, Selector>, Selector>, Selector>

/** Whether only the running program can tell what a selector means. */
type IsOpen<Selector> = Selector extends string
  ? string extends Selector
    ? true
    : false
  : Selector extends Link | { readonly deep: true }
    ? true
    : string extends Selector[keyof Selector & ('rel' | 'title' | 'method')]
      ? true
      : false

type Matches<T, Selector> = Selector extends unknown
  ? IsOpen<Selector> extends true
    ? unknown
    : Or<Matching<T, Selector>, NoMatch>
  : never

interface NoMatch {
  readonly matches: 'nothing'
}

/** The descriptions of the links that a selector means; `unknown` if that cannot be told. */
export type Selected<T, Selector> = [T] extends [Described] ? Matches<T, Selector> : unknown

type QueryFor<Links> = Links extends unknown
  ? {
      readonly rel?: Field<Links, 'rel'>
      readonly title?: Field<Links, 'title'>
      readonly method?: Field<Links, 'method'> | Field<Links, 'allow'>
      readonly mediaType?: string
      readonly inferred?: boolean
    }
  : never

/** The selector if it matches. Otherwise those that would, for the error message and the editor to list. */
export type Checked<T, Selector> = [T] extends [Described]
  ? [Extract<Matches<T, Selector>, NoMatch>] extends [never]
    ? Selector
    : Selector extends string
      ? RelOf<T>
      : QueryFor<LinksOf<T>>
  : Selector

/** The arguments of `follow` after the selector. */
export type InputFor<Links> = [Links] extends [{ readonly method: string }]
  ? InputArguments<Field<Links, 'input', NoInput>>
  : [input?: LinkInput]

type NoInput = Readonly<Record<string, never>>

type InputArguments<Input> = Record<never, never> extends Input ? [input?: Input] : [input: Input]

/** The links that `get` may use. */
export type Readable<Links> = Extract<Links, { readonly method: 'GET' }>

/** The description of what `get` finds at the end of the links. */
export type TargetOf<Links> = Or<Field<Readable<Links>, 'target', unknown>, unknown>
