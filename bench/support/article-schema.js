const text = { type: 'string' }

export const articleSchema = {
  type: 'object',
  required: ['id', 'nextId', 'title', 'author', 'tags', 'body'],
  properties: {
    id: { type: 'integer', minimum: 0 },
    nextId: { type: 'integer' },
    title: { type: 'string', minLength: 1 },
    status: { enum: ['draft', 'published'] },
    author: { type: 'object', required: ['id', 'name'], properties: { id: { type: 'integer' }, name: text } },
    tags: { type: 'array', items: text },
    body: text,
  },
}
