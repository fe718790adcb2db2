import { readdirSync, readFileSync } from 'node:fs'
import { validator as schemasafe } from '@exodus/schemasafe'
import '@hyperjump/json-schema/draft-04'
import '@hyperjump/json-schema/draft-06'
import '@hyperjump/json-schema/draft-07'
import '@hyperjump/json-schema/draft-2019-09'
import { registerSchema, unregisterSchema, validate } from '@hyperjump/json-schema/draft-2020-12'
import Ajv from 'ajv'
import Ajv2020 from 'ajv/dist/2020.js'
import { Compile } from 'typebox/schema'
import { SchemaRegistry } from '../../dist/validator/index.js'
import { dataPath } from './data.js'

export const dataSets = () =>
  readdirSync(dataPath('bench-data'), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => {
      const read = (file) => readFileSync(dataPath('bench-data', name, file), 'utf8')
      return {
        name,
        text: read('schema.json'),
        instances: read('instances.jsonl')
          .trim()
          .split('\n')
          .map((line) => JSON.parse(line)),
      }
    })

/** Each turns a schema into a function from a value to a boolean. None asserts formats. */
export const compilers = {
  ajv(schema) {
    const Class = schema.$schema?.includes('2020-12') ? Ajv2020 : Ajv
    return new Class({ strict: false, validateFormats: false, validateSchema: false, logger: false }).compile(
      schema,
    )
  },
  async hypernav(document) {
    const schema = await new SchemaRegistry().compile(document)
    return (value) => schema.test(value)
  },
  typebox(schema) {
    const compiled = Compile(schema)
    return (value) => compiled.Check(value)
  },
  schemasafe: (schema) => schemasafe(schema, { mode: 'spec', formatAssertion: false, isJSON: true }),
  async hyperjump({ $id: _id, ...schema }) {
    const uri = 'https://bench.invalid/schema'
    registerSchema(schema, uri)
    try {
      const compiled = await validate(uri)
      return (value) => compiled(value).valid
    } finally {
      unregisterSchema(uri)
    }
  },
}

/**
 * The checks of those that load a set's schema and accept its instances, all of which are valid. ajv
 * applies keywords beside `$ref` in draft-07 and so rejects a few; those are left out of the timing.
 */
export async function prepare({ text, instances: all }) {
  const acceptedByAjv = compilers.ajv(JSON.parse(text))
  const instances = all.filter((instance) => acceptedByAjv(instance))
  const able = {}
  for (const [name, compile] of Object.entries(compilers)) {
    try {
      const check = await compile(JSON.parse(text))
      if ((name === 'hypernav' ? all : instances).every((instance) => check(instance))) able[name] = check
    } catch (error) {
      if (name === 'hypernav') throw error
    }
  }
  if (able.hypernav === undefined) throw new Error('hypernav rejects a valid instance')
  return { text, instances, able }
}
