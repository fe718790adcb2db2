import { createClient } from 'hypernav'
import { resolveLinks } from 'hypernav/links'
import { SchemaRegistry } from 'hypernav/validator'
import { expect, it } from 'vitest'
import { parsePointer, valueAt } from '../../src/json/pointer.js'
import { intercept } from '../support/api.js'
import { describeWithData, listData, readData } from '../support/outside-data.js'
import { datocms, heroku } from '../support/published.js'

const SCHEMA = 'https://schemas.test/api'
const registryOf = (document) => new SchemaRegistry().add(document, SCHEMA)
const recorded = (name) => readData(`schemas/heroku/recorded/${name}.json`)
const VARIABLE = /\{[^}]*\}/g

/** The documented input name of each variable, worked out apart from the library. */
const inputNames = (href) =>
  (href.match(VARIABLE) ?? []).map((variable) =>
    decodeURIComponent(variable.replace(/[{()}]/g, ''))
      .replace(/^.*#\/definitions\//, '')
      .replace(/\/(definitions|properties)\/identity$/, '')
      .replace(/\/(definitions|properties)\//g, '_'),
  )

/** The least query that a link's schema asks for, from the schema's own examples. */
function leastQuery({ method = 'GET', schema, hrefSchema }, document) {
  const least = ({ $ref, example, required, properties }) => {
    if ($ref) return least(valueAt(document, parsePointer($ref.slice(1))))
    if (!properties) return example ?? 'x'
    return Object.fromEntries((required ?? []).map((name) => [name, least(properties[name])]))
  }
  return least({ properties: {}, ...(hrefSchema ?? (method === 'GET' && schema)) })
}

describeWithData('the interagent dialect', () => {
  it.each([
    ['Heroku', heroku, 305, 'https://api.heroku.com'],
    ['DatoCMS', datocms, 156, 'https://site-api.datocms.com'],
  ])('expands every link of %s given input', async (_, read, total, apiRoot) => {
    const document = read()
    const registry = registryOf(document)
    const expanded = new Set()
    for (const name of Object.keys(document.definitions)) {
      const schema = await registry.compile(`${SCHEMA}#/definitions/${name}`)
      for (const link of resolveLinks(schema, {}, 'https://elsewhere.test/')) {
        const { href } = link.definition
        const names = inputNames(href)
        const input = Object.fromEntries(names.map((each, index) => [each, `v${index}`]))
        const values = Object.values(input)
        expect.soft(values, href).toHaveLength(names.length)
        const target = link.expand({ ...input, ...leastQuery(link.definition, document) })
        expect.soft(target.replace(/\?.*/, '')).toBe(apiRoot + href.replace(VARIABLE, () => values.shift()))
        expanded.add(link.definition)
      }
    }
    expect(expanded.size).toBe(total)
  })

  it('navigates from the schema alone, and on from the answer', async () => {
    const release = recorded('release')
    const api = intercept({
      '/apps/web/releases/143': { json: release },
      [`/apps/${release.app.id}/releases`]: { json: [release] },
      '/apps/web/releases/144': { json: { ...release, version: 'new' } },
    })
    const client = createClient({ schemas: [heroku()], apiRoot: api.origin })
    const releases = client.fromSchema('http://api.heroku.com/schema#/definitions/release')
    const answer = await releases.follow({ title: 'Info' }, { app: 'web', release: 143 }).get()

    expect(answer.link({ title: 'Info' }).href).toBe(
      api.url(`/apps/${release.app.id}/releases/${release.id}`),
    )
    expect((await answer.follow({ title: 'List' }).get()).data).toEqual([release])
    await expect(
      releases.follow({ title: 'Info' }, { app: 'web', release: 144 }).get(),
    ).rejects.toMatchObject({
      name: 'ValidationError',
    })
    expect(api.log()[0]).toBe('GET /apps/web/releases/143')
  })

  it('reads the links that Heroku writes beside a $ref, in place of their namesakes', async () => {
    const api = intercept({ '/pipelines/7/latest-deployments': { json: [] } })
    await createClient({ schemas: [heroku()], apiRoot: api.origin })
      .fromSchema('http://api.heroku.com/schema#/definitions/pipeline-deployment')
      .follow({ title: 'List' }, { pipeline_id: 7 })
      .get()
    expect(api.log()).toEqual(['GET /pipelines/7/latest-deployments'])
  })

  it('finds only the three null dates in the recorded answers of Heroku', async () => {
    const registry = registryOf(heroku())
    const files = {
      app: 'app',
      release: 'release',
      releases: 'release',
      dynos: 'dyno',
      pipelines: 'pipeline',
    }
    const faults = []
    for (const [file, name] of Object.entries({ ...files, 'pipeline-couplings': 'pipeline-coupling' })) {
      const schema = await registry.compile(`${SCHEMA}#/definitions/${name}`)
      const errors = [recorded(file)].flat().flatMap((value) => schema.validate(value).errors)
      faults.push(...errors.map(({ instanceLocation, message }) => `${name}${instanceLocation} ${message}`))
    }
    expect(faults).toEqual(Array(3).fill('release/updated_at must be string, not null'))
  })

  it('finds only the eight undeclared statusText in the recorded answers of DatoCMS', async () => {
    const document = datocms()
    const registry = registryOf(document)
    const routes = Object.entries(document.definitions).flatMap(([name, { links = [] }]) =>
      links.map(({ method, href }, index) => ({
        pattern: new RegExp(`^${method} ${href.replace(VARIABLE, '[^/]+')}$`),
        target: `${SCHEMA}#/definitions/${name}/links/${index}/targetSchema`,
      })),
    )
    const exchanges = listData('schemas/datocms/recorded').flatMap((file) => readData(file))
    const faults = []
    for (const { request, response } of exchanges.filter((each) => each.response.status < 300)) {
      const { target } = routes.find(({ pattern }) =>
        pattern.test(`${request.method} ${new URL(request.url).pathname}`),
      )
      const { errors } = (await registry.compile(target)).validate(response.body)
      faults.push(...errors.map(({ instanceLocation, keyword }) => `${instanceLocation} ${keyword}`))
    }
    expect(faults).toEqual(Array(8).fill('/data/attributes/statusText additionalProperties'))
  })
})
