import { readdirSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { cli, folderWith } from '../support/cli.js'
import { dataPath, describeWithData } from '../support/outside-data.js'

const info = { title: 'Sheds', version: '1' }
const V2 = { swagger: '2.0', info }
const [V30, V31, V32] = ['3.0.3', '3.1.0', '3.2.0'].map((openapi) => ({ openapi, info }))
const TEXT = { type: 'string' }
const ID = { name: 'id', in: 'path', required: true, schema: TEXT }
const SHED = '#/components/schemas/Shed'
const GET = '/paths/~1sheds/get'

const json = (schema) => ({ description: '', content: { 'application/json': { schema } } })
const getting = (operation, path = '/sheds') => ({ paths: { [path]: { get: operation } } })
const answering = (response) => getting({ operationId: 'list', responses: { 200: response } })
const linking = (link) => answering({ description: '', links: { next: link } })
const withShed = (Shed) => ({ components: { schemas: { Shed, Name: TEXT } } })
const NAME = { $ref: '#/components/schemas/Name' }

const run = (files, ...args) => cli(['check', ...args, '--offline'], { cwd: folderWith(files) })

async function findingsIn(document, others = {}) {
  const { code, stdout, stderr } = await run({ 'api.json': document, ...others }, 'api.json', '--json')
  expect(stderr).toBe('')
  const { findings } = JSON.parse(stdout)
  const found = findings.map(({ rule, tolerance, pointer }) => `${tolerance ?? rule} ${pointer}`)
  return { code, found: found.map((each) => each.replace(SHED.slice(1), '@')) }
}

describe('hypernav check on OpenAPI', () => {
  it.each([
    [answering({ $ref: '#/gone' }), `unresolved-reference ${GET}/responses/200/$ref`],
    [
      getting({ parameters: [{ $ref: 'gone.yaml' }] }, '/{id}'),
      'unresolved-reference /paths/~1{id}/get/parameters/0/$ref',
    ],
    [
      { components: { headers: { 'x-left': { schema: { $ref: '#/gone' } } } } },
      'unresolved-reference /components/headers/x-left/schema/$ref',
    ],
    [
      { components: { parameters: { example: { $ref: '#/gone' } } } },
      'unresolved-reference /components/parameters/example/$ref',
    ],
    [
      getting({ parameters: [{ name: 'a', in: 'query', examples: { one: { $ref: '#/gone' } } }] }),
      `unresolved-reference ${GET}/parameters/0/examples/one/$ref`,
    ],
    [
      withShed({
        oneOf: [NAME],
        discriminator: { propertyName: 'kind', mapping: { a: 'Name', b: NAME.$ref, c: 'Nmae', d: '#/gone' } },
      }),
      'unresolved-reference @/discriminator/mapping/c',
      'unresolved-reference @/discriminator/mapping/d',
    ],
    [{ ...answering({ $ref: SHED }), ...withShed({}) }, `misdirected-reference ${GET}/responses/200/$ref`],
    [
      { ...answering(json({})), ...withShed({ $ref: `#${GET}/responses/200` }) },
      'misdirected-reference @/$ref',
    ],
    [getting({}, '/{id}'), 'path-parameter /paths/~1{id}/get'],
    [getting({ parameters: [ID] }), `path-parameter ${GET}/parameters/0`],
    [linking({ operationId: 'lsit' }), `link-target ${GET}/responses/200/links/next/operationId`],
    [
      linking({ operationRef: '#/paths/~1gone/get' }),
      `link-target ${GET}/responses/200/links/next/operationRef`,
    ],
    [linking({}), `link-target ${GET}/responses/200/links/next`],
    [
      {
        paths: {
          '/a': { get: { operationId: 'one' }, put: { operationId: 'One' }, post: { operationId: 'one' } },
        },
      },
      'duplicate-operation-id /paths/~1a/post/operationId',
    ],
    [answering('fine'), `malformed-operation ${GET}/responses/200`],
    [getting({ parameters: [{ name: 'a' }] }), `malformed-operation ${GET}/parameters/0`],
    [withShed('object'), 'invalid-schema @'],
    [withShed({ properties: { example: { type: 'text' } } }), 'meta-schema @/properties/example/type'],
    [withShed({ pattern: '(' }), 'invalid-schema @/pattern'],
    [withShed({ nullable: 'yes' }), 'meta-schema @/nullable'],
    [withShed({ discriminator: {} }), 'meta-schema @/discriminator'],
  ])('finds each error once in %j', async (parts, ...found) => {
    for (const version of [V30, V31])
      expect(await findingsIn({ ...version, ...parts })).toEqual({ code: 1, found })
  })

  it('checks a parameter of 2.0 as the schema that it is', async () => {
    const parameters = [{ name: 'a', in: 'query', required: true, type: 'text', maxLenght: 2 }]
    expect((await findingsIn({ ...V2, ...getting({ parameters }) })).found).toEqual([
      `meta-schema ${GET}/parameters/0/type`,
      `misspelt-keyword ${GET}/parameters/0/maxLenght`,
    ])
  })

  it.each([
    [{ ...V30, ...withShed({ nullabel: true }) }, 'misspelt-keyword @/nullabel'],
    [{ ...V30, ...getting({ respones: {} }) }, `misspelt-keyword ${GET}/respones`],
    [{ ...V30, ...withShed({ ...NAME, maxLength: 1 }) }, 'ignored-beside-ref @/maxLength'],
    [{ ...V30, ...withShed({ ...NAME, nullable: true }) }, 'nullable @/nullable'],
    [{ ...V30, ...withShed({ allOf: [NAME], nullable: true }) }, 'nullable @/nullable'],
    [{ ...V30, ...withShed({ ...TEXT, enum: ['a'], nullable: true }) }, 'nullable @/nullable'],
    [{ ...V31, ...withShed({ ...TEXT, nullable: true }) }, 'nullable @/nullable'],
    [{ ...V2, definitions: { a: { ...TEXT, nullable: true } } }, 'nullable /definitions/a/nullable'],
    [{ ...V30, ...withShed({ type: 'file' }) }, 'file-type @/type'],
    [{ ...V30, ...withShed({ exclusiveMinimum: 0 }) }, 'mixed-drafts @/exclusiveMinimum'],
    [
      { ...V30, ...linking({ operationId: 'list', parameters: { 'header.x-page': 2 } }) },
      `unsupported-link ${GET}/responses/200/links/next/parameters/header.x-page`,
    ],
  ])('only warns of %j', async (document, ...found) => {
    expect(await findingsIn(document)).toEqual({ code: 0, found })
  })

  const DATA = { $ref: '#/gone', schema: { type: 'text' } }
  const NAMES = ['schema', 'schemas', 'definitions', 'example', 'x-one', 'properties', 'callbacks']
  const named = (value) => Object.fromEntries(NAMES.map((name) => [name, value]))

  it.each([
    {
      ...V30,
      ...withShed({ ...TEXT, nullable: true, enum: ['a', 'a', null], example: DATA, xml: {}, 'x-a': DATA }),
    },
    { ...V30, ...withShed({ ...NAME, description: 'Its name', deprecated: true }) },
    { ...V30, ...withShed({ type: 'number', exclusiveMinimum: false, writeOnly: true }) },
    { ...V31, ...withShed({ type: ['string', 'null'], nullable: true, examples: [DATA] }) },
    { ...V30, ...withShed({ properties: named(TEXT) }), paths: { 'x-old': DATA }, 'x-all': DATA },
    {
      ...V30,
      components: {
        schemas: named(TEXT),
        responses: named(json(TEXT)),
        parameters: named(ID),
        examples: named({ value: DATA }),
      },
    },
    { ...V30, ...linking({ operationId: 'list', requestBody: DATA }) },
    {
      ...V32,
      paths: {
        '/a': {
          query: { responses: { 'x-a': 1, 200: { content: { 'application/jsonl': { itemSchema: TEXT } } } } },
        },
      },
    },
    {
      ...V2,
      definitions: { a: { ...TEXT, 'x-nullable': true, discriminator: 'kind' } },
      ...getting({
        parameters: [
          { name: 'plan', in: 'formData', type: 'file', required: true },
          {
            name: 'tags',
            in: 'query',
            type: 'array',
            items: TEXT,
            collectionFormat: 'csv',
            allowEmptyValue: true,
          },
        ],
        responses: {
          200: {
            schema: { type: 'file' },
            headers: { Age: { type: 'integer' } },
            examples: { 'application/json': DATA },
          },
        },
      }),
    },
  ])('finds nothing in %j', async (document) => {
    expect(await findingsIn(document)).toEqual({ code: 0, found: [] })
  })

  it('reads each file for what refers to it, and places findings in YAML', async () => {
    const files = {
      'api.yaml': "openapi: 3.0.3\npaths:\n  /sheds/{id}:\n    $ref: 'paths/shed.yaml'\n",
      'paths/shed.yaml':
        "get:\n  parameters:\n    - $ref: '../parameters.yaml#/type'\n    - $ref: '../id.yaml'\n  responses:\n    200:\n      $ref: '../gone.yaml'\n",
      'parameters.yaml': 'type:\n  name: type\n  in: query\n  schema:\n    minLenght: 1\n',
      'id.yaml': "name: id\nin: path\nrequired: true\nschema:\n  $ref: 'shared.yaml#/Id'\n",
      'shared.yaml': 'Id:\n  type: string\n  nullable: true\n',
    }
    const { findings } = JSON.parse((await run(files, 'api.yaml', '--json')).stdout)
    expect(findings.map(({ rule, file, line, column }) => `${rule} ${file}:${line}:${column}`)).toEqual([
      'unresolved-reference paths/shed.yaml:7:7',
      'misspelt-keyword parameters.yaml:5:5',
    ])
  })

  it('says once what it passes over, and does not fail for that', async () => {
    const callbacks = { done: { '{$request.query.to}': { post: DATA } } }
    const api = { ...V31, paths: { '/a': { put: { callbacks }, post: { callbacks } } }, webhooks: { a: {} } }
    expect(await run({ 'api.json': api }, 'api.json')).toMatchObject({
      code: 0,
      stdout: 'note: callbacks and webhooks are not checked\nNo problems in 1 schema document.\n',
    })
  })

  describe('with data', () => {
    const files = {
      'api.json': { ...V30, ...answering(json(NAME)), ...withShed({ ...TEXT, nullable: true }) },
      'null.json': 'null',
      'seven.json': '7',
    }

    it('validates against the schema that the fragment picks', async () => {
      const { code, stdout } = await run(files, `api.json${SHED}`, 'null.json', 'seven.json', '--json')
      expect([code, ...JSON.parse(stdout).data.map(({ valid }) => valid)]).toEqual([1, true, false])
    })

    it.each([
      ['', SHED],
      ['#/components/schemas', SHED],
      [`#${GET}`, `#${GET}/responses/200/content/application~1json/schema`],
    ])('refuses "api.json%s", and names a schema to use', async (fragment, advised) => {
      const { code, stdout, stderr } = await run(files, `api.json${fragment}`, 'seven.json')
      expect([code, stdout]).toEqual([2, ''])
      expect(stderr).toContain(`"api.json${advised}"`)
    })
  })

  it('names a Postman collection as such, and fails', async () => {
    const collection = { info: { name: 'Sheds' }, item: [] }
    const { code, stderr } = await run({ 'api.json': collection }, 'api.json')
    expect([code, stderr]).toEqual([2, expect.stringContaining('a Postman collection')])
  })
})

describeWithData('hypernav check on published OpenAPI documents', () => {
  it("finds nothing in the OpenAPI Initiative's examples", async () => {
    const folder = dataPath('openapi', 'oai')
    const names = readdirSync(folder, { recursive: true }).filter((name) =>
      name.includes('separate') ? name.endsWith('swagger.yaml') : name.endsWith('.yaml'),
    )
    expect(names.length).toBeGreaterThan(10)
    for (const name of names) {
      const { stdout } = await cli(['check', name, '--offline', '--json'], { cwd: folder })
      expect(JSON.parse(stdout).findings, name).toEqual([])
    }
  })
})
