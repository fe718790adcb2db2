import fc from 'fast-check'
import { SchemaRegistry } from 'hypernav/validator'
import { expect, it } from 'vitest'
import { MockService } from '../../src/mock/service.js'
import { assignments, compile, rootName, typesOf } from '../typegen/harness.js'
import { satisfiableSchema } from './arbitrary-data-schemas.js'

const baseUrl = 'https://api.test'

it('the data of a mock is valid, and fits the type that is generated for its schema', async () => {
  const schemas = fc.sample(satisfiableSchema, { seed: 13, numRuns: 120 })
  const faults = []
  const files = {}
  for (const [index, schema] of schemas.entries()) {
    try {
      const mock = await MockService.create(schema, { baseUrl, seed: index })
      const data = await (await mock.answer(new Request(`${baseUrl}/`))).json()
      const validator = await new SchemaRegistry({ formats: true }).compile(schema)
      const [issue] = validator.validate(data).errors
      if (issue) throw new Error(`${issue.instanceLocation} ${issue.message}: ${JSON.stringify(data)}`)
      const types = await typesOf(schema)
      files[`${index}.ts`] = assignments(types, rootName(types), [data])
    } catch (error) {
      faults.push(`${error.message} in ${JSON.stringify(schema)}`)
    }
  }
  expect(faults).toEqual([])
  const withSchema = (error) => `${error} in ${JSON.stringify(schemas[Number.parseInt(error, 10)])}`
  expect(compile(files).map(withSchema)).toEqual([])
})
