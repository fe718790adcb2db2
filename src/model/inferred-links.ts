import { groupBy } from '../json/group-by.js'
import { valueAt } from '../json/pointer.js'
import { isContainer } from '../json/value.js'
import type { AnswerLink, LinkValue } from '../links/answers.js'
import { type LinkDescription, relKeyOf } from '../links/link-description.js'
import { isPointerVariable, schemaOfVariable } from '../links/pointer-variables.js'
import { Template } from '../links/template/template.js'
import type { Api } from './api.js'
import type { Endpoint } from './endpoint.js'
import { layoutOf } from './layout.js'
import { type LinkVariable, type Path, pathsOf } from './link-variable.js'
import { type Shape, shapeOf } from './shape.js'

/** An endpoint that something can fill the path of. */
interface Reachable {
  readonly target: Endpoint
  /** The literal segments of its path after those that name the thing itself. */
  readonly segments: readonly string[]
  /** For each of its path variables. */
  readonly values: readonly LinkValue[]
}

/** The endings that English does not make plural by adding "s" or "es". */
const PLURALS: readonly (readonly [singular: RegExp, plural: string])[] = [
  [/y$/, 'ies'],
  [/fe?$/, 'ves'],
  [/is$/, 'es'],
  [/[ei]x$/, 'ices'],
  [/person$/, 'people'],
  [/child$/, 'children'],
]

/** Twilio has `/Accounts/{Sid}.json`, and below it `/Accounts/{AccountSid}/Calls.json`. */
export const stemOf = (path: string): string => path.replace(/\.json$/, '')
export const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '')

/**
 * The links that an answer has to the operations at and below its own path, and that its records have to those at
 * and below theirs. A variable is filled only from the answer's URL, or from the member that is a record's key.
 */
export function inferLinks(
  api: Api,
  source: Endpoint,
  body: Shape = shapeOf(),
): AnswerLink<LinkDescription>[] {
  const { method } = source.operation
  if (method === 'DELETE') return []
  const { list, path, record } = layoutOf(body, source.path)
  const isItem = stemOf(source.path).endsWith('{}') && list === undefined
  const isCreated = method === 'POST' && !isItem && list === undefined
  const targets = api.endpoints.filter(({ pathParts }) => typeof pathParts[0] === 'string')
  const ofRecord = (inBody: Path): Reachable[] =>
    targets.flatMap((target) => {
      const byKey = list === 'array' || isCreated ? reachByKey(source, target, record, inBody) : undefined
      return byKey ?? reachByPointer(source, target, record, inBody) ?? []
    })
  const byUrl = targets
    .flatMap((target) => reach(target, stemOf(source.path), urlValues(source)) ?? [])
    .filter(({ segments }) => isItem || (segments.length > 0 && method === 'GET'))
  const byData = list === undefined ? ofRecord(path) : []
  const ofBody = [...byUrl, ...byData.filter(({ target }) => !byUrl.some((other) => other.target === target))]
  const ofElements = list === 'array' ? toLinks(ofRecord([]), api) : []
  return [...toLinks(ofBody, api), ...ofElements.map((link) => ({ ...link, elementsAt: path }))]
}

/** A target at or below a path, if that leaves it no other variable. */
function reach(target: Endpoint, path: string, values: readonly LinkValue[]): Reachable | undefined {
  const rest = stemOf(target.path).slice(path.length)
  if (!target.path.startsWith(path) || !/^(?:$|[/:])/.test(rest) || rest.includes('{}')) return undefined
  return { target, values, segments: rest.split(/[/:]/).filter(Boolean) }
}

function urlValues({ pathVariables }: Endpoint): LinkValue[] {
  return pathVariables.map(
    (_, index) =>
      ({ parameters }) =>
        parameters?.pathValues[index],
  )
}

/** From an element of the list at `/pets`, `/pets/{petId}` is reached by its `petId`, `pet_id` or `id`. */
function reachByKey(source: Endpoint, target: Endpoint, record: Shape, inBody: Path): Reachable | undefined {
  const list = stemOf(source.path)
  const variable = target.pathVariables[source.pathVariables.length]
  if (variable === undefined || !target.path.startsWith(`${list}/{}`)) return undefined
  const paths = isPointerVariable(variable.variable.name)
    ? keysByPointer(variable, record)
    : keysFor(variable.name, list, record).map((key) => [key])
  return paths.length === 0
    ? undefined
    : reach(target, `${list}/{}`, [...urlValues(source), memberAt(inBody, paths)])
}

/** Those that the variable points at. One for an id may point into a look-alike's schema, and is the record's `id`. */
function keysByPointer(variable: LinkVariable, record: Shape): Path[] {
  const named = pathsOf(variable, record.origin).filter(({ length }) => length === 1)
  const isId = /\/(?:id|identity)$/.test(variable.variable.name) && record.properties.has('id')
  return named.length === 0 && isId ? [['id']] : named
}

/** The members that have a variable's name, or what is left of that without the name of their kind. */
export function keysFor(variable: string, list: string, record: Shape): string[] {
  const name = plain(variable)
  const members = [...new Set(record.members.flatMap(({ key, inArray }) => (inArray ? [] : (key ?? []))))]
  const isKind = (word: string): boolean =>
    word === plain(record.origin?.location?.key ?? '') || isKindAt(word, list)
  const isShort = (key: string): boolean =>
    key !== '' && name.endsWith(key) && name !== key && isKind(name.slice(0, -key.length))
  return [...members.filter((key) => plain(key) === name), ...members.filter((key) => isShort(plain(key)))]
}

/** Whether a plain word is what the list at a path has, as "category" is for `/categories`. */
export function isKindAt(word: string, list: string): boolean {
  const name = plain(list.replace(/.*\//, ''))
  const irregular = PLURALS.map(([singular, plural]) => word.replace(singular, plural))
  return [word, `${word}s`, `${word}es`, ...irregular].some((form) => name.endsWith(form))
}

/** A record reaches each path whose last variable points into its own schema, as Heroku's `{(#/definitions/app/…)}` does. */
function reachByPointer(
  source: Endpoint,
  target: Endpoint,
  record: Shape,
  inBody: Path,
): Reachable | undefined {
  const key = target.pathVariables.at(-1)
  if (key === undefined || !pointsInto(key, record)) return undefined
  const values = target.pathVariables.flatMap((variable) => {
    const inUrl = source.pathVariables.findIndex((each) => each.variable.name === variable.variable.name)
    if (inUrl >= 0 && variable !== key) return urlValues(source).slice(inUrl, inUrl + 1)
    const paths = isPointerVariable(variable.variable.name) ? pathsOf(variable, record.origin) : []
    return paths.length === 0 ? [] : [memberAt(inBody, paths)]
  })
  const path = target.path.slice(0, target.path.lastIndexOf('{}') + 2)
  return values.length === target.pathVariables.length ? reach(target, path, values) : undefined
}

function pointsInto({ variable, link }: LinkVariable, { origin }: Shape): boolean {
  const from = isPointerVariable(variable.name) ? link.definedIn?.location : undefined
  const named = from && schemaOfVariable(variable.name, from)
  return origin?.location !== undefined && named?.parent?.parent === origin.location
}

function memberAt(record: Path, paths: readonly Path[]): LinkValue {
  return (_exchange, part) =>
    paths
      .map((path) => valueAt(part, [...record, ...path]))
      .find((value) => value !== undefined && value !== null && value !== '' && !isContainer(value))
}

/**
 * The rel is the next literal segment. Where paths share that, as `actions/stop` and `actions/start` do, it is all
 * of their segments. Of several paths with the same segments, that with the fewest variables is taken.
 */
function toLinks(reachable: readonly Reachable[], { root }: Api): AnswerLink<LinkDescription>[] {
  const keyOf = ({ target, segments }: Reachable, count?: number): string =>
    `${target.operation.method} ${segments.slice(0, count).join('/').toLowerCase()}`
  const rivals = groupBy(reachable, (each) => keyOf(each, 1))
  return [...groupBy(reachable, (each) => keyOf(each)).values()].flatMap((same) => {
    const [shortest] = same.toSorted((first, second) => first.values.length - second.values.length)
    const chosen = same.filter(({ target }) => target.path === shortest?.target.path)
    return chosen.map((each) => {
      const isContested = rivals.get(keyOf(each, 1))?.some((other) => keyOf(other) !== keyOf(each))
      return toLink(each, each.segments.slice(0, isContested ? undefined : 1).join('/') || 'self', root)
    })
  })
}

function toLink(
  { target, values, segments }: Reachable,
  rel: string,
  root: string,
): AnswerLink<LinkDescription> {
  const { link, method } = target.operation
  const [first, ...rest] = target.parts
  const aliases = [relKeyOf(segments.join('/')), ...(link.contract ? [link.relKey] : [])].filter(Boolean)
  const href = Template.ofParts([String(first).slice(root.length), ...rest])
  return {
    description: {
      ...link,
      source: 'inferred',
      rel,
      relKey: relKeyOf(rel),
      aliases,
      method: link.method && method,
      href,
      anchor: undefined,
      anchorPointer: undefined,
      allow: link.method ? undefined : [method],
    },
    values: new Map(
      target.pathVariables.flatMap(({ variable }, index) =>
        values[index] ? [[variable.name, values[index]]] : [],
      ),
    ),
  }
}
