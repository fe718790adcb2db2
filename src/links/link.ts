/** Values for a link's variables and query, by name. */
export type LinkInput = Readonly<Record<string, unknown>>

/** A link in the output format of Hyper-Schema 2019-09, with the other properties of its description. */
export interface LinkOutput {
  readonly contextUri: string
  readonly contextPointer: string
  readonly rel: string | undefined
  readonly attachmentPointer: string
  /** For a link that takes no input. */
  readonly targetUri?: string
  /** For one that does: its `href`, then each `base` around it, with the fixed variables filled in. */
  readonly hrefInputTemplates?: readonly string[]
  readonly hrefPrepopulatedInput?: LinkInput
  readonly [property: string]: unknown
}

/** A link of a document. Its target is worked out only when it is asked for. */
export interface Link {
  /** What gave the link: `schema`, `header`, `openapi`, `inferred`, or the name of a link format such as `hal`. */
  readonly source: string
  /** Undefined for a description without one; such a link is found by its title. */
  readonly rel: string | undefined
  readonly title: string | undefined
  /** In upper case; GET unless the description says otherwise. */
  readonly method: string
  /** The media type that the target is said to have. */
  readonly mediaType: string | undefined
  /** The resource that the link is from, and the place in it. */
  readonly contextUri: string
  readonly contextPointer: string
  /** The place in the document whose schema has the link. */
  readonly attachmentPointer: string
  /** The link description object, as written. */
  readonly definition: Readonly<Record<string, unknown>>
  /** The absolute target; undefined when input is needed, or the data gives the link no target. */
  readonly href: string | undefined
  /** The absolute target. Throws a LinkError that names what is missing or invalid. */
  expand(input?: LinkInput): string
  /** Loads the documents that the link's input schema refers to, which `expand` cannot wait for. */
  load(): Promise<void>
  toJSON(): LinkOutput
}
