import { describe, expect, it } from 'vitest'
import { open } from '../client/harness.js'
import { answers, document, json, messagesOf } from './documents.js'

async function warningsOf(get) {
  const { client } = await open(() => ({ json: {} }), { api: document({ '/a': { get } }) })
  return messagesOf((await client.go('/a').get()).warnings)
}

describe('a malformed part of an operation is a warning', () => {
  it.each([
    [{ parameters: 'id' }, 'this must be an object or a list, not "id"'],
    [{ requestBody: { content: 7 } }, 'this must be an object or a list, not 7'],
    [{ parameters: [{ name: 'a', in: 'url' }] }, 'a parameter cannot be in "url"'],
    [{ servers: [{ url: { toString: 1 } }] }, 'a server needs a "url"'],
    [{ servers: [{ url: '/{v}' }] }, 'the server variable "v" has no default'],
  ])('%j', async (part, message) => {
    expect(await warningsOf(answers({}, part))).toEqual([message])
  })

  it('a value of a link that contains itself', async () => {
    const link = { operationId: 'a', requestBody: {} }
    link.requestBody.again = link.requestBody
    const responses = { 200: json({}, { links: { link } }) }
    expect(await warningsOf({ operationId: 'a', responses })).toEqual(['this value contains itself'])
  })
})
