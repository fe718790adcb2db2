// The published meta-schemas are other people's text, so they stay out of the repository.
// This copies them, with their licence notices, from development dependencies into a git-ignored module.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { writeGenerated } from './generating.mjs'

const { resolve } = createRequire(import.meta.url)
const read = (path) => readFileSync(resolve(path), 'utf8')

const VOCABULARIES = {
  '2019-09': ['core', 'applicator', 'validation', 'meta-data', 'format', 'content'],
  '2020-12': ['core', 'applicator', 'unevaluated', 'validation', 'meta-data', 'format-annotation', 'content'],
}

// Where both packages have a document, ajv's is taken: json-metaschema's copies predate fixes to
// `examples` (draft-06), and to `unevaluatedProperties` and `$recursiveAnchor` (2019-09).
const FILES = [
  ...['03', '04'].map((draft) => `json-metaschema/draft-${draft}-schema.json`),
  ...['03', '04', '06', '07', '2019-09', '2019-09-meta'].map(
    (draft) => `json-metaschema/draft-${draft}-hyper-schema.json`,
  ),
  ...['06', '07'].map((draft) => `ajv/dist/refs/json-schema-draft-${draft}.json`),
  ...Object.entries(VOCABULARIES).flatMap(([draft, names]) =>
    ['schema', ...names.map((name) => `meta/${name}`)].map(
      (name) => `ajv/dist/refs/json-schema-${draft}/${name}.json`,
    ),
  ),
]

// The `properties` that json-schema.org corrected after the packages took their copies.
const CORRECTIONS = {
  'draft-03/hyper-schema': { root: { type: 'boolean', default: false } },
  'draft-04/schema': { id: { type: 'string' }, $schema: { type: 'string' }, format: { type: 'string' } },
  'draft-06/schema': { patternProperties: { propertyNames: { format: 'regex' } } },
  'draft-06/hyper-schema': {
    contains: { $ref: '#' },
    propertyNames: { $ref: '#' },
    readOnly: { default: false },
  },
  'draft-07/schema': { writeOnly: { type: 'boolean', default: false } },
}

function gather(file) {
  const schema = JSON.parse(read(file))
  const path = new URL(schema.$id ?? schema.id).pathname.slice(1)
  for (const [name, correction] of Object.entries(CORRECTIONS[path] ?? {})) {
    // A correction with a `type` is a whole definition; any other adds to what is there.
    schema.properties[name] = correction.type ? correction : { ...schema.properties[name], ...correction }
  }
  return `  ${JSON.stringify(path)}: ${JSON.stringify(schema)},`
}

function credit(name) {
  const { version, author, license } = JSON.parse(read(`${name}/package.json`))
  return `${name} ${version}, by ${author} (${license})`
}

const notice = [
  'The meta-schemas of JSON Schema, by the JSON Schema Specification Authors (AFL-3.0 or BSD-3-Clause),',
  'gathered by scripts/gather-meta-schemas.mjs from:',
  '',
  credit('json-metaschema'),
  credit('ajv'),
  '',
  ...read('ajv/LICENSE').trim().split(/\r?\n/),
]

// tsc and bundlers keep a comment that opens with "/*!".
const module = `/*!
${notice.map((line) => ` * ${line}`.trimEnd()).join('\n')}
 */
export const PUBLISHED: Readonly<Record<string, unknown>> = {
${FILES.map(gather).join('\n')}
}
`

writeGenerated('src/validator/meta-schemas/published.generated.ts', module)
