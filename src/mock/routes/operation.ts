import { SchemaError } from '../../errors.js'
import { isPaging, type LinkDescription } from '../../links/link-description.js'
import type { LinkSchema } from '../../links/link-schema.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { toSchemaError } from '../schemas/library.js'
import { originOf } from '../schemas/outline.js'
import type { Slot } from './variables.js'

/** What a link says about one method at its target. */
export interface Usage {
  readonly method: string
  /** Undefined for the entry point. */
  readonly link?: LinkDescription
  /** The schemas of the answer, of the request's body, and of the URL's variables and query. */
  readonly answer?: SchemaNode | undefined
  readonly body?: SchemaNode | undefined
  readonly input?: SchemaNode | undefined
  /** Why one of those cannot be used. */
  readonly fault?: SchemaError | undefined
}

/** A usage at a URL. */
export interface Operation extends Usage {
  /** Below the base URL, with `{}` for each of `slots`, and no slash at its end. */
  readonly path: string
  readonly slots: readonly Slot[]
  /** By the name of the parameter. */
  readonly query: ReadonlyMap<string, Slot>
}

const METHODS_BY_REL: ReadonlyMap<string, readonly string[]> = new Map([
  ['create', ['POST']],
  ['edit', ['PUT', 'PATCH', 'DELETE']],
  ['update', ['PUT', 'PATCH']],
  ['delete', ['DELETE']],
  ['destroy', ['DELETE']],
])

export async function usagesOf(link: LinkDescription): Promise<Usage[]> {
  let fault: SchemaError | undefined
  const load = async (schema: LinkSchema | undefined): Promise<SchemaNode | undefined> => {
    const loaded = await schema?.load().catch(toSchemaError)
    if (!(loaded instanceof SchemaError)) return loaded && originOf(loaded.node)
    fault ??= loaded
    return undefined
  }
  const [target, body, input] = [
    await load(link.targetSchema),
    await load(link.bodySchema),
    await load(link.inputSchema),
  ]
  return methodsOf(link).map((method) => {
    const isOwn = method === (link.method ?? 'POST')
    const hasAnswer = method === 'GET' || (link.dialect.targetIsAnswer && method === link.method)
    return {
      method,
      link,
      fault,
      answer: hasAnswer ? target : undefined,
      body: isOwn && method !== 'GET' ? body : undefined,
      input: method === 'GET' || input !== body ? input : undefined,
    }
  })
}

function methodsOf({ method, allow, relKey, bodySchema, dialect }: LinkDescription): string[] {
  if (method !== undefined) return [method]
  if (allow !== undefined) return allow.filter((each) => each !== 'HEAD' && each !== 'OPTIONS')
  const submits = bodySchema !== undefined && !dialect.inputFillsGaps
  return [...new Set(['GET', ...(submits ? ['POST'] : []), ...(METHODS_BY_REL.get(relKey) ?? [])])]
}

/** The schema of what a GET gives. A link to the thing itself, or to another page of it, need not name one. */
export function representationOf({ answer, link }: Usage): SchemaNode | undefined {
  if (answer !== undefined || link === undefined) return answer
  return link.relKey === 'self' || isPaging(link) ? link.definedIn?.owner : undefined
}
