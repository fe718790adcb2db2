import { expect, it } from 'vitest'
import { cli } from '../support/cli.js'
import { dataPath, describeWithData } from '../support/outside-data.js'

describeWithData('hypernav check on published schemas', () => {
  it.each([
    ['heroku/schema.json', ['readonly']],
    ['datocms/site-api-hyperschema.json', ['descrition']],
    ['wordpress/schema.json', []],
    ['todo-api/schema/index.json', ['_encType_']],
    ['kriszyp/draft-03/hyper-schema.json', []],
  ])('finds no error in %s, and as misspelt only %j', async (path, misspelt) => {
    const { code, stdout } = await cli(['check', dataPath('schemas', path), '--offline', '--json'])
    const slips = JSON.parse(stdout).findings.filter(({ rule }) => rule === 'misspelt-keyword')
    expect(code).toBe(0)
    expect([...new Set(slips.map(({ pointer }) => pointer.split('/').at(-1)))]).toEqual(misspelt)
  })
})
