import { createServer } from 'node:http'

// An API of exactly `size` resources at /<size>/pages/0: pages of 98 articles of 1 kB, and an author for each page.
// Every link is both in a schema and, for a client that knows no schema, under `hrefs` in the body.

const ARTICLES = 98
const PER_PAGE = ARTICLES + 2

const [text, integer] = [{ type: 'string' }, { type: 'integer', minimum: 0 }]
const record = (title, properties, links) => ({
  title,
  type: 'object',
  required: Object.keys(properties),
  properties,
  links,
})
const link = (rel, href, kind, more) => ({ rel, href, targetSchema: { $ref: `#/$defs/${kind}` }, ...more })
const schema = JSON.stringify({
  $schema: 'https://json-schema.org/draft/2019-09/hyper-schema',
  $defs: {
    page: record(
      'Page',
      {
        articles: {
          type: 'array',
          items: record('Summary', { id: integer }, [link('item', '../articles/{id}', 'article')]),
        },
      },
      [link('next', '{next}', 'page', { templateRequired: ['next'] })],
    ),
    article: record(
      'Article',
      {
        id: integer,
        author: integer,
        title: text,
        status: { enum: ['draft', 'published'] },
        tags: { type: 'array', items: text },
        body: text,
      },
      [link('self', '{id}', 'article'), link('author', '../authors/{author}', 'author')],
    ),
    author: record('Author', { id: integer, name: text }, [link('self', '{id}', 'author')]),
  },
})

const resources = {
  page(number, size) {
    const articles = Array.from({ length: ARTICLES }, (_, index) => ({ id: number * ARTICLES + index }))
    const next = (number + 1) * PER_PAGE < size ? number + 1 : undefined
    const hrefs = [...articles.map(({ id }) => `../articles/${id}`), ...(next ? [String(next)] : [])]
    return { articles, next, hrefs }
  },
  article(id) {
    const author = Math.floor(id / ARTICLES)
    const [tags, body] = [['http', 'json', 'schema'], 'All work and no play. '.repeat(38)]
    return {
      id,
      author,
      title: `Article ${id}`,
      status: 'published',
      tags,
      body,
      hrefs: [String(id), `../authors/${author}`],
    }
  },
  author: (id) => ({ id, name: `Author ${id}`, hrefs: [String(id)] }),
}

const server = createServer(({ url }, response) => {
  const [, size, folder, id] = url.split('/')
  const kind = folder?.slice(0, -1)
  response.writeHead(200, {
    'content-type': 'application/json',
    'cache-control': 'max-age=3600',
    ...(kind && { link: `</schema#/$defs/${kind}>; rel="describedby"` }),
  })
  response.end(kind ? JSON.stringify(resources[kind](Number(id), Number(size))) : schema)
})
server.listen(0, '127.0.0.1', () => process.send(server.address().port))
process.on('disconnect', () => process.exit())
