import { LimitError } from '../../errors.js'
import { applyOperation, PatchFailure } from '../../json/json-patch.js'
import { mergePatch } from '../../json/merge-patch.js'
import { isArray, isContainer, isObject } from '../../json/value.js'
import { type Dialect, REUSE_KEYWORDS, revise } from '../dialects/dialect.js'
import type { Resolver } from '../documents/resolver.js'
import type { SchemaLocation } from '../documents/schema-location.js'
import { checkExpansion } from './expansion-limit.js'
import { invalidSchema, schemaErrorAt } from './keyword-compiler.js'
import { containerLocations, PatchedLocation } from './patched-location.js'

const CHANGEABLE_BY_USE =
  'title description default example examples readOnly writeOnly deprecated pathStart'.split(' ')

/** The result of the `$merge`, `$patch` or `$use` whose value is at `location`. Made once. */
export function expandReuse(location: SchemaLocation, resolver: Resolver, depth = 0): SchemaLocation {
  if (location.expansion === 'in progress') throw schemaErrorAt(location, 'it is its own source')
  if (location.expansion !== undefined) return location.expansion
  if (depth > location.document.environment.limits.maxDepth) {
    throw new LimitError('limits.maxDepth', `Too many schemas extend each other at ${location.fullUri}`)
  }
  if (!isObject(location.value) || location.value.source === undefined || location.value.with === undefined) {
    throw invalidSchema(location, 'an object with "source" and "with"')
  }
  let result: SchemaLocation | undefined
  location.expansion = 'in progress'
  try {
    result = expand(location, resolver, depth)
    return result
  } finally {
    location.expansion = result
  }
}

function expand(location: SchemaLocation, resolver: Resolver, depth: number): SchemaLocation {
  const aliases = throughPureReferences(location.child('source'), resolver)
  const named = aliases.at(-1) ?? location
  const source = withReuseApplied(named, resolver, depth)
  const changes = dereferenced(location.child('with'), resolver)
  const result =
    location.key === '$patch'
      ? patched(location, source, changes)
      : merged(location, source, changes, resolver)
  result.dialect = widened(source.dialect, changes.dialect)
  result.resource = source.resource
  result.extension = {
    result,
    source: named,
    replaces: [...aliases, ...(source.extension?.replaces ?? [])],
    parts: [location, named, changes, ...(source.extension?.parts ?? [])],
  }
  return result
}

/** The source's dialect, with the keywords that only the patch's has, lest those be silently ignored. */
function widened(source: Dialect, patch: Dialect): Dialect {
  if (source.name === patch.name) return source
  return revise(source, { keywords: new Map([...patch.keywords, ...source.keywords]) })
}

function merged(
  location: SchemaLocation,
  source: SchemaLocation,
  changes: SchemaLocation,
  resolver: Resolver,
): SchemaLocation {
  const patches = isArray(changes.value)
    ? changes.members.map((each) => dereferenced(each, resolver))
    : [changes]
  let { value } = source
  for (const patch of patches) {
    if (!isObject(patch.value)) throw invalidSchema(patch, 'an object')
    if (location.key === '$use') rejectAssertions(patch)
    rejectEndlessNesting(patch)
    value = mergePatch(value, patch.value)
  }
  return new PatchedLocation(value, location, 'with', [source, ...patches].reverse())
}

function patched(
  location: SchemaLocation,
  source: SchemaLocation,
  operations: SchemaLocation,
): SchemaLocation {
  if (!isArray(operations.value)) throw invalidSchema(operations, 'an array of JSON Patch operations')
  const written = containerLocations([source, operations])
  const sizes = new WeakMap<object, number>()
  let { value } = source
  for (const operation of operations.members) {
    try {
      value = applyOperation(value, operation.value)
    } catch (error) {
      throw error instanceof PatchFailure
        ? schemaErrorAt(operation, `the operation failed: ${error.message}`)
        : error
    }
    // A copy shares what it copies, so a few can double a schema many times over at no cost until it is compiled.
    checkExpansion(countContainers(value, sizes), location.document)
  }
  return new PatchedLocation(value, location, 'with', [source], written)
}

/** How many objects and arrays a value would have if it were written out. */
function countContainers(value: unknown, known: WeakMap<object, number>): number {
  if (!isContainer(value)) return 0
  let count = known.get(value)
  if (count !== undefined) return count
  count = 1
  // Recorded before the members are counted, so that counting ends for a value that contains itself.
  known.set(value, count)
  for (const child of Object.values(value)) count += countContainers(child, known)
  known.set(value, count)
  return count
}

/** Merging recurses, so the depth is checked first, by making the location of each part. */
function rejectEndlessNesting(patch: SchemaLocation): void {
  if (isObject(patch.value)) patch.members.forEach(rejectEndlessNesting)
}

function rejectAssertions(patch: SchemaLocation): void {
  const { environment } = patch.document
  for (const change of patch.members) {
    const known = environment.keyword(patch.dialect, change.key) !== undefined
    if (known && !CHANGEABLE_BY_USE.includes(change.key)) {
      throw schemaErrorAt(change, `$use changes only annotations; use $merge to change "${change.key}"`)
    }
  }
}

/** A source that is itself made by a re-use keyword stands for that keyword's result and its own siblings. */
function withReuseApplied(source: SchemaLocation, resolver: Resolver, depth: number): SchemaLocation {
  const keyword = REUSE_KEYWORDS.find((name) => name in source.keywords)
  if (keyword === undefined) return source
  const inner = expandReuse(source.child(keyword), resolver, depth + 1)
  const { [keyword]: _applied, ...siblings } = source.keywords
  if (!isObject(inner.value)) return inner
  const value = { ...inner.value, ...siblings }
  const clashes = Object.keys(siblings).some(
    (name) => inner.child(name).value !== undefined && source.dialect.keywords.get(name)?.compile,
  )
  // Where both assert through one keyword, neither may replace the other: leave the source as it is.
  if (clashes) return source
  const joined = new PatchedLocation(value, inner.parent ?? source, 'with', [source, inner])
  joined.dialect = inner.dialect
  joined.resource = inner.resource
  joined.extension = inner.extension
  return joined
}

/** The location, then each that it leads to as long as there is nothing but a `$ref`. */
function throughPureReferences(location: SchemaLocation, resolver: Resolver): SchemaLocation[] {
  const chain = [location]
  for (let last = location; Object.keys(last.keywords).length === 1; ) {
    const target = resolver.target(last)
    if (target === undefined) break
    if (chain.includes(target)) throw schemaErrorAt(location, 'its references form a loop')
    chain.push(target)
    last = target
  }
  return chain
}

function dereferenced(location: SchemaLocation, resolver: Resolver): SchemaLocation {
  return throughPureReferences(location, resolver).at(-1) ?? location
}
