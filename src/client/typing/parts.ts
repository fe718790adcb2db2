import type { Described, Field, Or, WithData } from './description.js'
import type { Readable } from './links.js'

// What `at`, `pages` and `items` lead to.

type Replace<Text, From extends string, To extends string> = Text extends `${infer Head}${From}${infer Tail}`
  ? `${Head}${To}${Replace<Tail, From, To>}`
  : Text

type Unescaped<Token> = Replace<Replace<Token, '~1', '/'>, '~0', '~'>

/** `at` throws where there is nothing, so what it finds is never undefined. */
type Member<Data, Key> = unknown extends Data
  ? unknown
  : Data extends readonly unknown[]
    ? Key extends `${number}`
      ? Exclude<Key extends keyof Data ? Data[Key] : Data[number], undefined>
      : never
    : Data extends object
      ? Key extends keyof Data
        ? Exclude<Data[Key], undefined>
        : never
      : never

type PartNamed<T, Key> = T extends { readonly parts: infer Parts }
  ? Key extends keyof Parts
    ? Parts[Key]
    : Field<T, 'otherParts'>
  : Field<T, 'otherParts'>

/** In a graph, a scalar reference has made way for its target, whose links are others. */
type Replaced<Part, Data> = Part extends { readonly data: string | number | null }
  ? [Data] extends [object | null]
    ? Or<Field<Extract<Field<Part, 'links'>, { readonly rel: 'full' }>, 'target'>, Part>
    : Part
  : Part

type PartWith<Part, Data> = [Data] extends [never]
  ? unknown
  : unknown extends Data
    ? Or<Part, unknown>
    : Or<WithData<Replaced<Part, Data>, Data>, { readonly data: Data }>

type Step<T, Key> = [T] extends [Described] ? PartWith<PartNamed<T, Key>, Member<T['data'], Key>> : unknown

type Walk<T, Pointer> = Pointer extends ''
  ? T
  : Pointer extends `/${infer Token}/${infer Rest}`
    ? Walk<Step<T, Unescaped<Token>>, `/${Rest}`>
    : Pointer extends `/${infer Token}`
      ? Step<T, Unescaped<Token>>
      : unknown

/** The description of the part at a JSON Pointer; `unknown` where the schema says nothing. */
export type PartOf<T, Pointer> = [T] extends [infer Known extends Described] ? Walk<Known, Pointer> : unknown

type NextPage<T> = Field<Readable<Extract<Field<T, 'links'>, { readonly rel: 'next' }>>, 'target'>

/** The description of this page and of those after it, which are like it unless their link says otherwise. */
export type PageOf<T> = [T] extends [infer Known extends Described] ? Pages<Known, never> : unknown

type Pages<T, Seen> = T extends Described
  ? T extends Seen
    ? never
    : T | Pages<NextPage<T>, Seen | T>
  : unknown

type ElementOf<Page> = Page extends unknown ? PartOf<Page, Field<Page, 'elements', '/0'>> : never

type ItemOn<Page, Embedded> = Embedded extends true
  ? ElementOf<Page>
  : Page extends { readonly item: infer Item }
    ? Item
    : ElementOf<Page>

/** The description of what `items` yields. */
export type ItemOf<T, Embedded> = [T] extends [infer Known extends Described]
  ? ItemOn<PageOf<Known>, Embedded>
  : unknown
