import fc from 'fast-check'
import { SchemaRegistry } from 'hypernav/validator'
import { describe, expect, it } from 'vitest'

const compile = (schema, options) => new SchemaRegistry(options).compile(schema)
const ref = (name) => ({ $ref: `#/$defs/${name}` })
const LIST = { type: 'object', properties: { id: { type: 'integer' }, next: { $ref: '#' } } }

function chain(length) {
  const nodes = Array.from({ length }, (_, id) => ({ id }))
  for (let index = 1; index < length; index++) nodes[index - 1].next = nodes[index]
  return nodes
}

function ring(length) {
  const nodes = chain(length)
  nodes.at(-1).next = nodes[0]
  return nodes
}

describe('long values', () => {
  it.each(Object.entries({ ring, chain }))(
    'judges a %s of 20,000 and finds its one fault',
    async (_, build) => {
      const schema = await compile(LIST)
      const nodes = build(20_000)
      expect(schema.test(nodes[0])).toBe(true)
      expect(schema.validate(nodes[0], { strict: true })).toEqual({ valid: true, errors: [], warnings: [] })

      nodes[19_990].id = 'late'
      expect(schema.test(nodes[0])).toBe(false)
      expect(schema.validate(nodes[0]).errors).toMatchObject([
        { instanceLocation: `${'/next'.repeat(19_990)}/id`, keyword: 'type' },
      ])
    },
  )

  it('does not ask a hub again for each of its 20,000 spokes', async () => {
    const hub = { properties: { spokes: { items: ref('spoke') } } }
    const spoke = { required: ['id'], additionalProperties: ref('hub') }
    const schema = await compile(
      { ...ref('hub'), $defs: { hub, spoke } },
      { limits: { maxSteps: 1_000_000 } },
    )
    const [first, second] = [{}, {}]
    first.spokes = Array.from({ length: 20_000 }, (_, id) => ({ id, first, second }))
    second.spokes = [...first.spokes]
    first.spokes.push({})
    expect(schema.validate(first).errors).toMatchObject([{ instanceLocation: '/spokes/20000' }])
  })

  it('keeps count through a negation at each of 5,000 levels', async () => {
    const schema = await compile({ not: { required: ['next'], properties: { next: { $ref: '#' } } } })
    const nodes = chain(5000)
    expect([schema.test(nodes[0]), schema.test(nodes[1])]).toEqual([false, true])
  })

  it('judges an object that is shared 2^60 times once', async () => {
    const schema = await compile({ type: 'array', items: { $ref: '#' } })
    const doubled = (leaf) => Array.from({ length: 60 }).reduce((inner) => [inner, inner], leaf)
    expect(schema.test(doubled([]))).toBe(true)
    expect(schema.validate(doubled([1])).errors[0].instanceLocation).toBe('/0'.repeat(61))
  })
})

describe('cyclic values', () => {
  it('annotates each object of a cycle once', async () => {
    const schema = await compile({ ...LIST, title: 'Node' })
    const places = schema.annotations(ring(2)[0], 'title').map((each) => each.instanceLocation)
    expect(places).toEqual(['', '/next'])
  })

  it('compares them under enum, const and uniqueItems', async () => {
    const loop = (length, id = 1) => ring(length).map((node) => Object.assign(node, { id }))[0]
    const unique = await compile({ uniqueItems: true })
    const many = Array.from({ length: 20 }, (_, id) => loop(3, id))
    expect(unique.test([loop(2), loop(3)])).toBe(false)
    expect(unique.test(many)).toBe(true)
    expect(unique.validate([...many, loop(5, 7)]).errors[0].message).toContain('item 20')
    expect((await compile({ const: loop(1) })).test(loop(4))).toBe(true)
    const { errors } = (await compile({ enum: [{ id: 1, next: {} }] })).validate(loop(1))
    expect(errors).toMatchObject([{ keyword: 'enum' }])
  })

  it('ends on a cycle that has no consistent verdict', async () => {
    const schema = await compile({ properties: { next: { not: { $ref: '#' } } } })
    const [liar] = ring(1)
    expect(schema.validate(liar).valid).toBe(schema.test(liar))
  })

  it('does not build on a presumption that has been refuted', async () => {
    const schema = await compile({
      ...ref('upper'),
      $defs: {
        lower: { properties: { next: ref('lower'), bad: false } },
        upper: { properties: { probe: { not: ref('lower') }, peer: ref('upper'), self: ref('upper') } },
      },
    })
    const [first, second] = ring(2)
    first.bad = true
    const peer = { probe: second }
    peer.self = peer
    const root = { probe: first }
    root.self = root
    root.peer = peer
    const holder = { peer: { probe: first, peer }, self: root }
    expect(schema.test(holder)).toBe(true)
  })
})

// A definition uses those of its own level only positively, and those of lower levels in any way. Such a
// schema has one right answer: level by level, the largest set of verdicts that support each other.
const LEVELS = [
  ['a', 'b'],
  ['c', 'd'],
  ['e', 'f'],
]
const EDGES = ['left', 'right', 'up']

function formula(level, depth) {
  const step = (inner) => fc.record({ edge: fc.constantFrom(...EDGES), inner })
  const named = (names) => step(fc.record({ name: fc.constantFrom(...names) }))
  const lower = LEVELS.slice(0, level).flat()
  const own = named(LEVELS[level])
  const base =
    level === 0
      ? [fc.constant({ flagged: true })]
      : [fc.record({ not: named(lower) }), fc.record({ one: fc.tuple(named(lower), named(lower)) })]
  if (depth === 0) return fc.oneof(own, ...base)
  const parts = fc.array(formula(level, depth - 1), { minLength: 2, maxLength: 3 })
  return fc.oneof(fc.record({ all: parts }), fc.record({ all: parts }), fc.record({ any: parts }))
}

function toSchema({ edge, inner, name, not, one, all, any }) {
  if (edge) return { properties: { [edge]: toSchema(inner) } }
  if (name) return ref(name)
  if (not) return { not: toSchema(not) }
  if (one) return { oneOf: one.map(toSchema) }
  if (all) return { allOf: all.map(toSchema) }
  return any ? { anyOf: any.map(toSchema) } : { properties: { flag: { const: true } } }
}

function fixpoint(definitions, nodes) {
  const members = {}
  const holds = ({ edge, inner, name, not, one, all, any }, node) => {
    const here = (part) => holds(part, node)
    if (edge) return holds(inner, node[edge])
    if (name) return members[name].has(node)
    if (not) return !here(not)
    if (one) return one.filter(here).length === 1
    return all ? all.every(here) : any ? any.some(here) : node.flag
  }
  for (const names of LEVELS) {
    for (const name of names) members[name] = new Set(nodes)
    for (let changed = true; changed; ) {
      changed = names.some((name) =>
        nodes.some((node) => !holds(definitions[name], node) && members[name].delete(node)),
      )
    }
  }
  return members
}

it('agrees with a fixpoint computed level by level, on random graphs', async () => {
  const definitions = fc.record(
    Object.fromEntries(LEVELS.flatMap((names, level) => names.map((name) => [name, formula(level, 1)]))),
  )
  const graph = fc.array(fc.tuple(fc.nat(3), fc.nat(50), fc.nat(50), fc.nat(50)), {
    minLength: 2,
    maxLength: 7,
  })
  // Padding a reference deep into the document makes it weigh more, so the stack is unwound more often.
  const padding = fc.constantFrom(0, 0, 30)
  const property = fc.asyncProperty(definitions, graph, padding, async (formulas, rows, levels) => {
    const nodes = rows.map(([flag]) => ({ flag: flag > 0 }))
    rows.forEach(([, ...targets], index) => {
      for (const [at, edge] of EDGES.entries()) nodes[index][edge] = nodes[targets[at] % nodes.length]
    })
    const padded = (schema) => Array.from({ length: levels }).reduce((inner) => ({ allOf: [inner] }), schema)
    const $defs = Object.fromEntries(
      Object.entries(formulas).map(([name, each]) => [name, padded(toSchema(each))]),
    )
    const registry = new SchemaRegistry().add({ $defs }, 'urn:example:levels')
    const expected = fixpoint(formulas, nodes)
    for (const name of ['a', 'c', 'e', 'f']) {
      const schema = await registry.compile(`urn:example:levels#/$defs/${name}`)
      expect(nodes.map((node) => schema.test(node))).toEqual(nodes.map((node) => expected[name].has(node)))
      expect(schema.validate(nodes[0]).valid).toBe(expected[name].has(nodes[0]))
    }
  })
  await fc.assert(property, { seed: 5, numRuns: 30 })
})
