import { createServer } from 'node:http'
import { articleSchema } from './article-schema.js'

// An endless chain of 1 kB articles. Each names the next in its body, in a HAL link and through its schema.

const schema = JSON.stringify({
  $schema: 'https://json-schema.org/draft/2019-09/hyper-schema',
  ...articleSchema,
  links: [
    { rel: 'self', href: '/articles/{id}' },
    { rel: 'next', href: '/articles/{nextId}', targetSchema: { $ref: '#' } },
    { rel: 'author', href: '/people/{author}', templatePointers: { author: '/author/id' } },
  ],
})

const article = (id, origin) =>
  JSON.stringify({
    id,
    nextId: id + 1,
    next: isPlain ? undefined : `${origin}/articles/${id + 1}`,
    _links: isPlain ? undefined : { next: { href: `/articles/${id + 1}` } },
    title: `Article ${id}`,
    status: 'published',
    author: { id: id % 50, name: 'The editors' },
    tags: ['http', 'json', 'schema', 'links'],
    body: 'All work and no play. '.repeat(34),
  })

/** As most servers with an OpenAPI document answer: with no links, and naming no schema. */
const isPlain = process.argv.includes('--plain')
const withoutSchema = isPlain || process.argv.includes('--without-schema')

const server = createServer(({ url, headers }, response) => {
  const isSchema = url === '/schema'
  response.writeHead(200, {
    'content-type': isSchema
      ? 'application/schema+json'
      : isPlain
        ? 'application/json'
        : 'application/hal+json',
    'cache-control': 'max-age=3600',
    ...(isSchema || withoutSchema ? {} : { link: '</schema>; rel="describedby"' }),
  })
  response.end(isSchema ? schema : article(Number(url.split('/').at(-1)), `http://${headers.host}`))
})
server.listen(0, '127.0.0.1', () => process.send(server.address().port))
process.on('disconnect', () => process.exit())
