/** A value in a response's body, with the way to it. */
export interface BodyPart {
  /** Undefined for a member that the body does not have. */
  readonly value: unknown
  /** Its name or index in `parent`. */
  readonly key: string | number
  readonly parent?: BodyPart | undefined
  /** A JSON Pointer from the root of the body. */
  readonly pointer: string
  child(key: string | number): BodyPart
}

/** A field of a form. */
export interface FormField {
  readonly name: string
  readonly required?: boolean | undefined
  /** What is sent if the caller gives nothing else. */
  readonly value?: unknown
}

/**
 * A link that a format has found. What is `unknown` here may be passed on as the server wrote it: a link whose
 * `rel`, `href` or `method` cannot be used is skipped with a warning.
 */
export interface BodyLink {
  /** The part that has the link. */
  readonly part: BodyPart
  readonly rel: unknown
  /** A URI reference, resolved against the response's URL. */
  readonly href: unknown
  /** `href` is a URI Template, whose variables come from input. */
  readonly templated?: boolean | undefined
  readonly title?: unknown
  /** The media type of the target. */
  readonly type?: unknown
  /** The link as written, for `link.definition`. */
  readonly definition?: unknown
  /** Other spellings of the rel, by which the link is found too. */
  readonly aliases?: readonly string[] | undefined
  /** The part that is a copy of the target, if the body embeds one. */
  readonly embedded?: BodyPart | undefined
  /** Parts around `part` that have the link too, unless they have such a rel themselves. */
  readonly sharedWith?: readonly BodyPart[] | undefined
  /** In a graph, `self` says what the part is and `full` what it stands for. Default: as the rel says. */
  readonly inGraph?: 'self' | 'full' | 'none' | undefined
  readonly method?: unknown
  /** The media type in which the fields are sent. */
  readonly bodyType?: unknown
  /** They make the link a form. For GET they are the query, and otherwise the body. */
  readonly fields?: readonly FormField[] | undefined
  /** Makes the body of a write from the values of the fields. Default: the values as they are. */
  readonly encode?: ((values: Readonly<Record<string, unknown>>) => unknown) | undefined
}

/**
 * A way in which JSON bodies carry their links. Its functions must be pure.
 *
 * @example
 * const more: LinkFormat = {
 *   name: 'more',
 *   recognises: (object) => 'more' in object,
 *   read: (part) => [{ part, rel: 'next', href: part.child('more').value }],
 * }
 */
export interface LinkFormat {
  /** What `link.source` says of its links. */
  readonly name: string
  /** A response of one of these types, in lower case, is in this format. */
  readonly mediaTypes?: readonly string[] | undefined
  /** Whether an object, at any depth of any response, shows by its members that it is in this format. */
  recognises?(object: Readonly<Record<string, unknown>>): boolean
  /** The links of a recognised part and of all that is inside it. `url` is the response's. */
  read(part: BodyPart, url: string): readonly BodyLink[]
  /** The items of a page, if the format has a place for them. */
  itemsOf?(page: BodyPart): readonly BodyPart[] | undefined
}

/** The formats that are built in. */
export type LinkFormatName =
  'hal' | 'json-api' | 'siren' | 'collection-json' | 'json-ld' | 'odata' | 'link-list' | 'url'
