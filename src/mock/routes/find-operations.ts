import { hasScheme, resolveUri } from '../../json/uri.js'
import { isPaging, type LinkDescription } from '../../links/link-description.js'
import { linksOf } from '../../links/read-links.js'
import { Template } from '../../links/template/template.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { TraversalFilter } from '../../validator/evaluate/traversal-filter.js'
import type { Library } from '../schemas/library.js'
import { isStandard } from '../schemas/mirror.js'
import { outlineOf } from '../schemas/outline.js'
import { isBelow } from '../schemas/rehost.js'
import { layoutOf } from './layout.js'
import { type Operation, representationOf, type Usage, usagesOf } from './operation.js'
import { addressSlotOf, type Slot, slotOf } from './variables.js'

/** While templates are resolved as URLs, `~7~` stands for the slot of that number. */
const MARK = /~(\d+)~/g
/** A relative link can lead ever deeper. It gets this many routes. */
const MOST_PLACES = 24

const withLinks = (root: SchemaNode): TraversalFilter =>
  new TraversalFilter(root, (node) => node.keyword('links') !== undefined)

/** Every method at every URL that the links of the schemas can lead to. */
export async function findOperations(library: Library, baseUrl: string): Promise<Operation[]> {
  const finder = new OperationFinder(baseUrl)
  await finder.add({ method: 'GET', answer: library.entry }, `${baseUrl}/`)
  for (const node of library.all) if (!finder.visited.has(node)) await finder.visit(node, `${baseUrl}/`)
  await finder.addHomes()
  return Promise.all(
    finder.operations.map(async (operation, _, all) => {
      const { link, method, path } = operation
      const isBareList = method === 'GET' && link?.relKey === 'instances'
      const isDescribed = (other: Operation): boolean =>
        other.path === path && other.method === 'GET' && representationOf(other) !== undefined
      if (!isBareList || link.definedIn === undefined || all.some(isDescribed)) return operation
      return { ...operation, answer: await library.listOf(link.definedIn.owner) }
    }),
  )
}

class OperationFinder {
  readonly operations: Operation[] = []
  /** The base URLs that each schema has been met under. */
  readonly visited = new Map<SchemaNode, Set<string>>()
  readonly #places = new Map<LinkDescription, Set<string>>()
  readonly #slots: Slot[] = []
  /** Links whose whole target is in the data. */
  readonly #addressed = new Set<LinkDescription>()

  constructor(readonly baseUrl: string) {}

  async add(usage: Usage, url: string): Promise<void> {
    const [address = '', search] = url.replace(/#.*/, '').split('?')
    const query = [...new URLSearchParams(search)].flatMap(([name, text]) =>
      this.#slotsIn(text).map((slot) => [name, slot] as const),
    )
    const path = address.slice(this.baseUrl.length).replace(MARK, '{}').replace(/\/+$/, '')
    this.operations.push({ ...usage, path, slots: this.#slotsIn(address), query: new Map(query) })
    if (usage.answer !== undefined) await this.visit(usage.answer, address)
  }

  async visit(node: SchemaNode, outer: string, interest = node.memo(withLinks)): Promise<void> {
    const known = this.visited.get(node) ?? new Set()
    const key = outer.replace(MARK, '')
    if (
      !interest.has(node) ||
      isStandard(node.location.document) ||
      known.has(key) ||
      known.size > MOST_PLACES
    )
      return
    this.visited.set(node, known.add(key))
    const { base: template, descriptions } = linksOf(node)
    const [first] = outlineOf(node).links
    let base = (template && first && resolveUri(this.#mark(template, first), outer)) ?? outer
    if (template !== undefined && first === undefined) base = resolveUri(template.expand([]), outer) ?? outer
    const isSelf = (link: LinkDescription): boolean =>
      link.relKey === 'self' && link.dialect.relativeTo === 'self'
    const self = template === undefined ? descriptions.find(isSelf) : undefined
    const inner = (self && !addressSlotOf(self) && resolveUri(this.#mark(self.href, self), base)) || base
    for (const link of descriptions) await this.#follow(link, link.relKey === 'self' ? base : inner)
    for (const child of node.children) await this.visit(child, inner, interest)
  }

  /** Makes up a URL for each target that only the data says where to find. */
  async addHomes(): Promise<void> {
    for (const link of this.#addressed) {
      for (const usage of await usagesOf(link)) {
        const target = representationOf(usage)
        const hasHome = (other: Operation): boolean =>
          other.method === usage.method && target !== undefined && representationOf(other) === target
        if (isPaging(link) || this.operations.some(hasHome)) continue
        const title =
          (target && (outlineOf(target).text('title') ?? target.location.key)) || link.rel || 'link'
        const home = this.#homeOf(link, title)
        await this.add({ ...usage, answer: usage.method === 'GET' ? target : usage.answer }, home)
      }
    }
  }

  #homeOf(link: LinkDescription, title: string): string {
    const target = representationOf({ method: 'GET', link, answer: link.targetSchema?.compiled?.node })
    const isOne = target !== undefined && layoutOf(target, '').list === undefined
    const isTaken = (name: string): boolean =>
      this.operations.some((each) => each.link !== link && each.path === `/${name}${isOne ? '/{}' : ''}`)
    const stem = title.replace(/(?<=[a-z])(?=[A-Z])|\W+/g, '-').toLowerCase()
    let name = stem
    for (let count = 2; isTaken(name); count++) name = `${stem}-${count}`
    return `${this.baseUrl}/${name}${isOne ? this.#mark(Template.parse('/{id}'), link) : ''}`
  }

  async #follow(link: LinkDescription, base: string): Promise<void> {
    if (addressSlotOf(link) !== undefined) {
      this.#addressed.add(link)
      return
    }
    const places = this.#places.get(link) ?? new Set()
    this.#places.set(link, places)
    const reference = this.#mark(link.href, link)
    // A client with `apiRoot` appends every relative href to that.
    const bases = hasScheme(reference) || !/^\w/.test(reference) ? [base] : [base, `${this.baseUrl}/`]
    for (const url of bases.map((each) => resolveUri(reference, each) ?? '')) {
      const key = url.replace(MARK, '')
      if (!isBelow(url, this.baseUrl) || places.has(key) || places.size > MOST_PLACES) continue
      places.add(key)
      for (const usage of await usagesOf(link)) await this.add(usage, url)
    }
  }

  #mark({ parts, variables }: Template, link: LinkDescription): string {
    const uncut = parts.map((part) =>
      typeof part === 'string'
        ? part
        : { ...part, variables: part.variables.map((variable) => ({ ...variable, prefix: undefined })) },
    )
    return new Template(uncut).expand(
      variables.map((each) => `~${this.#slots.push(slotOf(each, link)) - 1}~`),
    )
  }

  #slotsIn(text: string): Slot[] {
    return [...text.matchAll(MARK)].flatMap(([, number]) => this.#slots[Number(number)] ?? [])
  }
}
