import Ajv from 'ajv'
import fc from 'fast-check'
import { resolveLinks } from 'hypernav/links'
import { SchemaRegistry } from 'hypernav/validator'
import { expect, it } from 'vitest'
import { collectLinks } from '../../src/links/collect-links.js'
import { LinkContext } from '../../src/links/link-context.js'
import { concerns } from '../../src/validator/compile/checks.js'
import { InstanceLocation } from '../../src/validator/evaluate/instance-location.js'
import { typeOf } from '../../src/validator/json-types.js'
import { schemaOf, value } from './arbitrary-schemas.js'

const URI = 'https://api.test/'
const values = fc.sample(value, { seed: 1, numRuns: 80 })
const documents = fc
  .sample(fc.tuple(schemaOf(2), schemaOf(0)), { seed: 2, numRuns: 80 })
  .map(([root, leaf]) => ({ ...root, definitions: { leaf } }))
const compile = (document, dialect = 'draft-07') => new SchemaRegistry({ dialect }).compile(document)

it('gives the verdicts of ajv, through test and validate alike, with a reason for each failure', async () => {
  const ajv = new Ajv({ strict: false, validateSchema: false, allErrors: true, code: { optimize: false } })
  for (const document of documents) {
    const [schema, reference] = [await compile(document), ajv.compile(document)]
    const disagreeing = values.filter((each) => {
      const { valid, errors } = schema.validate(each)
      const isExplained = errors.some(({ keyword }) => keyword !== 'schema')
      return valid !== reference(each) || valid !== schema.test(each) || valid === isExplained
    })
    expect(disagreeing, JSON.stringify(document)).toEqual([])
  }
})

it('gives a fused schema, run without a guard, the verdicts of its rules one by one under a guard', async () => {
  for (const document of documents) {
    // From 2019-09 on, a reference is fused with its siblings.
    const schema = await compile({ ...document, $ref: '#/definitions/leaf' }, '2019-09')
    const { steps, guard } = schema.node
    const byRules = (each) => steps.every(({ rule }) => !concerns(rule, typeOf(each)) || rule.test(each))
    const disagreeing = values.filter((each) => schema.test(each) !== guard.run(byRules, each, true))
    expect(disagreeing, JSON.stringify(document)).toEqual([])
  }
})

it('calls a custom rule as a method, and takes none of its fields for hints', async () => {
  const compileRule = (types) => ({
    types,
    test(instance) {
      return this.types.includes(instance)
    },
  })
  const keywords = { mediaTypes: { compile: compileRule } }
  const schema = await new SchemaRegistry({ keywords }).compile({ mediaTypes: ['a/b'] })
  expect(['a/b', 'c/d'].map((each) => schema.test(each))).toEqual([true, false])
})

it('finds the same links when it knows the value to be valid, or seeks one rel or those of the root', async () => {
  const isAtRoot = (link) => link.contextPointer === ''
  const rows = (links, rel) =>
    links
      .filter((link) => link.rel === (rel ?? link.rel))
      .map((link) => `${link.rel} ${link.attachmentPointer}`)
      .join()
  for (const document of documents) {
    const schema = await compile(document)
    const disagreeing = values.filter((each) => {
      const all = resolveLinks(schema, each, URI)
      const collect = (options) =>
        collectLinks(schema.node, new InstanceLocation(each), new LinkContext(URI), options)
      return (
        rows(collect({ valid: schema.test(each) })) !== rows(all) ||
        rows(collect({ rels: ['a'] }), 'a') !== rows(all, 'a') ||
        rows(collect({ atStart: true }).filter(isAtRoot)) !== rows(all.filter(isAtRoot))
      )
    })
    expect(disagreeing, JSON.stringify(document)).toEqual([])
  }
})

it('gives a $merge the verdicts of the schema written out', async () => {
  const changes = { minItems: 1, required: ['a'], type: null }
  for (const { type, ...rest } of documents) {
    const merged = await new SchemaRegistry({ dialect: 'draft-07' })
      .add({ ...rest, type }, URI)
      .compile({ $merge: { source: { $ref: URI }, with: changes } })
    const written = await compile({ ...rest, minItems: 1, required: ['a'] })
    expect(
      values.filter((each) => merged.test(each) !== written.test(each)),
      JSON.stringify(rest),
    ).toEqual([])
  }
})
