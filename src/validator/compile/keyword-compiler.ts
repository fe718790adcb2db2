import { CHECK_ADVICE, SchemaError } from '../../errors.js'
import type { Key } from '../../json/pointer.js'
import { preview } from '../../json/preview.js'
import { asArray, isObject, isString } from '../../json/value.js'
import type { Resolver } from '../documents/resolver.js'
import type { SchemaLocation } from '../documents/schema-location.js'
import type { Environment } from '../environment.js'
import type { Keyword, KeywordContext } from '../keyword.js'
import { DEFERRED } from '../on-demand.js'
import { compilePattern, type Pattern, withPlainAnchors } from '../patterns/compile-pattern.js'
import { type KeywordStep, type NodeRule, SchemaNode } from './schema-node.js'
import { isEmptyMap, referenceToMap } from './tolerated-maps.js'

/** A keyword, as the built-in ones see it: with the whole of the compiler's context. */
export type BuiltInKeyword = Keyword<KeywordCompiler, NodeRule>

const REJECT_ALL: readonly KeywordStep[] = [
  {
    keyword: '',
    rule: { types: 0, test: () => false, message: () => 'is not allowed' },
    children: [],
    inPlace: false,
  },
]

/** Compiles the keywords of one schema object. Its subschemas are only named, and built in their turn. */
export function compileKeywords(node: SchemaNode, resolver: Resolver): readonly KeywordStep[] {
  const { location } = node
  if (typeof location.value === 'boolean') return location.value ? [] : REJECT_ALL
  if (location.parent !== undefined && isEmptyMap(location)) return []
  if (!isObject(location.value) && !(isString(location.value) && location.dialect.stringReferences)) {
    throw invalidSchema(location, 'a schema')
  }
  const steps: KeywordStep[] = []
  const compiled: unknown[] = []
  const { keywords, dialect } = location
  const { environment } = location.document
  for (const name of Object.keys(keywords)) {
    const keyword = environment.keyword(dialect, name)
    if (keyword?.compile === undefined || keywords[name] === undefined) continue
    const isCustom = environment.customKeywords.has(name)
    // Built-in keywords that work as a family share one compile function, which runs once.
    if (!isCustom && compiled.includes(keyword.compile)) continue
    compiled.push(keyword.compile)
    const context = new KeywordCompiler(node, name, resolver)
    for (const rule of rulesOf(keyword, keywords[name], context, isCustom)) {
      const inPlace = keyword.inPlace === true || rule.inPlace === true
      const { children = context.children } = rule
      steps.push({ keyword: rule.keyword ?? name, rule, children, inPlace })
    }
  }
  return steps
}

function rulesOf(
  keyword: BuiltInKeyword,
  value: unknown,
  context: KeywordCompiler,
  isCustom: boolean,
): readonly NodeRule[] {
  try {
    const rules = asArray<NodeRule>(keyword.compile?.(value, context))
    return isCustom ? rules.map(publicPartOf) : rules
  } catch (thrown) {
    if (thrown === DEFERRED) return [context.environment.guard.deferred.ruleFor(context.node)]
    throw thrown
  }
}

/** A custom rule may rely on `this`, and have fields of its own that the optimiser would take for hints. */
function publicPartOf(rule: NodeRule): NodeRule {
  return {
    on: rule.on,
    test: rule.test.bind(rule),
    message: rule.message?.bind(rule),
    walk: rule.walk?.bind(rule),
  }
}

export function invalidSchema(location: SchemaLocation, expected: string): SchemaError {
  return schemaErrorAt(location, `must be ${expected}, not ${preview(location.value)}`)
}

export function schemaErrorAt(location: SchemaLocation, problem: string, cause?: unknown): SchemaError {
  const schemaLocation = location.fullUri
  const summary = `Invalid schema at ${schemaLocation}: ${problem}`
  return new SchemaError('invalid-schema', summary, {
    schemaLocation,
    url: location.document.shownUri || undefined,
    cause,
    advice: CHECK_ADVICE,
  })
}

export class KeywordCompiler implements KeywordContext<SchemaNode> {
  readonly children: SchemaNode[] = []
  readonly location: SchemaLocation
  readonly environment: Environment

  constructor(
    readonly node: SchemaNode,
    readonly keyword: string,
    readonly resolver: Resolver,
  ) {
    this.location = node.location
    this.environment = node.environment
  }

  sibling(keyword: string): unknown {
    return this.node.keyword(keyword)
  }

  subschema(...path: Key[]): SchemaNode {
    return this.compile(this.location.at(path))
  }

  /** The subschema of a sibling keyword, if it is there. */
  optionalSubschema(keyword: string): SchemaNode | undefined {
    return this.sibling(keyword) === undefined ? undefined : this.subschema(keyword)
  }

  /** The subschemas of the keyword, whose value must be a list of them. */
  subschemaList(): SchemaNode[] {
    const list = this.location.child(this.keyword)
    if (!Array.isArray(list.value)) throw invalidSchema(list, 'an array of schemas')
    return list.members.map((member) => this.compile(member))
  }

  /** The locations under a keyword whose value maps names to something; none if it is absent. */
  named(keyword = this.keyword): [string, SchemaLocation][] {
    const value = this.sibling(keyword)
    if (value === undefined) return []
    const map = this.location.child(keyword)
    if (isEmptyMap(map)) return []
    if (!isObject(value)) throw this.invalid('an object', keyword)
    const own = Object.keys(value).map((name): [string, SchemaLocation] => [name, map.child(name)])
    const reference = referenceToMap(map)
    if (reference === undefined) return own
    const referred = this.resolver.resolve(reference, map.child('$ref')).members
    if (!map.dialect.isOpenApi) {
      map.child('$ref').tolerate('map-reference', `"${keyword}" is read from where this leads`)
    }
    const merged = new Map(referred.map((each) => [each.key, each]))
    for (const [name, location] of own) if (name !== '$ref') merged.set(name, location)
    return [...merged]
  }

  compile(location: SchemaLocation): SchemaNode {
    const node = SchemaNode.of(location, this.node.scope)
    this.children.push(node)
    return node
  }

  pattern(source: string, location: SchemaLocation): Pattern {
    try {
      const compiled = compilePattern(source, this.environment.guard)
      if (withPlainAnchors(source) !== source) {
        location.tolerate('pattern-anchors', '\\A is read as ^, and \\z and \\Z as $')
      }
      if (compiled.withoutUnicodeFlag) {
        location.tolerate('pattern-flags', `${preview(source)} is a pattern only without the "u" flag`)
      }
      return compiled.pattern
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error
      throw schemaErrorAt(
        location,
        `${preview(source)} is not a regular expression (${error.message})`,
        error,
      )
    }
  }

  invalid(expected: string, ...path: Key[]): SchemaError {
    return invalidSchema(this.location.at(path.length === 0 ? [this.keyword] : path), expected)
  }
}
