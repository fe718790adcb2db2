import { valueAt } from '../json/pointer.js'
import { preview } from '../json/preview.js'
import { isContainer, isObject } from '../json/value.js'
import type { AnswerLink, LinkValue } from '../links/answers.js'
import { type LinkDescription, relKeyOf } from '../links/link-description.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { type OpenApiReader, textAt } from './reader.js'
import { isMisspelt, linkValueOf, readsMember } from './runtime-expression.js'
import type { Servers } from './servers.js'

/** Reads Link Objects, once all the operations that they can lead to are known. */
export class LinkObjects {
  readonly #reader: OpenApiReader
  readonly #servers: Servers
  readonly #byId: ReadonlyMap<unknown, LinkDescription>
  readonly #byLocation: ReadonlyMap<unknown, LinkDescription>

  constructor(reader: OpenApiReader, servers: Servers, operations: readonly LinkDescription[]) {
    this.#reader = reader
    this.#servers = servers
    this.#byId = new Map(operations.map((each) => [each.definition.operationId, each]))
    this.#byLocation = new Map(operations.map((each) => [each.definedIn?.location, each]))
  }

  /** The links of a Response Object. If the body is an array, one that reads `$response.body#/id` is of each element. */
  async of(
    response: SchemaLocation,
    isArray: () => Promise<boolean>,
  ): Promise<AnswerLink<LinkDescription>[]> {
    const links: AnswerLink<LinkDescription>[] = []
    for (const [rel, link] of await this.#reader.objects(
      response.child(this.#reader.isSwagger ? 'x-links' : 'links'),
    )) {
      const target = await this.#targetOf(link)
      if (target === undefined || !isObject(link.value)) continue
      const { parameters, requestBody, server } = link.value
      const isOfElements = Object.values(parameters ?? {}).some(readsMember) && (await isArray())
      links.push({
        description: {
          ...target,
          rel,
          relKey: relKeyOf(rel),
          aliases: [target.relKey],
          definition: link.value,
        },
        values: new Map(
          this.#reader.membersOf(link.child('parameters')).flatMap((each) => this.#valueFor(target, each)),
        ),
        body: requestBody === undefined ? undefined : this.#valueAt(link.child('requestBody')),
        root: server === undefined ? undefined : this.#servers.read(link.child('server'))?.url,
        elementsAt: isOfElements ? [] : undefined,
      })
    }
    return links
  }

  async #targetOf(link: SchemaLocation): Promise<LinkDescription | undefined> {
    const reader = this.#reader
    const [id, reference] = [textAt(link, 'operationId'), textAt(link, 'operationRef')]
    if (id !== undefined)
      return (
        this.#byId.get(id) ??
        reader.note('link-target', link.child('operationId'), `no operation has the id ${preview(id)}`)
      )
    if (reference === undefined)
      return reader.note('link-target', link, 'a link needs an "operationId" or an "operationRef"')
    const referred = await reader.follow(link.child('operationRef'), 'link-target')
    const operation = referred && (await reader.object(referred))
    if (operation === undefined) return undefined
    const isOfOtherApi = operation.document.isOpenApi && operation.document !== reader.root.document
    const defect = isOfOtherApi ? 'unsupported-link' : 'link-target'
    const problem = `${preview(reference)} is no operation of this API`
    return this.#byLocation.get(operation) ?? reader.note(defect, link.child('operationRef'), problem)
  }

  #valueAt(location: SchemaLocation): LinkValue {
    if (!containsItself(location.value)) return linkValueOf(location.value)
    this.#reader.note('link-target', location, 'this value contains itself')
    return () => undefined
  }

  /** A name may say where its parameter is, as `path.id` does. */
  #valueFor({ href, headerSchema }: LinkDescription, parameter: SchemaLocation): [string, LinkValue][] {
    const { key, value } = parameter
    const variable = [key, key.replace(/^(?:path|query)\./, '')].find((name) =>
      href.variables.some((each) => each.name === name),
    )
    const isHeader =
      /^(?:header|cookie)\./.test(key) || valueAt(headerSchema?.location.value, ['properties', key])
    const reader = this.#reader
    if (isMisspelt(value))
      reader.note('link-target', parameter, `${preview(value)} is not a runtime expression`)
    else if (variable !== undefined) return [[variable, this.#valueAt(parameter)]]
    else if (isHeader)
      reader.note('unsupported-link', parameter, `links do not set headers, such as ${preview(key)}`)
    else reader.note('link-target', parameter, `the operation has no parameter ${preview(key)}`)
    return []
  }
}

function containsItself(value: unknown, around: readonly unknown[] = []): boolean {
  if (!isContainer(value)) return false
  return (
    around.includes(value) || Object.values(value).some((each) => containsItself(each, [...around, value]))
  )
}
