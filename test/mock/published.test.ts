import { expect, it } from 'vitest'
import { describeWithData, listData, readData } from '../support/outside-data.js'
import { datocms, heroku } from '../support/published.js'
import { useEveryLink } from './every-link.js'
import { startMock } from './harness.js'

describeWithData('every link of a published schema gets a valid answer from its mock', () => {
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
        'collection GET /wp/v2/block-types/1',
        'up GET /wp/v2/posts/1',
        'in-reply-to GET /wp/v2/comments/1',
        'collection GET /wp/v2/statuses',
        'collection GET /wp/v2/taxonomies',
        'collection GET /wp/v2/types',
      ].map((link) => `${link}: must be array, not object`),
    )
  })
})
