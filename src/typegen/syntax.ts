import { printable } from '../printable.js'

// TypeScript's syntax for types. All text from a schema reaches the output through `quote` or `docComment`.

/** The source text of a type, with what it takes to combine it with others. */
export interface Type {
  readonly text: string
  readonly kind: 'simple' | 'array' | 'intersection' | 'union'
  /** The members of a union or an intersection. */
  readonly members?: readonly Type[]
  /** An object type, a member a line. */
  readonly block?: string
}

export interface Property {
  readonly name: string
  readonly type: Type
  readonly optional?: boolean
  readonly doc?: Doc
}

export const named = (text: string): Type => ({ text, kind: 'simple' })
export const UNKNOWN = Object.freeze(named('unknown'))
export const NEVER = Object.freeze(named('never'))

const LONGEST_INLINE = 72

export function quote(text: string): string {
  const escaped = printable(JSON.stringify(text).slice(1, -1))
  return `'${escaped.replace(/\\.|'/g, (match) => (match === "'" ? "\\'" : match === '\\"' ? '"' : match))}'`
}

export const literal = (text: string): Type => named(quote(text))

function distinctMembers(types: readonly Type[], kind: Type['kind']): Type[] {
  const flat = types.flatMap((type) => (type.kind === kind ? (type.members ?? []) : [type]))
  return [...new Map(flat.map((type) => [type.text, type])).values()]
}

export function union(types: readonly Type[]): Type {
  const members = distinctMembers(types, 'union').filter((type) => type !== NEVER)
  if (members.includes(UNKNOWN)) return UNKNOWN
  if (members.length < 2) return members[0] ?? NEVER
  return { text: members.map(({ text }) => text).join(' | '), kind: 'union', members }
}

export function intersection(types: readonly Type[]): Type {
  const members = distinctMembers(types, 'intersection').filter((type) => type !== UNKNOWN)
  if (members.includes(NEVER)) return NEVER
  if (members.length < 2) return members[0] ?? UNKNOWN
  const text = members.map(({ text, kind }) => (kind === 'union' ? `(${text})` : text)).join(' & ')
  return { text, kind: 'intersection', members }
}

const grouped = ({ text, kind }: Type): string => (kind === 'simple' ? text : `(${text})`)

export const arrayOf = (item: Type): Type => ({ text: `readonly ${grouped(item)}[]`, kind: 'array' })

/** The first `required` items must be there. */
export function tupleOf(items: readonly Type[], required: number, rest: Type): Type {
  const fixed = items.map((item, index) => (index < required ? item.text : `${grouped(item)}?`))
  const all = rest === NEVER ? fixed : [...fixed, `...${grouped(rest)}[]`]
  return { text: `readonly [${all.join(', ')}]`, kind: 'array' }
}

/** `others` is the type of an index signature. */
export function objectOf(properties: readonly Property[], others?: Type): Type {
  const members = properties.map(({ name, type, optional, doc = [] }) => {
    const key = /^[a-z_$][\w$]*$/i.test(name) ? name : quote(name)
    return docComment(doc) + withType(`readonly ${key}${optional ? '?' : ''}:`, type)
  })
  if (others !== undefined) members.push(withType('readonly [name: string]:', others))
  const isShort = members.join('; ').length <= LONGEST_INLINE && !members.join().includes('\n')
  const block = `{\n${indent(members.join('\n'))}\n}`
  return { text: isShort ? `{ ${members.join('; ')} }` : block, kind: 'simple', block }
}

/** An exported declaration: an interface where one can be, since editors show those by name. */
export function declaration(name: string, type: Type, doc: Doc = []): string {
  const text = type.block ? `export interface ${name} ${type.block}` : withType(`export type ${name} =`, type)
  return docComment(doc) + text
}

function withType(head: string, { text, kind, members = [] }: Type): string {
  if (kind !== 'union' || text.length <= LONGEST_INLINE) return `${head} ${text}`
  return `${head}\n${indent(members.map((member) => `| ${indent(member.text).trimStart()}`).join('\n'))}`
}

const indent = (text: string): string => text.replace(/^(?=.)/gm, '  ')

/** The one tag that is written on purpose. */
export const DEPRECATED = Symbol('@deprecated')

/** The paragraphs of a doc comment. */
export type Doc = readonly (string | typeof DEPRECATED)[]

/** Paragraphs as a comment, with its line break. Nothing in them can end it, or be a tag or a directive. */
function docComment(paragraphs: Doc): string {
  if (paragraphs.length === 0) return ''
  const lines = paragraphs
    .map((text) => (text === DEPRECATED ? '@deprecated' : text.replace(/(?<![\w`])@/g, '\\@')))
    .join('\n\n')
    .split(/\r\n?|\n/)
    .map((line) =>
      printable(
        line
          .replaceAll('\t', '  ')
          .replace(/\p{Cs}/gu, '\ufffd')
          .trimEnd(),
      ).replaceAll('*/', '*\\/'),
    )
  if (lines.length === 1) return `/** ${lines[0]} */\n`
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`
}
