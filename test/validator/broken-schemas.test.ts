import fc from 'fast-check'
import { LinkError, resolveLinks } from 'hypernav/links'
import { LimitError, SchemaError, SchemaRegistry } from 'hypernav/validator'
import { expect, it } from 'vitest'
import { value } from './arbitrary-schemas.js'

const KEYWORDS = `$ref $ref $id id $schema $anchor $dynamicRef $dynamicAnchor $recursiveRef $recursiveAnchor $defs
  $merge $patch $use $requires $vocabularies source with op path from value type enum const required optional
  requires properties patternProperties additionalProperties additionalPatternProperties dependencies
  dependentRequired dependentSchemas items prefixItems additionalItems contains minContains maxContains allOf
  anyOf oneOf not if then else extends disallow unevaluatedItems unevaluatedProperties propertyNames pattern
  format minimum exclusiveMinimum multipleOf divisibleBy maxDecimal minLength uniqueItems links base __proto__`
const LINK_KEYWORDS = `rel href method title anchor anchorPointer templatePointers templateRequired hrefSchema
  schema properties targetHints`
const DIALECTS = [undefined, 'draft-00', 'draft-02', 'draft-03', 'draft-04', 'draft-07', '2019-09', '2020-12']
/** It cannot be turned into a string or a number. */
const UNPRINTABLE = { toString: 1, valueOf: 1 }
const TEXTS = [
  '#',
  '#/not',
  '#/$defs/type',
  '#a',
  '',
  '(',
  '%',
  '0#',
  '1/a',
  'string',
  'add',
  '/not',
  'http://[',
]
const keysOf = (words) => fc.constantFrom(...words.split(/\s+/))
const { junk, broken } = fc.letrec((tie) => ({
  junk: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...TEXTS, null, true, false, -1, 0, 2.5, 10n ** 30n, UNPRINTABLE),
    fc.array(tie('junk'), { maxLength: 2 }),
    tie('broken'),
    fc.record({ source: tie('junk'), with: tie('junk') }),
    fc.array(fc.record({ op: tie('junk'), path: fc.constantFrom(...TEXTS), value: tie('junk') }), {
      maxLength: 1,
    }),
  ),
  broken: fc.dictionary(keysOf(KEYWORDS), tie('junk'), { maxKeys: 3 }),
}))
const isSchemaFault = (error) =>
  error instanceof LimitError ||
  (error instanceof SchemaError && error.message.includes(error.schemaLocation))

it('answers any broken schema with a SchemaError that has a location, or else evaluates it', async () => {
  const values = [...fc.sample(value, { seed: 3, numRuns: 10 }), UNPRINTABLE, [UNPRINTABLE]]
  const property = fc.asyncProperty(broken, fc.constantFrom(...DIALECTS), async (document, dialect) => {
    const schema = await new SchemaRegistry({ dialect }).compile(document).catch((error) => error)
    if (schema instanceof Error) return void expect(schema).toSatisfy(isSchemaFault)
    for (const each of values) expect(schema.validate(each, { strict: true }).valid).toBe(schema.test(each))
  })
  await fc.assert(property, { seed: 4, numRuns: 800 })
})

it('skips any broken link, or gives one whose only failures are typed', async () => {
  const href = fc.constantFrom(
    '{a}',
    '{+a}',
    '/{a:2}/{b*}',
    '{?a*,b:1}',
    '{(a)}{$}',
    '//{a}',
    '{',
    '{@}',
    '{#/a}',
  )
  const link = fc
    .tuple(href, fc.dictionary(keysOf(LINK_KEYWORDS), fc.oneof(junk, href), { maxKeys: 2 }))
    .map(([template, rest]) => ({ rel: 'self', href: template, ...rest }))
  const member = fc.oneof(value, fc.constant([UNPRINTABLE]))
  const data = fc.record({ a: member, b: member }, { requiredKeys: [] })
  const dialects = fc.constantFrom(...DIALECTS)
  const property = fc.asyncProperty(
    link,
    dialects,
    data,
    data,
    async (description, dialect, instance, input) => {
      const schema = await new SchemaRegistry({ dialect }).compile({ links: [description] })
      for (const found of resolveLinks(schema, instance, 'https://api.test/a/b')) {
        expect(found.toJSON().contextUri).toBe(found.contextUri)
        try {
          expect(URL.canParse(found.expand(input))).toBe(true)
        } catch (error) {
          if (!(error instanceof LinkError || isSchemaFault(error))) throw error
        }
      }
    },
  )
  const fixedVariable = { href: '/{a:2}/{b}', hrefSchema: { properties: { a: false } } }
  await fc.assert(property, { seed: 6, numRuns: 500, examples: [[fixedVariable, '2019-09', { a: [1] }, {}]] })
})
