import { crawl } from 'hypernav/crawl'
import { expect, it } from 'vitest'
import { describeWholeApis, listData, readData } from '../support/outside-data.js'
import { datocms, heroku } from '../support/published.js'
import { useEveryLink } from './every-link.js'
import { startMock } from './harness.js'

describeWholeApis('every link of a published schema gets a valid answer from its mock', () => {
  it.each([
    ['Heroku', heroku, 307],
    ['DatoCMS', datocms, 157],
  ])('%s', async (_, read, count) => {
    const schema = read()
    expect(await useEveryLink(await startMock(schema), { 'api.json': schema })).toEqual({
      count,
      failures: [],
    })
  })

  it('WordPress, but where two of its links give one URL schemas that exclude each other', async () => {
    const schemas = listData('schemas/wordpress', { recursive: true }).map((path) => readData(path))
    const mock = await startMock(readData('schemas/wordpress/schema.json'), { schemas })
    const { count, failures } = await useEveryLink(
      mock,
      Object.fromEntries(schemas.map((each) => [each.$id, each])),
    )
    expect(count).toBe(54)
    expect(failures).toEqual(
      [
        // `{namespace}` is a list and `{name}` is one block type, and both are any string.
        'collection GET /wp/v2/block-types/1',
        // These ask for an array at the `self` URL of one post or comment.
        'up GET /wp/v2/posts/1',
        'in-reply-to GET /wp/v2/comments/1',
        // The schemas whose `self` these are describe an object by name.
        'collection GET /wp/v2/statuses',
        'collection GET /wp/v2/taxonomies',
        'collection GET /wp/v2/types',
      ].map((link) => `${link}: must be array, not object`),
    )

    // A crawl fails on these same links, and on no other.
    const refused = []
    for await (const { via, url, error } of crawl(mock.client, mock.baseUrl)) {
      const path = new URL(url).pathname.replace(/\d+$/, '1')
      if (error) refused.push(`${via?.rel} GET ${path}: ${error.errors?.[0].message}`)
    }
    expect(refused).not.toEqual([])
    expect(failures).toEqual(expect.arrayContaining(refused))
  })
})
