import { createClient } from 'hypernav'
import { startMock } from './harness.js'

export const text = { type: 'string' }
export const whole = { type: 'integer' }
export const ref = (name) => ({ $ref: `#/components/schemas/${name}` })
export const object = (properties, required) => ({
  type: 'object',
  properties,
  ...(required && { required }),
})
export const array = (items) => ({ type: 'array', items })
export const content = (schema, type = 'application/json') => ({ content: { [type]: { schema } } })
export const answers = (schema, status = 200) => ({ responses: { [status]: schema ? content(schema) : {} } })
export const takes = (schema, type) => ({ requestBody: { required: true, ...content(schema, type) } })
export const parameters = (place, schemas, required = place === 'path') =>
  Object.entries(schemas).map(([name, schema]) => ({ name, in: place, required, schema }))

/** The usual five operations, at a list and at its items. */
export function collection(path, key, record, inPath = {}) {
  return {
    [path]: {
      parameters: parameters('path', inPath),
      get: answers(array(record)),
      post: { ...takes(record), ...answers(record, 201) },
    },
    [`${path}/{${Object.keys(key)[0]}}`]: {
      parameters: parameters('path', { ...inPath, ...key }),
      get: answers(record),
      put: { ...takes(record), ...answers(record) },
      delete: answers(undefined, 204),
    },
  }
}

/** The mock of a document with these paths, and a client that judges it by that document. */
export async function startApi(paths, schemas = {}, { more, ...options } = {}) {
  const info = { title: 'Kennel', version: '1' }
  const servers = [{ url: 'https://kennel.invalid/v1' }]
  const document = { openapi: '3.0.3', info, servers, paths, components: { schemas }, ...more }
  const mock = await startMock(document, options)
  return { ...mock, client: createClient({ api: document, apiRoot: mock.baseUrl, formats: true }) }
}
