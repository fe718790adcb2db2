import fc from 'fast-check'

// Few names and values, so that schemas and instances often meet.
const name = fc.constantFrom('a', 'b', 'ab', 'kind')
const scalar = fc.constantFrom(null, true, false, 0, 1, 2, 1.5, -3, '', 'a', 'ab', '😀')
export const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    scalar,
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(name, tie('value'), { maxKeys: 3, noNullPrototype: true }),
  ),
}))
const type = fc.constantFrom('object', 'array', 'string', 'number', 'integer', 'boolean', 'null')
const names = fc.uniqueArray(name, { maxLength: 2 })
const one = (keyword, values) => values.map((each) => ({ [keyword]: each }))
const joined = (parts) =>
  fc.array(parts, { minLength: 1, maxLength: 3 }).map((all) => Object.assign({}, ...all))

const assertion = fc.oneof(
  one('type', fc.oneof(type, fc.uniqueArray(type, { minLength: 1, maxLength: 3 }))),
  one('const', value),
  one(
    'links',
    name.map((rel) => [{ rel, href: '/' }]),
  ),
  one('enum', fc.uniqueArray(scalar, { minLength: 1, maxLength: 3 })),
  one('required', names),
  one('uniqueItems', fc.boolean()),
  one('pattern', fc.constantFrom('^a', 'b$')),
  one('multipleOf', fc.constantFrom(2, 0.5)),
  fc
    .tuple(fc.constantFrom('min', 'max'), fc.constantFrom('imum', 'Length', 'Items', 'Properties'), fc.nat(2))
    .map(([side, what, limit]) => ({ [side + what]: limit })),
)

export function schemaOf(depth) {
  if (depth === 0) return fc.oneof(joined(assertion), joined(assertion), fc.boolean())
  const inner = schemaOf(depth - 1)
  const below = fc.oneof(
    inner,
    inner,
    fc.constant({ $ref: '#' }),
    fc.constant({ $ref: '#/definitions/leaf' }),
  )
  const list = fc.array(inner, { minLength: 1, maxLength: 3 })
  const tagged = fc
    .tuple(fc.uniqueArray(scalar, { minLength: 1, maxLength: 2 }), inner)
    .map(([tags, rest]) => ({ allOf: [{ properties: { kind: { enum: tags } } }, rest] }))
  const branches = fc.array(fc.oneof(tagged, inner), { minLength: 1, maxLength: 4 })
  return joined(
    fc.oneof(
      assertion,
      one('properties', fc.dictionary(name, below, { maxKeys: 3 })),
      one('patternProperties', fc.dictionary(fc.constantFrom('^a', 'b'), below)),
      one('dependencies', fc.dictionary(name, fc.oneof(names, inner), { maxKeys: 2 })),
      one('items', fc.oneof(below, list)),
      one('allOf', list),
      one('anyOf', branches),
      one('oneOf', branches),
      fc.record(Object.fromEntries(['if', 'then', 'else'].map((keyword) => [keyword, inner]))),
      ...['additionalProperties', 'additionalItems', 'propertyNames'].map((keyword) => one(keyword, below)),
      one('not', inner),
    ),
  )
}
