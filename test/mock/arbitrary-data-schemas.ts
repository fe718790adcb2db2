import fc from 'fast-check'

// Schemas that are satisfiable by construction, in draft 2020-12.

const name = fc.constantFrom('id', 'name', 'email', 'price', 'created_at', 'kind', 'a', 'b c')
const text = (rest) => ({ type: 'string', ...rest })

const string = fc.oneof(
  fc
    .constantFrom('email', 'uri', 'date', 'date-time', 'uuid', 'ipv4', 'hostname')
    .map((format) => text({ format })),
  fc.tuple(fc.nat(40), fc.nat(3)).map(([least, more]) => text({ minLength: least, maxLength: least + more })),
  fc
    .tuple(
      fc.constantFrom('^[a-z]+$', '^\\p{Lu}\\p{Ll}*$', '^x-', '\\d$', '^(ab|c)+$'),
      fc.integer({ min: 2, max: 30 }),
    )
    .map(([pattern, minLength]) => text({ pattern, minLength, maxLength: minLength + 1 })),
  fc.constantFrom(text({ format: 'email', pattern: '\\.test$' }), text({ format: 'date', pattern: '-12-' })),
)

const number = fc
  .tuple(fc.integer({ min: -500, max: 500 }), fc.constantFrom(1, 3, 0.25, 0.1), fc.boolean(), fc.nat(3))
  .map(([factor, step, isExclusive, kind]) => {
    const value = factor * step
    const bounds = isExclusive
      ? { exclusiveMinimum: value - step, exclusiveMaximum: value + step }
      : { minimum: value - step / 2, maximum: value + step / 2 }
    const type = Number.isInteger(step) ? 'integer' : 'number'
    return { type, ...Object.fromEntries(Object.entries({ ...bounds, multipleOf: step }).toSpliced(kind, 1)) }
  })

const scalar = fc.oneof(
  string,
  number,
  fc.constantFrom({ type: 'boolean' }, { type: ['string', 'null'] }, { const: { a: [1] } }, {}),
  fc
    .uniqueArray(fc.constantFrom('x', 'y', 1, 2.5, true, null), { minLength: 1 })
    .map((values) => ({ enum: values })),
)

function objectOf(inner) {
  return fc
    .tuple(fc.dictionary(name, inner, { minKeys: 1, maxKeys: 4 }), fc.nat(4), inner, fc.nat(7))
    .map(([properties, count, other, kind]) => {
      const names = Object.keys(properties)
      const [first] = names
      const further = [
        {},
        { additionalProperties: false },
        { additionalProperties: other, minProperties: names.length + 1 },
        { patternProperties: { '^x\\p{Lu}$': other }, minProperties: names.length + 2 },
        { maxProperties: Math.min(count, names.length) },
        { dependentRequired: { [first]: ['p'], p: ['q'] } },
        {
          dependentSchemas: {
            [first]: { required: ['p'] },
            p: { required: ['q'], properties: { q: other } },
          },
        },
        { properties: { ...properties, self: { $ref: '#' }, shared: { $ref: '#/$defs/shared' } } },
      ]
      return { type: 'object', properties, required: names.slice(0, count), ...further[kind] }
    })
}

function schemaOf(depth) {
  if (depth === 0) return scalar
  const inner = schemaOf(depth - 1)
  const having = (key, schema) => ({ type: 'object', required: [key], properties: { [key]: schema } })
  const several = fc.array(inner, { minLength: 1, maxLength: 3 })
  return fc.oneof(
    scalar,
    objectOf(inner),
    objectOf(inner),
    fc.tuple(inner, fc.nat(3)).map(([items, minItems]) => ({ type: 'array', items, minItems })),
    several.map((prefixItems) => ({
      type: 'array',
      prefixItems,
      items: false,
      minItems: prefixItems.length,
    })),
    several.map((anyOf) => ({ anyOf })),
    several.map((all) => ({ allOf: all.map((each, index) => having(`part${index}`, each)) })),
    several.map((all) => ({
      oneOf: all.map((each, index) => ({ allOf: [having('tag', { const: index }), having('value', each)] })),
    })),
  )
}

/** `value` is required, and may refer to the root and to a shared definition. */
export const satisfiableSchema = fc.tuple(schemaOf(3), scalar).map(([value, shared]) => ({
  $schema: 'https://json-schema.org/draft/2020-12/schema',
  type: 'object',
  required: ['value'],
  properties: { value },
  $defs: { shared },
}))
