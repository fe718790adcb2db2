import { LinkError, resolveLinks } from 'hypernav/links'
import { SchemaRegistry } from 'hypernav/validator'
import { expect, it } from 'vitest'
import cases from '../cases/links.json'

const row = ({ rel, attachmentPointer, href, contextPointer }) =>
  [rel, attachmentPointer, href ?? null].concat(contextPointer === attachmentPointer ? [] : [contextPointer])
const sorted = (rows) => rows.map((each) => JSON.stringify(each)).sort()

it.each(cases)('$description', async ({ schema, schemas = {}, instance, uri, options, ...expected }) => {
  const registry = new SchemaRegistry()
  for (const [id, document] of Object.entries(schemas)) registry.add(document, id)
  const links = resolveLinks(await registry.compile(schema), instance, uri, options)

  expect(sorted(links.map(row))).toEqual(sorted(expected.links))
  for (const [rel, input, target] of expected.expand ?? []) {
    const link = links.find((each) => each.rel === rel)
    if (target === null) expect(() => link.expand(input)).toThrow(LinkError)
    else expect(link.expand(input)).toBe(target)
  }
})
