import { basename } from 'node:path'
import { createClient, ValidationError } from 'hypernav'
import { describe, expect, it } from 'vitest'
import { describedBy, intercept } from '../support/api.js'
import { describeWithData, listData, readData } from '../support/outside-data.js'
import { serve } from '../support/server.js'

const task = (id) => ({ id, list: 'home', completed: false, text: `Task ${id}` })
const page = (number, ids) => ({
  id: 'home',
  list: ids.map(task),
  page: number,
  limit: 2,
  nextPage: number + 1,
})

function todoApi() {
  const schemas = listData('schemas/todo-api/schema').map((file) => [
    `/schema/${basename(file, '.json')}`,
    { json: readData(file) },
  ])
  return {
    ...Object.fromEntries(schemas),
    '/': describedBy('/schema/index', { list: ['home'] }),
    '/tasks/home?page=1&limit=2': describedBy('/schema/task-list', page(1, ['c'])),
    '/tasks/home': describedBy('/schema/task-list', page(0, ['a', 'b'])),
    '/task/c': describedBy('/schema/task', task('c')),
  }
}

const rendered = (text) => ({ rendered: text })
const date = '2024-03-09T10:00:00'
const _links = {}
const post = {
  id: 7,
  date,
  date_gmt: date,
  modified: date,
  modified_gmt: date,
  guid: rendered('p7'),
  link: 'https://blog.test/7',
  slug: 'hello',
  status: 'publish',
  type: 'post',
  title: rendered('Hello'),
  author: 2,
  comment_status: 'open',
  ping_status: 'open',
  content: { rendered: 'Hi', protected: false },
  excerpt: { rendered: 'Hi', protected: false },
  meta: [],
  _links,
}
const user = {
  id: 2,
  name: 'Editor',
  url: 'https://editor.test/',
  description: '',
  link: 'https://blog.test/u',
  slug: 'editor',
  meta: [],
  _links,
}
const comment = {
  id: 30,
  post: 7,
  parent: 0,
  author: 0,
  author_name: 'Reader',
  author_url: 'https://editor.test/',
  date,
  date_gmt: date,
  content: rendered('Good'),
  link: 'https://blog.test/7#c30',
  status: 'approved',
  type: 'comment',
  meta: [],
  _links,
}

function wordpress(api) {
  const schemas = listData('schemas/wordpress', { recursive: true }).map((file) => readData(file))
  const schema = readData('schemas/wordpress/schemas/rest-api/post.json').$id
  return createClient({ schemas, apiRoot: api.url('/wp-json') }).go(api.url('/wp-json/wp/v2/posts/7'), {
    schema,
  })
}

describeWithData('published APIs, with their schemas unmodified', () => {
  describe.each([
    { name: 'a loopback server', start: serve },
    { name: 'msw', start: intercept },
  ])('over $name', ({ start }) => {
    it('walks the to-do API: a list, its next page, and a task in full', async () => {
      const api = await start(todoApi())
      const next = createClient().go(api.url()).at('/list/0').follow('full').follow('next')
      expect(api.log()).toEqual([])

      const full = await next.at('/list/0/id').follow('full').get()

      expect(full).toMatchObject({
        url: api.url('/task/c'),
        data: task('c'),
        schemas: [api.url('/schema/task')],
      })
      expect(api.log().filter((line) => !line.includes('/schema/'))).toEqual([
        'GET /',
        'GET /tasks/home',
        'GET /tasks/home?page=1&limit=2',
        'GET /task/c',
      ])
      expect(api.log().filter((line) => line === 'GET /schema/task')).toHaveLength(1)
    })

    it('walks WordPress: a post, its author and its replies', async () => {
      const api = await start({
        '/wp-json/wp/v2/posts/7': { json: post },
        '/wp-json/wp/v2/users/2': { json: user },
        '/wp-json/wp/v2/comments?post=7': { json: [comment] },
      })
      const start7 = await wordpress(api).get()
      const author = await start7.follow('author').get()
      const replies = await start7.follow('replies').get()

      expect(author.data).toEqual(user)
      expect(author.link('self').href).toBe(api.url('/wp-json/wp/v2/users/2'))
      expect(replies.at('/0').link('self').href).toBe(api.url('/wp-json/wp/v2/comments/30'))
      expect(api.log()).toHaveLength(3)
    })

    it('names the URL, the place and the rule when a target breaks its targetSchema', async () => {
      const api = await start({
        '/wp-json/wp/v2/posts/7': { json: post },
        '/wp-json/wp/v2/users/2': { json: { ...user, name: 5 } },
      })
      const error = await wordpress(api)
        .follow('author')
        .get()
        .catch((thrown) => thrown)

      expect(error).toBeInstanceOf(ValidationError)
      expect(error.message).toContain(
        `${api.url('/wp-json/wp/v2/users/2')} breaks its schema (reached by: author)`,
      )
      expect(error.message).toMatch(
        /\/name: must be string, not integer \(type at .*user\.json#\/properties\/name\/type\)/,
      )
      expect(error.resource.data.name).toBe(5)
    })
  })
})
