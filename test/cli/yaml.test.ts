import { describe, expect, it } from 'vitest'
import { cli, folderWith } from '../support/cli.js'
import { serve } from '../support/server.js'

const HEAD = '$schema: http://json-schema.org/draft-07/hyper-schema#\n'

async function check(files, args = Object.keys(files), stdin = '') {
  const result = await cli(['check', ...args, '--offline', '--json'], { cwd: folderWith(files), stdin })
  const { findings = [] } = JSON.parse(result.stdout || '{}')
  const found = findings.map(
    ({ rule, file, line, column, pointer }) => `${rule} ${file}:${line}:${column} ${pointer}`,
  )
  return { ...result, findings, found }
}

const lines = (count, write) => Array.from({ length: count }, (_, index) => write(index)).join('\n')

describe('values in YAML', () => {
  it.each([
    ['[on, no, 2024-01-31, 1_000, 12:30, "1", .]', '["on", "no", "2024-01-31", "1_000", "12:30", "1", "."]'],
    ['%YAML 1.1\n---\n[yes, 010]', '["yes", 10]'],
    ['[~, Null, TRUE, +1, .5, 2., -1e3, 0x1F, 0o17]', '[null, null, true, 1, 0.5, 2, -1000, 31, 15]'],
    [
      '[9007199254740993, -9007199254740993.0, 0x20000000000001]',
      '[9007199254740993, -9007199254740993, 9007199254740993]',
    ],
    ['[!!str 1, !!float 1, !!int "2", !!timestamp 2024-01-31, ! 3]', '["1", 1, 2, "2024-01-31", "3"]'],
    [
      '200: a\n1.10: b\nnull:\n__proto__: {c: 1}',
      '{"200": "a", "1.10": "b", "null": null, "__proto__": {"c": 1}}',
    ],
    ['a: 1\na: 2', '{"a": 2}'],
    [
      '- &x {a: 1, b: 1}\n- {a: 2, <<: [*x, {b: 3, c: 3}], "<<": 4}',
      '[{"a": 1, "b": 1}, {"a": 2, "b": 1, "c": 3, "<<": 4}]',
    ],
    ['[&x 1, *x, &x [2], *x, [k: v]]', '[1, 1, [2], [2], [{"k": "v"}]]'],
    ['---\ra: |\r  b\r  c\r---\r# the end', '{"a": "b\\nc\\n"}'],
  ])('reads %j', async (yaml, json) => {
    const schema = `{"$schema": "http://json-schema.org/draft-07/schema#", "const": ${json}}`
    expect(await check({ 's.json': schema, 'd.yaml': yaml })).toMatchObject({ code: 0, found: [] })
  })

  it('reads an anchor that is used a thousand times', async () => {
    const yaml = `- &x\n${lines(50, (index) => `  key${index}: some text`)}\n${lines(1000, () => '- *x')}`
    const schema = `${HEAD}minItems: 1001\nitems: {required: [key49]}`
    expect(await check({ 's.yml': schema, 'd.yml': yaml })).toMatchObject({ code: 0, found: [] })
  })

  const doubling = `a0: &a0 x\n${lines(40, (index) => `a${index + 1}: &a${index + 1} [*a${index}, *a${index}]`)}`
  it.each([
    ['an alias in its anchor', 'a: &a\n  b: *a', /inside its own anchor at line 2, column 6/],
    ['an alias without an anchor', 'a: *b', /no anchor before it at line 1, column 4/],
    ['aliases that multiply', doubling, /aliases repeat too much data.* at line \d+/],
    ['infinity', 'a: -.inf', /no number -\.inf at line 1, column 4/],
    ['NaN', 'a: .nan', /no number \.nan at line 1, column 4/],
    ['an endless number', `a: 0x${'f'.repeat(20_000)}`, /more than 10000 digits at line 1/],
    ['two documents', 'a: 1\n---\nb: 2', /a second starts at line 2, column 1/],
    ['a list as a key', 'a: 1\n[b]: 2', /used as a key at line 2, column 1/],
    ['an unknown tag', 'a: !include b', /tag "!include" has no meaning in JSON at line 1/],
    ['a set', 'a: !!set {b}', /tag "!!set" has no meaning in JSON at line 1/],
    ['a wrong tag', 'a: !!int b', /does not fit its tag "!!int" at line 1/],
    ['a merge of text', 'a:\n  <<: b', /takes only mappings at line 2, column 3/],
    ['tabs', 'a:\n\tb: 1', /tabs are not allowed as indentation at line 2, column 1/],
    ['a stray bracket', 'a: 1\n]', /cannot be read as YAML: .* at line 2, column 1/],
    ['an open bracket', 'a: [1', /cannot be read as YAML: .* at line 1, column 6/],
    ['only comments', '# nothing', /s\.yaml is empty/],
    ['a web page', '<html><p>Sign in</p></html>', /is an HTML page/],
    ['deep nesting', `${'- '.repeat(50_000)}a`, /nests more than 512 levels/],
    [
      'deep nesting by alias',
      `- &a ${'['.repeat(300)}${']'.repeat(300)}\n- ${'['.repeat(300)}*a${']'.repeat(300)}`,
      /nests more than 512 levels/,
    ],
  ])('refuses %s', async (_, yaml, message) => {
    const { code, stderr } = await check({ 's.yaml': yaml })
    expect(code).not.toBe(0)
    expect(stderr).toMatch(message)
  })
})

describe('hypernav check on YAML', () => {
  it.each(['\n', '\r\n'])('gives lines and columns, through aliases and merges, with %j', async (end) => {
    const schema = `${HEAD}definitions:\n  a: &a\n    minLength: -1\n  b:\n    <<: *a\n    title: x\n    title: y\n  c: *a`
    const { found, findings } = await check({ 's.yaml': schema.replaceAll('\n', end) })
    expect(found).toEqual([
      'meta-schema s.yaml:4:5 /definitions/a/minLength',
      'meta-schema s.yaml:4:5 /definitions/b/minLength',
      'meta-schema s.yaml:4:5 /definitions/c/minLength',
      'duplicate-key s.yaml:8:5 /definitions/b/title',
    ])
    expect(findings[3].message).toContain('on line 7')
  })

  it('finds neighbours by name, stem and id, and places faults in data', async () => {
    const files = {
      's.yaml': `${HEAD}items: [$ref: a.yml, $ref: b, $ref: "urn:shop:c"]`,
      'a.yml': `${HEAD}type: string`,
      'b.yaml': `${HEAD}type: string`,
      'other.yaml': `${HEAD}$id: urn:shop:c\ntype: string`,
      'd.yaml': '# three numbers\n- 1\n-   2\n- 3',
    }
    expect((await check(files, ['s.yaml', 'd.yaml'])).found).toEqual([
      'invalid-data d.yaml:2:3 /0',
      'invalid-data d.yaml:3:5 /1',
      'invalid-data d.yaml:4:3 /2',
    ])
  })

  it('takes standard input for YAML only after "---", and says so', async () => {
    const files = { 's.yaml': `${HEAD}required: [a]` }
    expect((await check(files, ['s.yaml', '-'], '---\na: 1')).code).toBe(0)
    expect((await check(files, ['s.yaml', '-'], 'a: 1')).findings[0].message).toContain('begin it with "---"')
  })

  it('reads a schema from a URL', async () => {
    const server = await serve({ '/s': { body: `${HEAD}type: 1`, headers: { 'content-type': 'text/yaml' } } })
    expect((await cli(['check', server.url('/s')])).stdout).toContain('/s:2:1')
  })

  it.each([
    ['{\n  // a note\n}', /line 2, column 3.*no comments/s],
    ['{"type": "string",\n}', /line 2, column 1.*no trailing commas/s],
  ])('says why %j is not JSON', async (text, message) => {
    expect((await check({ 's.json': text })).stderr).toMatch(message)
  })
})

it('names generated types without the extension of a YAML file', async () => {
  const cwd = folderWith({ 'book.yaml': `${HEAD}properties: {title: {type: string}}` })
  expect((await cli(['types', 'book.yaml'], { cwd })).stdout).toMatch(/(?:interface|type) Book\b/)
})
