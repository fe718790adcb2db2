import { SchemaRegistry } from 'hypernav/validator'
import { describe, expect, it } from 'vitest'
import { builtInSchema } from '../../src/validator/meta-schemas/index.js'
import { describeWithData, readData } from '../support/outside-data.js'

const INTERAGENT = 'http://interagent.github.io/interagent-hyper-schema'
const OLD = ['00', '01', '02', '03', '04', '06', '07'].map((draft) => `http://json-schema.org/draft-${draft}`)
const NEW = ['2019-09', '2020-12'].map((draft) => `https://json-schema.org/draft/${draft}`)
const DRAFTS = [...OLD, ...NEW]

// These registries have no `load`, so whatever compiles was known offline.
const compile = (uri) => new SchemaRegistry().compile(uri)

describe('the built-in schemas', () => {
  it.each([
    ...DRAFTS.flatMap((draft) => ['schema', 'hyper-schema', 'links'].map((name) => `${draft}/${name}`)),
    ...['http://json-schema.org', ...OLD.slice(0, 4)].map((draft) => `${draft}/json-ref`),
    `${NEW[1]}/meta/hyper-schema`,
    `${NEW[1]}/meta/format-assertion`,
    INTERAGENT,
  ])('include %s, which its own meta-schema accepts', async (uri) => {
    const document = builtInSchema(uri)
    expect((document.$id ?? document.id).replace(/#$/, '')).toBe(uri)
    expect((await compile(document.$schema)).validate(document).errors).toEqual([])
  })

  it.each([...DRAFTS.map((draft) => `${draft}/hyper-schema`), INTERAGENT])(
    'check links under %s',
    async (uri) => {
      const metaSchema = await compile(uri)
      const withLink = (link) => ({ links: [{ rel: 'self', ...link }] })
      expect(metaSchema.test(withLink({ href: '/a', targetSchema: { type: 'object' } }))).toBe(true)
      expect(metaSchema.test(withLink({}))).toBe(false)
      expect(metaSchema.test(withLink({ href: '/a', targetSchema: { minItems: -1 } }))).toBe(false)
    },
  )

  it('are the same over http and https, and draft-04 where no draft is named', () => {
    for (const name of ['schema', 'hyper-schema', 'links']) {
      expect(builtInSchema(`https://json-schema.org/${name}`).id).toBe(
        `http://json-schema.org/draft-04/${name}#`,
      )
    }
  })

  it.each(['http://json-schema.org/constructor', 'http://example.com/schema', 'urn:schema'])(
    'do not include %s',
    (uri) => expect(builtInSchema(uri)).toBeUndefined(),
  )

  it.each([
    [`${OLD[4]}/schema`, { format: 1 }],
    [`${OLD[5]}/schema`, { examples: 1 }],
    [`${OLD[5]}/hyper-schema`, { contains: { links: 1 } }],
    [`${OLD[6]}/schema`, { writeOnly: 1 }],
    [`${NEW[0]}/schema`, { unevaluatedProperties: { type: 1 } }],
  ])('have the published corrections: %s refuses %j', async (uri, schema) => {
    expect((await compile(uri)).test(schema)).toBe(false)
  })
})

describeWithData('the interagent meta-schema', () => {
  it.each(['heroku/schema.json', 'datocms/site-api-hyperschema.json'])('accepts %s', async (file) => {
    expect((await compile(INTERAGENT)).validate(readData('schemas', file)).errors).toEqual([])
  })
})
