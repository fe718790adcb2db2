// Shorthands for small OpenAPI documents.

export const document = (paths, rest = {}) => ({
  openapi: '3.0.3',
  info: { title: 'Test', version: '1' },
  paths,
  ...rest,
})
export const swagger = (paths, rest = {}) => ({
  swagger: '2.0',
  info: { title: 'Test', version: '1' },
  paths,
  ...rest,
})

export const ref = (name) => ({ $ref: `#/components/schemas/${name}` })
export const json = (schema, rest = {}) => ({
  description: '',
  content: { 'application/json': { schema } },
  ...rest,
})
export const answers = (schema, rest = {}) => ({ responses: { 200: json(schema) }, ...rest })
export const object = (properties, rest = {}) => ({ type: 'object', properties, ...rest })
export const listOf = (items) => ({ type: 'array', items })
export const inPath = (name, schema = { type: 'string' }, rest = {}) => ({
  name,
  in: 'path',
  required: true,
  schema,
  ...rest,
})
export const inQuery = (name, schema, rest = {}) => ({ name, in: 'query', schema, ...rest })

export const text = { type: 'string' }
export const integer = { type: 'integer' }
export const messagesOf = (issues) => issues.map(({ message }) => message.replace(/http:\/\/[\d.:]+/, ''))
