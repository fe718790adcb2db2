import { valueAt } from '../json/pointer.js'
import { asArray, isContainer, member } from '../json/value.js'
import type { AnswerLink, LinkValue } from '../links/answers.js'
import type { LinkDescription } from '../links/link-description.js'
import { isPointerVariable, schemaOfVariable } from '../links/pointer-variables.js'
import type { Api } from './api.js'
import type { Endpoint } from './endpoint.js'
import { type FilledEndpoint, toLinks } from './inferred-rels.js'
import { keyPropertiesFor, normalisedName } from './key-names.js'
import { type Layout, layoutOf } from './layout.js'
import { type LinkVariable, type Path, pathsOf } from './link-variable.js'
import { type Shape, shapeOf } from './shape.js'

/** Twilio has `/Accounts/{Sid}.json`, and below it `/Accounts/{AccountSid}/Calls.json`. */
export const withoutJsonSuffix = (path: string): string => path.replace(/\.json$/, '')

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
  const layout = layoutOf(body, source.path)
  const { list, path, record } = layout
  const isItem = withoutJsonSuffix(source.path).endsWith('{}') && list === undefined
  const isCreated = method === 'POST' && !isItem && list === undefined && !isJob(source, layout)
  const targets = api.endpoints.filter(({ pathParts }) => typeof pathParts[0] === 'string')
  const ofRecord = (inBody: Path): FilledEndpoint[] =>
    targets.flatMap((target) => {
      const byKey =
        list === 'array' || isCreated ? filledByKey(api, source, target, record, inBody) : undefined
      return byKey ?? filledByPointer(source, target, record, inBody) ?? []
    })
  const byUrl = targets
    .flatMap((target) => filledBelow(target, withoutJsonSuffix(source.path), urlValues(source)) ?? [])
    .map((filled) => (isItem ? withNamedKey(filled, source, layout) : filled))
    .filter(({ segments }) => isItem || (segments.length > 0 && method === 'GET'))
  const byData = list === undefined ? ofRecord(path) : []
  const ofBody = [...byUrl, ...byData.filter(({ target }) => !byUrl.some((other) => other.target === target))]
  const ofElements = list === 'array' ? toLinks(ofRecord([]), api) : []
  return [...toLinks(ofBody, api), ...ofElements.map((link) => ({ ...link, elementsAt: path }))]
}

/** Whether a 202 answers with the job that will make the record. The job's id is not the record's. */
function isJob({ operation, path: list }: Endpoint, { path, record }: Layout): boolean {
  const name = normalisedName(path.at(-1) ?? '') + normalisedName(record.origin?.location?.key ?? '')
  const kind = /job|task|operation/.exec(name)?.[0]
  const isAccepted = operation.successes.every(({ status }) => status === '202')
  return isAccepted && kind !== undefined && !normalisedName(list).includes(kind)
}

/** From `/users/{id}`, the way to `/users/{login}/posts` is by the member `login`, and not by the id in the URL. */
function withNamedKey(filled: FilledEndpoint, source: Endpoint, { path, record }: Layout): FilledEndpoint {
  const index = source.pathVariables.length - 1
  const [own = '', name = ''] = [source, filled.target].map((each) => each.pathVariables[index]?.name)
  if (own === name || source.operation.link.contract === undefined) return filled
  const list = withoutJsonSuffix(source.path).replace(/\/[^/]*$/, '')
  const [ownKeys, keys] = [keyPropertiesFor(own, list, record), keyPropertiesFor(name, list, record)]
  if (keys.length === 0 || keys.some((key) => ownKeys.includes(key)) || isForeignId(keys, record))
    return filled
  const paths = keys.map((key) => [key])
  return { ...filled, values: filled.values.with(index, memberAt(path, paths)) }
}

/** The target, if it is at or below `path` and has no variables beyond those of `path`, which `values` fill. */
function filledBelow(
  target: Endpoint,
  path: string,
  values: readonly LinkValue[],
): FilledEndpoint | undefined {
  const rest = withoutJsonSuffix(target.path).slice(path.length)
  if (!target.path.startsWith(path) || !/^(?:$|[/:])/.test(rest) || rest.includes('{}')) return undefined
  const segments = rest.split(/[/:]/).filter(Boolean)
  // The rel would say that `/users/self` is the list of users.
  return segments[0]?.toLowerCase() === 'self' ? undefined : { target, values, segments }
}

function urlValues({ pathVariables }: Endpoint): LinkValue[] {
  return pathVariables.map(
    (_, index) =>
      ({ parameters }) =>
        parameters?.pathValues[index],
  )
}

/** From an element of the list at `/pets`, `/pets/{petId}` is reached by its `petId`, `pet_id` or `id`. */
function filledByKey(
  api: Api,
  source: Endpoint,
  target: Endpoint,
  record: Shape,
  inBody: Path,
): FilledEndpoint | undefined {
  const list = withoutJsonSuffix(source.path)
  const variable = target.pathVariables[source.pathVariables.length]
  if (variable === undefined || !target.path.startsWith(`${list}/{}`)) return undefined
  const isPointer = isPointerVariable(variable.variable.name)
  const keys = isPointer ? [] : keyPropertiesFor(variable.name, list, record)
  const paths = isPointer ? keysByPointer(variable, record) : keys.map((key) => [key])
  if (paths.length === 0 || (isForeignId(keys, record) && !namesOneRecord(api, list, variable)))
    return undefined
  return filledBelow(target, `${list}/{}`, [...urlValues(source), memberAt(inBody, paths)])
}

/** Whether the keys are such as `postId` or `parent_id`, in a record that has an `id` of its own. */
function isForeignId(keys: readonly string[], { members }: Shape): boolean {
  const areIds = keys.length > 0 && keys.every((key) => /(?:[_-]id|[a-z]I[dD])$/.test(key))
  return areIds && members.some(({ key }) => key === 'id')
}

/** `/profiles/{userId}` is one profile, but `/comments/{postId}` is an array of comments. */
function namesOneRecord({ endpoints }: Api, list: string, { name }: LinkVariable): boolean {
  const own = endpoints.filter(
    ({ path, pathVariables }) =>
      withoutJsonSuffix(path) === `${list}/{}` && pathVariables.at(-1)?.name === name,
  )
  const answersArray = ({ operation }: Endpoint): boolean =>
    asArray(member(operation.answerSchema?.location.value, 'type')).includes('array')
  return own.length > 0 && !own.some(answersArray)
}

/** The properties that a pointer variable names. One that names the id in another schema is taken for the record's `id`. */
function keysByPointer(variable: LinkVariable, record: Shape): Path[] {
  const named = pathsOf(variable, record.origin).filter(({ length }) => length === 1)
  const isId = /\/(?:id|identity)$/.test(variable.variable.name) && record.properties.has('id')
  return named.length === 0 && isId ? [['id']] : named
}

/** A record reaches each path whose last variable points into its own schema, as Heroku's `{(#/definitions/app/…)}` does. */
function filledByPointer(
  source: Endpoint,
  target: Endpoint,
  record: Shape,
  inBody: Path,
): FilledEndpoint | undefined {
  const key = target.pathVariables.at(-1)
  if (key === undefined || !pointsInto(key, record)) return undefined
  const values = target.pathVariables.flatMap((variable) => {
    const inUrl = source.pathVariables.findIndex((each) => each.variable.name === variable.variable.name)
    if (inUrl >= 0 && variable !== key) return urlValues(source).slice(inUrl, inUrl + 1)
    const paths = isPointerVariable(variable.variable.name) ? pathsOf(variable, record.origin) : []
    return paths.length === 0 ? [] : [memberAt(inBody, paths)]
  })
  const path = target.path.slice(0, target.path.lastIndexOf('{}') + 2)
  return values.length === target.pathVariables.length ? filledBelow(target, path, values) : undefined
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
