import { SchemaRegistry } from 'hypernav/validator'
import { toQueryPairs } from '../../src/json/query.js'
import { linksOf } from '../../src/links/read-links.js'
import { DataGenerator } from '../../src/mock/data/generator.js'
import { KeyProperties } from '../../src/mock/data/key-properties.js'
import { Router } from '../../src/mock/routes/router.js'
import { shapeOf } from '../../src/model/shape.js'

function* ownersIn(value, pointer = '') {
  if (typeof value !== 'object' || value === null) return
  if (Array.isArray(value.links) && value.links.some((link) => link.href !== undefined)) yield pointer
  for (const [key, member] of Object.entries(value)) yield* ownersIn(member, `${pointer}/${key}`)
}

/**
 * Uses each link of the original documents on a fresh mock, and validates the answer against the link's own
 * `targetSchema`, with formats. Returns how many links there were, and a line for each that failed.
 */
export async function useEveryLink({ api, send }, documents) {
  const registry = new SchemaRegistry({ formats: true })
  for (const [uri, document] of Object.entries(documents)) registry.add(document, uri)
  const generator = new DataGenerator(7, new KeyProperties(new Router([], '')))
  const inputFor = async (schema) => schema && generator.generate(shapeOf((await schema.load()).node), 1)
  const failures = []
  let count = 0
  for (const [uri, document] of Object.entries(documents)) {
    for (const pointer of ownersIn(document)) {
      for (const link of linksOf((await registry.compile(`${uri}#${pointer}`)).node).descriptions) {
        if (link.href.sole) continue
        count++
        api.reset()
        const method = link.method ?? 'GET'
        const input = link.inputSchema && requiredPart(await inputFor(link.inputSchema), link.inputSchema)
        const values = []
        for (const { name, inPath } of link.href.variables) {
          const named = name.includes('#/') && (await registry.compile(uri + name.slice(name.indexOf('#'))))
          values.push(
            named
              ? generator.generate(shapeOf(named.node), 1, 'id')
              : (input?.[name] ?? (inPath ? 1 : undefined)),
          )
        }
        const query = link.dialect.inputFillsGaps && input ? `?${toQuery(input)}` : ''
        const path = link.href
          .expand(values.map((value) => value ?? undefined))
          .replace(/^https:\/\/[^/]+/, '')
        const body = method === 'GET' ? undefined : await inputFor(link.bodySchema)
        const answer = await send(method, path + query, body)
        const target = await link.targetSchema?.load()
        const problem =
          answer.status >= 300
            ? `${answer.status} ${answer.body.detail}`
            : target?.validate(answer.body).errors[0]?.message
        if (problem) failures.push(`${link.rel} ${method} ${path}: ${problem}`)
      }
    }
  }
  return { count, failures }
}

function requiredPart(input, { compiled }) {
  const { required } = shapeOf(compiled.node)
  return Object.fromEntries(Object.entries(input).filter(([name]) => required.has(name)))
}

const toQuery = (input) => new URLSearchParams(toQueryPairs(input))
