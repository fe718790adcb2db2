import type { Alias, ParsedNode, YAMLMap, YAMLSeq } from 'yaml'
import { type ParseOptions, tooDeep } from './parse-errors.js'
import { formatPointer } from './pointer.js'
import { setMember } from './value.js'
import { scalarValue, shortTag, TAG_PREFIX } from './yaml-scalar.js'
import { syntaxTree, type YamlLibrary, yamlError } from './yaml-syntax.js'

/** A value of a YAML text. An alias is the very node of its anchor. */
export interface YamlNode {
  readonly scalar?: unknown
  readonly items?: readonly YamlMember[]
  readonly properties?: ReadonlyMap<string, YamlMember>
  /** About how many bytes it takes, with all aliases written out. */
  readonly size: number
  /** How many levels of containers it has. */
  readonly height: number
}

export interface YamlMember {
  /** Where it is written: a property at its name, an item at its value. */
  readonly offset: number
  readonly node: YamlNode
}

/** Where the members of a YAML text are written. */
export interface YamlOutline {
  readonly root: YamlMember
  /** The pointers of keys that are written again in their mapping, each with its earlier offset. */
  readonly repeated: ReadonlyMap<string, number>
}

const VALUE_SIZE = 16
/** What all aliases together may stand for. It grows with the text, so that a small file stays cheap. */
const ALIAS_BYTES = { least: 1 << 20, perCharacter: 1000, most: 64 << 20 }

/** Parses one YAML document into the values that `parseJson` gives. Rejects with a ParseError or a LimitError. */
export async function parseYaml(
  text: string,
  options: ParseOptions,
): Promise<{ value: unknown; outline: YamlOutline }> {
  const reader = new YamlReader(await import('yaml'), text, options)
  try {
    const outline = reader.read()
    return { value: toValue(outline.root.node), outline }
  } catch (error) {
    // A caller may allow more depth than the call stack has.
    throw error instanceof RangeError ? tooDeep(options) : error
  }
}

/** Each alias becomes a copy, since a JSON value is a tree: schemas and data are told apart by identity. */
function toValue({ scalar, items, properties }: YamlNode): unknown {
  if (items !== undefined) return items.map(({ node }) => toValue(node))
  if (properties === undefined) return scalar
  const object = {}
  for (const [key, { node }] of properties) setMember(object, key, toValue(node))
  return object
}

/** The library only parses: its own search for anchors and for repeated keys takes quadratic time. */
class YamlReader {
  readonly #yaml: YamlLibrary
  readonly #text: string
  readonly #options: ParseOptions
  readonly #anchors = new Map<string, { node?: YamlNode }>()
  readonly #repeated = new Map<string, number>()
  readonly #path: string[] = []
  #aliasBytesLeft: number

  constructor(yaml: YamlLibrary, text: string, options: ParseOptions) {
    this.#yaml = yaml
    this.#text = text
    this.#options = options
    const { least, perCharacter, most } = ALIAS_BYTES
    this.#aliasBytesLeft = Math.min(least + perCharacter * text.length, most)
  }

  read(): YamlOutline {
    const parsed = syntaxTree(this.#yaml, this.#text, this.#options)
    return { root: { offset: parsed.range[0], node: this.#node(parsed) }, repeated: this.#repeated }
  }

  #node(parsed: ParsedNode | null): YamlNode {
    if (parsed === null) return { scalar: null, size: VALUE_SIZE, height: 0 }
    if (this.#yaml.isAlias(parsed)) return this.#alias(parsed)
    const anchor: { node?: YamlNode } = {}
    if (parsed.anchor !== undefined) this.#anchors.set(parsed.anchor, anchor)
    if (this.#yaml.isScalar(parsed)) {
      const scalar = scalarValue(parsed, (fault) => this.#fail(fault, parsed.range[0]))
      anchor.node = { scalar, size: VALUE_SIZE + parsed.source.length, height: 0 }
    } else {
      if (this.#path.length >= this.#options.maxDepth) throw tooDeep(this.#options)
      const isMap = this.#yaml.isMap(parsed)
      if (parsed.tag !== undefined && parsed.tag !== TAG_PREFIX + (isMap ? 'map' : 'seq')) {
        this.#fail(`the tag ${shortTag(parsed.tag)} has no meaning in JSON`, parsed.range[0])
      }
      anchor.node = this.#yaml.isMap(parsed) ? this.#mapping(parsed) : this.#sequence(parsed)
    }
    return anchor.node
  }

  #alias({ source, range: [offset] }: Alias.Parsed): YamlNode {
    const anchor = this.#anchors.get(source) ?? this.#fail('an alias has no anchor before it', offset)
    const node = anchor.node ?? this.#fail('an alias is inside its own anchor', offset)
    if (this.#path.length + node.height > this.#options.maxDepth) throw tooDeep(this.#options)
    this.#aliasBytesLeft -= node.size
    if (this.#aliasBytesLeft < 0) this.#fail('its aliases repeat too much data, the last of them', offset)
    return node
  }

  #child(key: string, parsed: ParsedNode | null): YamlNode {
    this.#path.push(key)
    const node = this.#node(parsed)
    this.#path.pop()
    return node
  }

  #sequence(parsed: YAMLSeq.Parsed): YamlNode {
    const items = parsed.items.map((item, index) => ({
      offset: item.range[0],
      node: this.#child(String(index), item),
    }))
    return { items, ...measure(items.map((item) => ['', item])) }
  }

  #mapping(parsed: YAMLMap.Parsed): YamlNode {
    const properties = new Map<string, YamlMember>()
    const written = new Map<string, number>()
    for (const { key, value } of parsed.items) {
      const [offset] = key.range
      if (this.#yaml.isScalar(key) && key.type === 'PLAIN' && key.source === '<<') {
        const merged = this.#node(value)
        for (const { node } of merged.items ?? [{ node: merged }]) {
          const members = node.properties ?? this.#fail('"<<" takes only mappings', offset)
          for (const [name, member] of members) if (!properties.has(name)) properties.set(name, member)
        }
        continue
      }
      const name = this.#key(key)
      const earlier = written.get(name)
      if (earlier !== undefined) this.#repeated.set(formatPointer([...this.#path, name]), earlier)
      written.set(name, offset)
      properties.set(name, { offset, node: this.#child(name, value) })
    }
    return { properties, ...measure(properties) }
  }

  #key(key: ParsedNode): string {
    if (this.#yaml.isScalar(key) && key.anchor === undefined && key.tag === undefined) return key.source
    const { scalar, height } = this.#node(key)
    if (height > 0) this.#fail('a mapping or a list is used as a key', key.range[0])
    return String(scalar)
  }

  #fail(fault: string, offset: number): never {
    throw yamlError(this.#text, offset, fault, this.#options.source)
  }
}

function measure(members: Iterable<readonly [string, YamlMember]>): { size: number; height: number } {
  let [size, height] = [VALUE_SIZE, 1]
  for (const [key, { node }] of members) {
    size += key.length + node.size
    height = Math.max(height, node.height + 1)
  }
  return { size, height }
}
