import { SchemaRegistry } from 'hypernav/validator'
import { expect, it } from 'vitest'
import { generateTypes } from '../../src/typegen/generate-types.js'
import { Names } from '../../src/typegen/names.js'
import { Reach } from '../../src/typegen/reach.js'
import { cli } from '../support/cli.js'
import { dataPath, describeWholeApis, listData, readData } from '../support/outside-data.js'
import { datocms, heroku } from '../support/published.js'
import { assignments, compile, literal, rootName } from './harness.js'

const SCHEMA = 'https://schemas.test/api'

/** The types of a document, and an assignment for each response that is valid against the schema it is paired with. */
async function recordedIn(document, pairs) {
  const registry = new SchemaRegistry().add(document, SCHEMA)
  const { node } = await registry.compile(SCHEMA)
  const { text, warnings } = await generateTypes(node)
  expect(warnings).toEqual([])
  const names = new Names(await Reach.from(node))
  const lines = []
  for (const [pointer, body] of pairs) {
    const schema = await registry.compile(`${SCHEMA}#${pointer}`)
    const name = names.ofData(names.declaredFor(schema.node))
    if (schema.test(body)) lines.push(`export const response${lines.length}: ${name} = ${literal(body)}`)
  }
  return { count: lines.length, text: [text, ...lines].join('\n') }
}

function herokuResponses() {
  return ['app', 'release', 'releases', 'dynos', 'pipelines', 'pipeline-couplings'].flatMap((file) =>
    [readData(`schemas/heroku/recorded/${file}.json`)]
      .flat()
      .map((body) => [`/definitions/${file.replace(/s$/, '')}`, body]),
  )
}

function datocmsResponses() {
  const routes = Object.entries(datocms().definitions).flatMap(([name, { links = [] }]) =>
    links.map(({ method, href }, index) => [
      new RegExp(`^${method} ${href.replace(/\{[^}]*\}/g, '[^/]+')}$`),
      `/definitions/${name}/links/${index}/targetSchema`,
    ]),
  )
  const pointerFor = ({ method, url }) =>
    routes.find(([route]) => route.test(`${method} ${new URL(url).pathname}`))[1]
  return listData('schemas/datocms/recorded')
    .flatMap((file) => readData(file))
    .filter(({ response }) => response.status < 300)
    .map(({ request, response }) => [pointerFor(request), response.body])
}

describeWholeApis('the types of published schemas', () => {
  it('compile for Heroku, DatoCMS and WordPress, and take the valid recorded responses', async () => {
    const apps = await recordedIn(heroku(), herokuResponses())
    const content = await recordedIn(datocms(), datocmsResponses())
    const wordpress = await cli(['types', '--offline', dataPath('schemas/wordpress/schema.json')])

    expect([apps.count, content.count]).toEqual([9, 27])
    expect(apps.text).toContain('export interface AppResource {')
    expect(wordpress).toMatchObject({
      stderr: '',
      stdout: expect.stringContaining('interface WPRESTAPIPostResource {'),
    })
    expect(
      compile({ 'heroku.ts': apps.text, 'datocms.ts': content.text, 'wordpress.d.ts': wordpress.stdout }),
    ).toEqual([])
  })

  it('take every valid instance of the official test suite', async () => {
    const load = (uri) => readData('suites/json-schema/remotes', new URL(uri).pathname.slice(1))
    const drafts = {
      draft3: 'draft-03',
      draft4: 'draft-04',
      'draft2019-09': '2019-09',
      'draft2020-12': '2020-12',
    }
    const modules = []
    for (const [folder, dialect] of Object.entries(drafts)) {
      for (const { schema, tests } of listData(`suites/json-schema/tests/${folder}`).flatMap((file) =>
        readData(file),
      )) {
        const { text } = await generateTypes(
          (await new SchemaRegistry({ dialect, load }).compile(schema)).node,
        )
        const valid = tests.filter((test) => test.valid).map(({ data }) => data)
        modules.push(`namespace Group${modules.length} {\n${assignments(text, rootName(text), valid)}\n}`)
      }
    }
    expect(modules.length).toBeGreaterThan(900)
    expect(compile({ 'suite.ts': modules.join('\n') })).toEqual([])
  })
})
