import { describeIssues } from '../issue.js'
import { equal } from '../json/equal.js'
import { listOf, preview } from '../json/preview.js'
import type { JsonObject } from '../json/value.js'
import { declaredProperties, requiredNames } from '../validator/compile/declarations.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import { faultsIn } from '../validator/evaluate/faults.js'
import type { Schema } from '../validator/schema.js'
import { type Binding, bindingsOf } from './bindings.js'
import { adviceOnUnwantedInput } from './input-advice.js'
import type { Attachment } from './link-context.js'
import { withUnderscores } from './link-description.js'

/** Why a link has no target. Not an Error: asking for `href` is often answered with one. */
export class Refusal {
  constructor(
    readonly code: 'link-input' | 'link-unusable',
    /** Continues "The link ...". */
    readonly reason: string,
    readonly advice?: string,
  ) {}
}

/** Input that a link has accepted: values for variables, and what is left for the query. */
export interface AcceptedInput {
  readonly variables: ReadonlyMap<string, unknown>
  readonly query?: JsonObject
}

/** Sorts the input into variables and query, and validates it. Nothing in it is ever dropped. */
export function acceptInput(link: Attachment, input: JsonObject): AcceptedInput | Refusal {
  const { inputSchema, dialect, presets } = link.description
  const bindings = bindingsOf(link)
  const variables = new Map<string, unknown>()
  const rest: [string, unknown][] = []
  const takesAllFromInput = !link.context.hasInstance || presets !== undefined
  const takesVariables = inputSchema !== undefined || dialect.inputFillsGaps || takesAllFromInput
  const takesQuery = dialect.inputFillsGaps && inputSchema !== undefined
  for (const [given, raw] of Object.entries(input)) {
    // A Date or URL has no members, so as an object it would expand to nothing.
    const value = raw instanceof Date || raw instanceof URL ? raw.toJSON() : raw
    if (value === undefined) continue
    const name = bindings.has(given)
      ? given
      : ([...bindings.keys()].find((each) => withUnderscores(each) === given) ?? given)
    const bound = bindings.get(name)
    const isFixed = dialect.inputFillsGaps && bound?.value !== undefined && !equal(bound.value, value)
    // A parameter that the query already has is replaced, not sent twice.
    const replaces = takesQuery && bound?.variable.inPath === false
    if (bound !== undefined && takesVariables && (!isFixed || replaces)) variables.set(name, value)
    else rest.push([given, value])
  }
  if (rest.length > 0 && !takesQuery) return refuseSurplus(rest, takesVariables ? bindings : new Map(), link)
  if (inputSchema === undefined) return { variables }

  const schema = inputSchema.now()
  if (schema === undefined) {
    if (rest.length === 0 && (dialect.inputFillsGaps || variables.size === 0)) return { variables }
    return new Refusal(
      'link-unusable',
      'has an input schema that is not loaded yet',
      'Call `await link.load()` first.',
    )
  }
  if (!dialect.inputFillsGaps) {
    const given = Object.fromEntries(variables)
    if (dialect.judgesInputAlone && schema.test(given)) return { variables }
    return refuseInvalid(schema, { ...prefilled(bindings, schema), ...given }) ?? { variables }
  }
  const query = Object.fromEntries(rest)
  // The schema may describe variables as well as the query. If no query is sent, the server applies the defaults.
  const declared = declaredProperties(schema.node)
  const known = [...Object.entries(prefilled(bindings, schema)), ...variables]
  const implied = [
    ...(rest.length === 0 ? defaultsOf(schema.node) : []),
    ...known.filter(([name]) => declared.has(name)),
  ]
  return refuseInvalid(schema, { ...Object.fromEntries(implied), ...query }) ?? { variables, query }
}

/** The required properties that have a `default`, with it. */
function defaultsOf(node: SchemaNode): [string, unknown][] {
  const declared = declaredProperties(node)
  return requiredNames(node).flatMap((name): [string, unknown][] => {
    const value = declared
      .get(name)
      ?.conjuncts.map((each) => each.keyword('default'))
      .find((each) => each !== undefined)
    return value === undefined ? [] : [[name, value]]
  })
}

/** The values from the instance that `hrefSchema` accepts, which are the input's starting point. */
export function prefilled(bindings: ReadonlyMap<string, Binding>, schema: Schema): JsonObject {
  const known = [...bindings]
    .filter(([, { value }]) => value !== undefined)
    .map(([name, { value }]) => [name, value] as const)
  const all = Object.fromEntries(known)
  return schema.test(all)
    ? all
    : Object.fromEntries(known.filter(([name, value]) => rejectors(schema, name, value).length === 0))
}

/** Whether `hrefSchema` takes no input for a variable, by applying `false` to it. */
export function forbids(schema: Schema, name: string): boolean {
  return rejectors(schema, name, null).some(({ location }) => location.value === false)
}

/** The subschemas that reject a value for one property. */
function rejectors({ node }: Schema, name: string, value: unknown): SchemaNode[] {
  const faults = faultsIn(node, { [name]: value }, node.environment.limits.maxErrors + 1)
  return faults.filter(({ place }) => place.depth > 0).map((fault) => fault.node)
}

function refuseInvalid(schema: Schema, data: JsonObject): Refusal | undefined {
  if (schema.test(data)) return undefined
  return new Refusal('link-input', 'needs other input', describeIssues(schema.validate(data).errors))
}

function refuseSurplus(
  surplus: readonly [string, unknown][],
  bindings: ReadonlyMap<string, Binding>,
  { description }: Attachment,
): Refusal {
  const names = surplus.map(([name]) => name)
  const isOpen = ({ value }: Binding): boolean => value === undefined || !description.dialect.inputFillsGaps
  const open = [...bindings].filter(([, binding]) => isOpen(binding)).map(([name]) => name)
  const fixed = names.filter((name) => bindings.has(name))
  const takes = open.length === 0 ? 'It takes no input.' : `It takes: ${open.join(', ')}.`
  const refusal = (advice: string): Refusal =>
    new Refusal('link-input', `does not accept the input ${listOf(names, preview)}`, advice)
  if (fixed.length > 0) return refusal(`The resource already gives ${fixed.join(', ')}. ${takes}`)
  return refusal(open.length === 0 ? adviceOnUnwantedInput(description, surplus) : takes)
}
