import { SchemaError, SchemaRegistry } from 'hypernav/validator'
import { expect, it } from 'vitest'
import cases from '../cases/keywords.json'

it.each(cases)('$description', async ({ schema, schemaError, tests }) => {
  const compiling = new SchemaRegistry().compile(schema)
  if (schemaError) return expect(compiling).rejects.toThrow(SchemaError)
  const compiled = await compiling
  for (const { description, data, valid } of tests) {
    expect(compiled.test(data), description).toBe(valid)
    expect(compiled.validate(data).errors.length === 0, description).toBe(valid)
  }
})
