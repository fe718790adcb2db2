import { readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { createClient } from 'hypernav'
import { expect, it } from 'vitest'
import { openSchema } from '../../src/files/open-schema.js'
import { typesFor } from '../../src/typegen/index.js'
import { startMock } from '../mock/harness.js'
import { folderWith } from '../support/cli.js'
import { dataPath, describeWholeApis } from '../support/outside-data.js'
import { serve } from '../support/server.js'
import { walk } from './apis/kennel-program.js'
import { walkLinks, walkTwilio } from './apis/published-program.js'
import { compile, root, typesOf } from './harness.js'

const OFFLINE = { cwd: join(root, 'test/typegen'), offline: true }
const read = (path) => readFileSync(join(OFFLINE.cwd, path), 'utf8')
const namesIn = (types) => types.match(/(?<=^export \w+ )\w+/gm)

async function typesAt(path) {
  const { text, warnings } = await typesFor(path, OFFLINE)
  expect(warnings).toEqual([])
  return text
}

const TOPIC = '/topics/{(%23%2Fdefinitions%2Ftopic%2Fproperties%2Fid)}'
const [topic, post] = ['topic', 'post'].map((name) => ({ $ref: `#/definitions/${name}` }))
const object = (properties) => ({ type: 'object', properties, required: Object.keys(properties) })
const forum = {
  $schema: 'http://json-schema.org/draft-04/hyper-schema#',
  definitions: {
    topic: {
      ...object({ id: { type: 'integer' } }),
      links: [
        { rel: 'self', title: 'Info', method: 'GET', href: TOPIC, targetSchema: topic },
        { rel: 'destroy', method: 'DELETE', href: TOPIC, targetSchema: topic },
      ],
    },
    post: {
      ...object({ text: { type: 'string' }, topic }),
      links: [
        {
          rel: 'instances',
          title: 'List posts',
          href: `${TOPIC}/posts`,
          method: 'GET',
          targetSchema: { type: 'array', items: post },
        },
        { rel: 'first', title: 'Info', href: `${TOPIC}/opening`, method: 'GET', targetSchema: post },
        { rel: 'destroy', href: `${TOPIC}/opening`, method: 'DELETE', targetSchema: post },
      ],
    },
  },
}

it('types the operations of an OpenAPI document, and the inferred links of that and of a hyper-schema', async () => {
  const errors = compile({
    'kennel.ts': await typesAt('apis/kennel.yaml'),
    'forum.ts': await typesOf(forum),
    'kennel-program.ts': read('apis/kennel-program.ts'),
    'forum-program.ts': read('apis/forum-program.ts'),
    'same.ts': read('programs/same.ts'),
  })
  expect(errors).toEqual([])
})

it('offers links that the client has', async () => {
  const owner = { name: 'Kim' }
  const pet = { json: { id: 1, name: 'Tom', kind: 'cat', lives: 9, owner } }
  const { origin } = await serve({
    '/pets': { json: { warnings: [], pets: [pet.json] } },
    'DELETE /pets/1': { status: 204 },
    '/pets/1': pet,
    '/pets/1/Walks': { json: [20] },
    '/owners/Kim': { json: owner },
    '/owners/Kim/favourite': pet,
  })
  const { uri, files } = await openSchema('apis/kennel.yaml', OFFLINE)
  const seen = await walk(createClient({ api: uri, schemas: files, apiRoot: origin }), uri)
  expect(seen).toEqual(['Kim', 'Kim', 'Tom', 20, 20, 'Kim', 'Tom', 'Tom', 'Tom', undefined, true, 20])
})

it('names a component by its key before any title, also if it only refers to a file', async () => {
  const schemas = { 'nullable-user': { title: 'User', type: 'object' }, user: { $ref: 'person.json' } }
  const folder = folderWith({
    'accounts.json': { openapi: '3.1.0', info: { title: 'User' }, components: { schemas } },
    'person.json': object({ name: { type: 'string' } }),
  })
  const types = await typesAt(join(folder, 'accounts.json'))
  expect(namesIn(types)).toEqual([
    'AccountsResource',
    'NullableUser',
    'NullableUserResource',
    'User',
    'UserResource',
  ])
  expect(types).toContain('export interface User {\n  readonly name: string\n')
})

describeWholeApis('the types of published APIs', () => {
  const twilio = () => dataPath('openapi/twilio/twilio_api_v2010.json')

  it('compile for each OpenAPI document, and type the links of Twilio, Heroku and the link example', async () => {
    const paths = readdirSync(dataPath('openapi'), { recursive: true })
      .map((name) => dataPath('openapi', name))
      .filter(
        (path) =>
          /\.(?:json|yaml)$/.test(path) && /^\W*(?:openapi|swagger)"?:/m.test(readFileSync(path, 'utf8')),
      )
    const files = { 'program.ts': read('apis/published-program.ts') }
    for (const [index, path] of paths.entries()) {
      const name = basename(path).replace(/\.\w+$/, '.ts')
      files[name in files ? `${index}-${name}` : name] = await typesAt(path)
    }
    files['heroku.ts'] = await typesAt(dataPath('schemas/heroku/schema.json'))

    expect(paths.length).toBeGreaterThan(15)
    expect(compile(files)).toEqual([])
  })

  it("lead from an account to its messages and their media, on Twilio's mock", async () => {
    const { uri, files } = await openSchema(twilio(), OFFLINE)
    const { baseUrl } = await startMock(uri, { schemas: files })
    const media = await walkTwilio(createClient({ schemas: files, apiRoot: baseUrl }), uri)
    expect(media.length).toBeGreaterThan(0)
  })

  it('lead through the link example by its links', async () => {
    const user = { username: 'kim' }
    const repository = { slug: 'maps', owner: user }
    const request = { id: 3, author: user, repository }
    const { origin } = await serve({
      '/2.0/users/kim': { json: user },
      '/2.0/repositories/kim': { json: [repository] },
      '/2.0/repositories/kim/maps': { json: repository },
      '/2.0/repositories/kim/maps/pullrequests?state=open': { json: [request] },
      '/2.0/repositories/kim/maps/pullrequests/3': { json: request },
      'POST /2.0/repositories/kim/maps/pullrequests/3/merge': { status: 204 },
    })
    const { uri, files } = await openSchema(dataPath('openapi/oai/v3.0/link-example.yaml'), OFFLINE)
    expect(await walkLinks(createClient({ schemas: files, apiRoot: origin }), uri, 'kim')).toBe(204)
  })
})
