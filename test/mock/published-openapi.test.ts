import { readdirSync } from 'node:fs'
import { createClient } from 'hypernav'
import { mockApi } from 'hypernav/mock'
import { afterAll, expect, it } from 'vitest'
import { openSchema } from '../../src/files/open-schema.js'
import { DataGenerator } from '../../src/mock/data/generator.js'
import { KeyProperties } from '../../src/mock/data/key-properties.js'
import { Router } from '../../src/mock/routes/router.js'
import { shapeOf } from '../../src/model/shape.js'
import { dataPath, describeWholeApis } from '../support/outside-data.js'
import { serveMock } from './harness.js'

const baseUrl = 'https://api.test'

async function load(path) {
  const opened = await openSchema(dataPath('openapi', path), { cwd: '.', offline: true })
  const { uri, files, compiler, location } = opened
  const api = await mockApi(uri, { baseUrl, schemas: files })
  const client = createClient({ api: uri, schemas: files, apiRoot: baseUrl, formats: true })
  return { api, root: client.fromSchema(uri), links: shapeOf(compiler.nodeAt(location)).links }
}

/** Uses each operation on a fresh mock, with generated input. Returns a line for each that fails. */
async function useEveryOperation({ api, root, links }) {
  const generator = new DataGenerator(7, new KeyProperties(new Router([], '')))
  const valueFor = async (schema) => schema && generator.generate(shapeOf((await schema.load()).node), 1)
  const failures = []
  for (const { rel, method, inputSchema, bodySchema, requiredVariables, contract } of links) {
    api.reset()
    const given = await valueFor(inputSchema)
    const ref = root.follow(rel, Object.fromEntries(requiredVariables.map((name) => [name, given[name]])))
    try {
      const answer = await (method === 'GET' ? ref.get() : ref.submit(await valueFor(bodySchema)))
      const listed = contract.answers.map(({ status }) => status)
      const { status } = api.requests[0]
      if (listed.length > 0) expect(listed).toContain(String(status))
      expect(answer.warnings.filter(({ message }) => !/has no schema|does not list/.test(message))).toEqual(
        [],
      )
    } catch (error) {
      failures.push(`${rel}: ${error.message}`)
    }
  }
  return failures
}

describeWholeApis('the mock of a published OpenAPI document', () => {
  const paths = readdirSync(dataPath('openapi'), { recursive: true })
    .filter((path) => /\.(?:json|yaml)$/.test(path))
    .filter((path) => !path.includes('separate') || path.endsWith('swagger.yaml'))

  const loaded = new Map()
  afterAll(() => loaded.clear())

  /** Each document is loaded once, and its mock is reset for each test. */
  async function open(path) {
    if (!loaded.has(path)) loaded.set(path, await load(path))
    const { api } = serveMock(loaded.get(path).api, baseUrl)
    api.reset()
    return loaded.get(path)
  }

  it.each(paths)('gives each operation of %s a valid answer', async (path) => {
    expect(await useEveryOperation(await open(path))).toEqual([])
  })

  it('is walked by Link objects', async () => {
    const { api, root } = await open('oai/v3.0/link-example.yaml')
    const repositories = await root
      .follow('getUserByName', { username: 'ada' })
      .follow('userRepositories')
      .get()
    const repository = await repositories.at('/1').follow('userRepository').get()
    expect(repository.data).toEqual(repositories.data[1])
    expect(repository.data.owner.username).toBe('ada')

    const { slug } = repository.data
    const [listed] = (await repository.follow('repositoryPullRequests').get()).data
    const pull = await root
      .follow('getPullRequestsById', { username: 'ada', slug, pid: `${listed.id}` })
      .get()
    expect(pull.data).toEqual({ ...listed, repository: repository.data })
    await pull.follow('pullRequestMerge').submit()
    expect(api.requests.at(-1)).toMatchObject({
      url: `https://api.test/2.0/repositories/ada/${slug}/pullrequests/${listed.id}/merge`,
      status: 204,
    })
  })

  it("leads from Twilio's accounts to a message's media, and remembers writes", async () => {
    const { root } = await open('twilio/twilio_api_v2010.json')
    const accounts = []
    for await (const each of root.follow('ListAccount', { PageSize: 5 }).items()) accounts.push(each)
    expect(new Set(accounts.map(({ data }) => data.sid)).size).toBe(12)
    const account = await accounts[7].follow('self').get()
    expect(account.data).toEqual(accounts[7].data)

    const messages = await account.follow('Messages').get()
    const message = await messages.at('/messages/1').follow('self').get()
    expect(message.data).toEqual({ ...messages.data.messages[1], account_sid: account.data.sid })
    const media = await message.follow('Media').get()
    expect((await media.at('/media_list/0').follow('self').get()).data).toEqual(media.data.media_list[0])

    await root.follow('UpdateAccount', { Sid: account.data.sid }).submit({ FriendlyName: 'Renamed' })
    expect((await accounts[7].follow('self').get()).data.friendly_name).toBe('Renamed')
    const sent = await root
      .follow('CreateMessage', { AccountSid: account.data.sid })
      .submit({ To: '+15550100', Body: 'Hi' })
    expect((await account.follow('Messages', { To: '+15550100' }).get()).data.messages).toEqual([sent.data])
  })
})
