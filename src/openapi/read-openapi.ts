import { preview } from '../json/preview.js'
import { asArray, isObject, member } from '../json/value.js'
import type { Answer, AnswerLink, MediaContent } from '../links/answers.js'
import { isMethod, type LinkDescription, relKeyOf } from '../links/link-description.js'
import { LINK_DIALECTS, type LinkDialect } from '../links/link-dialects.js'
import type { DescribedLinks } from '../links/read-links.js'
import type { Template } from '../links/template/template.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import type { Resolver } from '../validator/documents/resolver.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { readAnswerBody, readRequestBody } from './contents.js'
import { LinkObjects } from './link-objects.js'
import { type DeclaredParameter, isInQuery, objectOf, readParameters, templateOf } from './parameters.js'
import { isExtension, OpenApiReader, textAt, toPath } from './reader.js'
import { Servers } from './servers.js'

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'query']
/** The specification says to ignore header parameters with these names. */
const IGNORED_HEADERS = /^(?:accept|content-type|authorization)$/i
const DIALECT: LinkDialect = { ...LINK_DIALECTS['2019-09'], targetIsAnswer: true, baseFilledAt: undefined }
const NO_VALUES: ReadonlyMap<string, unknown> = new Map()

/** An answer, while the operations that its links lead to are still being read. */
interface UnlinkedAnswer extends Answer<LinkDescription> {
  readonly links: AnswerLink<LinkDescription>[]
  readonly response: SchemaLocation
}

/** Reads each operation of an OpenAPI document as a link of its root. No schema is compiled until it is used. */
export async function readOpenApi(root: SchemaNode, resolver: Resolver): Promise<DescribedLinks> {
  const reader = new OpenApiReader(root, resolver)
  const servers = new Servers(reader)
  const operations: ReadOperation[] = []
  const paths = await reader.object(reader.root.child('paths'))
  for (const written of paths?.members ?? []) {
    const item = isExtension(written.key) ? undefined : await reader.object(written)
    for (const [method, each] of item ? methodsOf(item) : []) {
      const location = await reader.object(each)
      if (item && location)
        operations.push(await readOperation(reader, servers, { path: written.key, method, item, location }))
    }
  }
  const descriptions = operations.map(({ description }) => description)
  const linkObjects = new LinkObjects(reader, servers, descriptions)
  for (const { answers, problems } of operations) {
    const before = reader.problems.length
    for (const { links, response, contents } of answers) {
      const isArray = async (): Promise<boolean> => {
        const written = contents[0]?.schema?.location
        const schema = written && (await reader.object(written))
        return asArray(member(schema?.value, 'type')).includes('array')
      }
      links.push(...(await linkObjects.of(response, isArray)))
    }
    problems.push(...reader.problems.slice(before))
  }
  return { descriptions, base: undefined, problems: reader.problems }
}

function methodsOf(item: SchemaLocation): [method: string, operation: SchemaLocation][] {
  const usual = item.members.filter(({ key }) => METHODS.includes(key))
  const others = item.child('additionalOperations').members.filter(({ key }) => isMethod(key))
  return [...usual, ...others].map((operation) => [operation.key.toUpperCase(), operation])
}

interface OperationPlace {
  readonly path: string
  readonly method: string
  /** The Path Item Object and the Operation Object. */
  readonly item: SchemaLocation
  readonly location: SchemaLocation
}

interface ReadOperation {
  readonly description: LinkDescription
  readonly answers: readonly UnlinkedAnswer[]
  readonly problems: OpenApiReader['problems']
}

async function readOperation(
  reader: OpenApiReader,
  allServers: Servers,
  place: OperationPlace,
): Promise<ReadOperation> {
  const { path, method, item, location } = place
  const before = reader.problems.length
  const parameters = await readParameters(reader, item, location)
  // A parameter that could not be read may be the one that seems to be missing.
  const hasAllParameters = reader.problems.length === before
  const { bodies, needsBody } = await readRequestBody(reader, location, parameters)
  const answers = await readAnswers(reader, location)
  const ownServers = allServers.listedIn(location) ?? allServers.listedIn(item)
  const problems = reader.problems.slice(before)
  const href = templateOf(toPath(path), parameters)
  if (hasAllParameters) checkPathParameters(reader, href, parameters, location)
  const servers = ownServers ?? allServers.ofDocument
  const inUrl = parameters.filter((each) => each.place === 'path' || isInQuery(each))
  const headers = parameters.filter(({ name, place }) => place === 'header' && !IGNORED_HEADERS.test(name))
  const successes = answers.filter(({ status }) => status.startsWith('2'))
  const [answer] = (
    successes.length > 0 ? successes : answers.filter(({ status }) => status === 'default')
  ).flatMap(({ contents }) => contents)
  const rel = textAt(location, 'operationId') ?? `${method} ${path}`
  const description: LinkDescription = {
    source: 'openapi',
    definition: isObject(location.value) ? location.value : {},
    definedIn: { owner: reader.node, location },
    dialect: DIALECT,
    rel,
    relKey: relKeyOf(rel),
    aliases: [relKeyOf(`${method} ${path}`)],
    title: textAt(location, 'summary'),
    method,
    href,
    apiRoot: servers[0]?.url || '/',
    presets: NO_VALUES,
    requiredVariables: inUrl
      .filter(({ isRequired, place }) => isRequired || place === 'path')
      .map(({ name }) => name),
    inputSchema: reader.schema(objectOf(inUrl, location)),
    headerSchema: reader.schema(objectOf(headers, location)),
    bodyType: exactTypeOf(bodies[0]),
    bodySchema: bodies[0]?.schema,
    targetType: exactTypeOf(answer),
    targetSchema: answer?.schema,
    contract: { servers, hasOwnServers: ownServers !== undefined, bodies, needsBody, answers, problems },
  }
  return { description, answers, problems }
}

/** Exact statuses come before ranges, and those before `default`. */
async function readAnswers(reader: OpenApiReader, operation: SchemaLocation): Promise<UnlinkedAnswer[]> {
  const answers: UnlinkedAnswer[] = []
  for (const written of reader.membersOf(operation.child('responses'))) {
    const response = isExtension(written.key) ? undefined : await reader.object(written)
    const status = written.key.replace(/xx$/, 'XX')
    if (response)
      answers.push({
        status,
        response,
        contents: await readAnswerBody(reader, operation, response),
        links: [],
      })
  }
  return answers.sort((first, second) => (first.status < second.status ? -1 : 1))
}

function checkPathParameters(
  reader: OpenApiReader,
  { variables }: Template,
  parameters: readonly DeclaredParameter[],
  operation: SchemaLocation,
): void {
  const declared = parameters.filter(({ place }) => place === 'path')
  for (const { name, inPath } of variables) {
    if (inPath && !declared.some((each) => each.name === name))
      reader.note(
        'path-parameter',
        operation,
        `the path has the variable ${preview(name)}, which no parameter declares`,
      )
  }
  for (const { name, location } of declared) {
    if (!variables.some((each) => each.inPath && each.name === name))
      reader.note('path-parameter', location, `the path has no variable ${preview(name)}`)
  }
}

/** Undefined for a range such as `image/*`. */
function exactTypeOf(content: MediaContent | undefined): string | undefined {
  return content?.mediaType.includes('*') ? undefined : content?.mediaType
}
