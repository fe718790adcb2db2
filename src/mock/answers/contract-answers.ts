import { essenceOf } from '../../http/media-type.js'
import { valueAt } from '../../json/pointer.js'
import { isArray, isContainer, isObject, isString } from '../../json/value.js'
import type { Answer, MediaContent } from '../../links/answers.js'
import type { Contract, LinkDescription } from '../../links/link-description.js'
import { excusing } from '../../model/excusing.js'
import { layoutOf, shallowPartsOf } from '../../model/layout.js'
import type { Operation } from '../../model/operation.js'
import type { Shape } from '../../model/shape.js'
import { literalIn } from '../../model/text-values.js'
import { withChanges, withValidValue } from '../data/edit.js'
import { loadShape } from '../routes/mock-endpoints.js'
import type { Problem } from '../routes/problem.js'
import type { MatchedUrl, Router } from '../routes/router.js'
import type { MockStore } from '../state/mock-store.js'
import { takesJson } from './encode.js'
import { withoutNextPage } from './page-members.js'
import type { Reply } from './reply.js'

// An OpenAPI operation has a contract, which lists its statuses and media types. These fit a reply to that.

const WITHOUT_BODY: readonly number[] = [204, 205]
const SOME_TEXT = 'Made up by the mock.'
const MESSAGE = /^(?:(?:error_?)?(?:message|msg|description)|detail|error|reason)$/i

/** A reply with a status that the operation lists, and with the body and media type of that. */
export async function successByContract(
  store: MockStore,
  { headers }: Request,
  target: MatchedUrl,
  contract: Contract,
  reply: Reply,
): Promise<Reply> {
  const successes = successesOf(contract)
  const usual = reply.status ?? 200
  const answer = successes.find(({ status }) => status === String(usual)) ?? successes[0]
  const listed = answer?.status.replace('3XX', '302') ?? ''
  const status = /^\d+$/.test(listed) ? Number(listed) : usual
  const location = status >= 300 ? readableNear(store.router, target) : reply.headers?.location
  const withServerPath = (text: string): string => store.router.withServerPath(target, text)
  const locations = { location, 'content-location': reply.headers?.['content-location'] }
  const moved = Object.entries(locations).flatMap(([name, url]) => (url ? [[name, withServerPath(url)]] : []))
  const own = { ...reply.headers, ...Object.fromEntries(moved) }
  const content = WITHOUT_BODY.includes(status) ? undefined : acceptedOf(answer?.contents ?? [], headers)
  if (content === undefined) return { status, headers: own }
  const schema = await loadShape(content.schema)
  const example = schema.members.length === 0 ? await exampleOf(content) : undefined
  const hasSchema = schema.nodes.length > 0
  const fits = reply.body !== undefined && hasSchema && isValidAnswer(schema, reply.body)
  const isAnyText = !hasSchema && !takesJson(content.mediaType)
  const made = fits ? reply.body : isAnyText ? SOME_TEXT : store.maker.value(schema, 1, [], reply.body)
  const body = example !== undefined && schema.accepts(example) ? example : made
  const isPage = fits && layoutOf(schema, target.route.path).list !== undefined
  const shown = asShown(schema, isPage ? body : withoutNextPage(schema, body), withServerPath)
  return { status, body: shown, headers: own, mediaType: content.mediaType }
}

/** A refusal in the schema that the operation has for its status. Undefined if it has none. */
export async function refusalByContract(
  store: MockStore,
  operation: Operation,
  problem: Problem,
): Promise<Reply | undefined> {
  const { status, title, message, headers } = problem
  const [content] = operation.answerFor(status)?.contents ?? []
  if (content === undefined) return undefined
  const schema = await loadShape(content.schema)
  const facts = { status, code: status, statusCode: status, status_code: status, title }
  const example = content.schema ? undefined : await exampleOf(content)
  const made = content.schema
    ? store.maker.value(schema, 1, [])
    : takesJson(content.mediaType)
      ? problem.body
      : ''
  const withFacts = isObject(made) && schema.properties.size > 0 ? withChanges(schema, made, facts) : made
  const body = example ?? asShown(schema, withMessage(schema, withFacts, message))
  return { status, body, headers: { ...headers, 'cache-control': 'no-store' }, mediaType: content.mediaType }
}

/** An operation that lists 400 and not 422 gets 400 for invalid input, and the other way round. */
export function statusByContract({ status, otherStatuses }: Problem, { answers }: Contract): number {
  const isNamed = (each: number): boolean => answers.some((answer) => answer.status === String(each))
  return [status, ...otherStatuses].find(isNamed) ?? status
}

/** The answers of an operation that has worked. Those with a body come first; 304 is only for conditions. */
function successesOf({ answers }: Contract): Answer<LinkDescription>[] {
  const kinds = [/^2/, /^3(?!04)/, /^default$/].map((kind) =>
    answers.filter(({ status }) => kind.test(status)),
  )
  const found = kinds.find(({ length }) => length > 0) ?? []
  return found.sort((one, other) => Number(other.contents.length > 0) - Number(one.contents.length > 0))
}

/** The example of a body. That of a JSON body is often written as text. */
async function exampleOf({ mediaType, loadExample }: MediaContent): Promise<unknown> {
  const example = await loadExample?.()
  const parsed = isString(example) && takesJson(mediaType) ? literalIn(example) : undefined
  return isContainer(parsed) ? parsed : example
}

/** Where a redirect can lead: to the record that a URL is below, or else to anything that can be read. */
function readableNear(router: Router, { route, texts }: MatchedUrl): string | undefined {
  const above = texts.flatMap((_, index) => router.parentOf(route, index) ?? []).reverse()
  const plain = router.routes.filter(({ variables }) => variables.length === 0)
  const found = [...above, ...plain].find((each) => each !== route && each.schema !== undefined)
  return found && router.urlOf(found, texts)
}

function isValidAnswer(schema: Shape, body: unknown): boolean {
  return schema.accepts(body) || schema.errorsIn(body, excusing('writeOnly', schema, body)).length === 0
}

/** The first type that `Accept` names and the operation has, or else the operation's first. */
function acceptedOf(contents: readonly MediaContent[], headers: Headers): MediaContent | undefined {
  const accepted = (headers.get('accept') ?? '').split(',').map(essenceOf)
  const named = accepted.flatMap((type) => contents.filter(({ mediaType }) => essenceOf(mediaType) === type))
  return named[0] ?? contents[0]
}

/** Puts the reason into the first text that is named like a message, also in a list of errors. */
function withMessage(schema: Shape, body: unknown, message: string): unknown {
  const paths = shallowPartsOf(schema).flatMap(({ path, shape }) => [
    path,
    ...[...shape.items.properties.keys()].map((name) => [...path, '0', name]),
  ])
  const path = paths.find((each) => MESSAGE.test(each.at(-1) ?? 'message') && isString(valueAt(body, each)))
  return path ? withValidValue(schema, body, path, [message]) : body
}

/** A record keeps what is `writeOnly` if its schema requires that, but no answer shows it. */
function asShown(schema: Shape, body: unknown, showText = (text: string): string => text): unknown {
  const isHidden = excusing('writeOnly', schema, body)
  const strip = (value: unknown): unknown => {
    if (isString(value)) return showText(value)
    if (!isObject(value)) return isArray(value) ? value.map(strip) : value
    const shown = Object.entries(value).filter(([name]) => !isHidden(value, name))
    return Object.fromEntries(shown.map(([name, member]) => [name, strip(member)]))
  }
  return strip(body)
}
