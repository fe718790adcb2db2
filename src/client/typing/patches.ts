import type { Sendable } from './writes.js'

/** What changes data of this type. */
export type Patch<Data> = MergePatch<Data> | readonly JsonPatchOperation<Data>[]

/** RFC 7396. An array is replaced whole. `All` is the union of which `Data` is one branch. */
type MergePatch<Data, All = Data> = Data extends readonly unknown[]
  ? Sendable<Data>
  : Data extends object
    ? string extends keyof Data
      ? Sendable<Changes<Data>>
      : Changes<Data> & Removals<Exclude<KeysOf<All>, keyof Data>>
    : Data

/** `null` removes a member, so it is taken only for one that may be missing. */
type Changes<Data> = {
  readonly [Key in keyof Data]?:
    | MergePatch<Data[Key]>
    | (Record<never, never> extends Pick<Data, Key> ? null : never)
}

/** A change of branch removes the members of the other. An empty object type here would let any value through. */
type Removals<Keys extends PropertyKey> = [Keys] extends [never] ? unknown : { readonly [Key in Keys]?: null }

type KeysOf<Data> = Data extends readonly unknown[] ? never : Data extends object ? keyof Data : never

/** RFC 6902. The first step of a path is checked, and so is the value of a path that has only one. */
type JsonPatchOperation<Data> =
  PathsIn<Data> extends infer Target extends { readonly path: string }
    ?
        | (Target & { readonly op: 'add' | 'replace' | 'test' })
        | { readonly op: 'remove'; readonly path: Target['path'] }
        | { readonly op: 'move' | 'copy'; readonly path: Target['path']; readonly from: string }
    : never

type PathsIn<Data> =
  | { readonly path: ''; readonly value: Data }
  | (Data extends readonly unknown[]
      ? { readonly path: `/${string}`; readonly value: unknown }
      : Data extends object
        ? { [Key in keyof Data & string]: PathsThrough<Key, Exclude<Data[Key], undefined>> }[keyof Data &
            string]
        : never)

/** A path has an escape for each `/` or `~` in a name. */
type PathsThrough<Key extends string, Value> = Key extends `${string}${'/' | '~'}${string}`
  ? { readonly path: `/${string}~${string}`; readonly value: unknown }
  :
      | { readonly path: `/${Key}`; readonly value: Value }
      | (Value extends string | number | bigint | boolean | null
          ? never
          : { readonly path: `/${Key}/${string}`; readonly value: unknown })
