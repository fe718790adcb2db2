import { SchemaError } from '../../errors.js'
import { type ServedSchemas, toSchemaError } from '../../files/mirror/served-schemas.js'
import { isPaging, type LinkDescription } from '../../links/link-description.js'
import type { LinkSchema } from '../../links/link-schema.js'
import { literalDescription } from '../../links/literal-description.js'
import { Template } from '../../links/template/template.js'
import type { Endpoint } from '../../model/endpoint.js'
import { EndpointFinder } from '../../model/endpoint-finder.js'
import { layoutOf } from '../../model/layout.js'
import { ownerOf } from '../../model/link-variable.js'
import { Operation } from '../../model/operation.js'
import { type Shape, shapeOf } from '../../model/shape.js'

/** An endpoint with its schemas loaded. */
export interface MockEndpoint extends Endpoint {
  readonly answer: Shape | undefined
  /** Undefined under a contract, which has one for each media type. */
  readonly body: Shape | undefined
  readonly input: Shape | undefined
  /** Why one of those cannot be used. */
  readonly schemaError: SchemaError | undefined
  readonly isEntry: boolean
}

/** Every method at every URL that the links of the schemas can lead to, and the entry point. */
export async function findEndpoints(served: ServedSchemas, baseUrl: string): Promise<MockEndpoint[]> {
  const finder = new EndpointFinder(baseUrl)
  const toEntry = literalDescription(
    'mock',
    { href: '/' },
    { rel: '', href: Template.literal('/'), method: 'GET' },
  )
  const entry = served.entry && (await finder.add(new Operation(toEntry), `${baseUrl}/`, served.entry))
  await finder.visitAll(served.all)
  await addMadeUpUrls(finder)
  const described = new Set(
    finder.endpoints.flatMap(({ operation, path }) => (representationOf(operation) ? path : [])),
  )
  const answerOf = async (endpoint: Endpoint): Promise<Shape | undefined> => {
    const { operation, path } = endpoint
    const { link, method } = operation
    if (endpoint === entry) return served.entry
    // An `instances` link that nothing describes gives a list of the schema that has the link.
    const isBareList = method === 'GET' && link.relKey === 'instances' && !described.has(path)
    const owner = ownerOf(link)
    return isBareList && owner
      ? served.listOf(owner)
      : (representationOf(operation) ?? loadedShape(operation.answerSchema))
  }
  const endpoints: MockEndpoint[] = []
  for (const endpoint of finder.endpoints) {
    const { answerSchema, submissionSchema, inputSchema, link } = endpoint.operation
    // A whole API has many bodies, and none is needed before it is sent.
    const needed = [answerSchema, link.contract ? undefined : submissionSchema, inputSchema]
    const results = await Promise.all(needed.map((schema) => schema?.load().catch(toSchemaError)))
    const schemaError = results.find((result) => result instanceof SchemaError) ?? unresolvedReferenceIn(link)
    const schemas = {
      answer: await answerOf(endpoint),
      body: loadedShape(submissionSchema),
      input: loadedShape(inputSchema),
    }
    endpoints.push(Object.assign(endpoint, { ...schemas, schemaError, isEntry: endpoint === entry }))
  }
  return endpoints
}

/** The error for a `$ref` in an OpenAPI operation that leads nowhere. */
function unresolvedReferenceIn({ contract }: LinkDescription): SchemaError | undefined {
  const issue = contract?.problems.find(({ keyword }) => keyword === 'unresolved-reference')
  if (issue === undefined) return undefined
  const { message, schemaLocation } = issue
  return new SchemaError('unresolved-reference', `${schemaLocation}: ${message}`, { schemaLocation })
}

/** The schema of what a GET gives. A link to the thing itself, or to another page of it, need not name one. */
export function representationOf(operation: Operation): Shape | undefined {
  if (operation.method !== 'GET') return undefined
  return loadedShape(operation.answerSchema) ?? (operation.readsOwner ? ownerOf(operation.link) : undefined)
}

export function loadedShape(schema: LinkSchema | undefined): Shape | undefined {
  return schema?.compiled && shapeOf(schema.compiled.node).origin
}

/** Without a schema, anything is allowed. */
export async function loadShape(schema: LinkSchema | undefined): Promise<Shape> {
  await schema?.load()
  return loadedShape(schema) ?? shapeOf()
}

/** Makes up a URL for each target that only the data says where to find. */
async function addMadeUpUrls(finder: EndpointFinder): Promise<void> {
  for (const link of finder.addressedByData) {
    if (isPaging(link)) continue
    await link.targetSchema?.load().catch(toSchemaError)
    const target = representationOf(new Operation(link, 'GET'))
    const url = madeUpUrl(finder, link, target)
    for (const operation of Operation.allOf(link)) {
      const isServed = ({ operation: other }: Endpoint): boolean =>
        other.method === operation.method &&
        target !== undefined &&
        representationOf(new Operation(other.link, 'GET')) === target
      if (!finder.endpoints.some(isServed)) await finder.add(operation, url, representationOf(operation))
    }
  }
}

function madeUpUrl(finder: EndpointFinder, link: LinkDescription, target: Shape | undefined): string {
  const title = target?.text('title') || target?.location?.key || link.rel || 'link'
  const isSingle = target !== undefined && layoutOf(target, '').list === undefined
  const isTaken = (name: string): boolean =>
    finder.endpoints.some(({ path }) => path === `/${name}${isSingle ? '/{}' : ''}`)
  const stem = title.replace(/(?<=[a-z])(?=[A-Z])|\W+/g, '-').toLowerCase()
  let name = stem
  for (let count = 2; isTaken(name); count++) name = `${stem}-${count}`
  return `${finder.root}/${name}${isSingle ? finder.mark(Template.parse('/{id}'), link) : ''}`
}
