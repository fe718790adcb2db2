import { readFileSync } from 'node:fs'
import { SchemaRegistry } from 'hypernav/validator'
import { expect, it } from 'vitest'
import { linksOf } from '../../src/links/read-links.js'
import { readsStringAsSchema } from '../../src/validator/dialects/dialect.js'
import { dataPath, describeWithData, listData, readData } from '../support/outside-data.js'

const ORIGIN = 'https://published.test'

/** Serves the files as their own servers did. */
function load(uri) {
  const path = new URL(uri).pathname
    .replace(/^\/johnbillion\/wp-json-schemas\/trunk/, '/schemas/wordpress')
    .replace(/^\/schema\/([\w-]+)$/, '/schemas/todo-api/schema/$1.json')
    .replace(/^\/schemas\/([\w-]+-v1)$/, '/schemas/totem/$1.json')
  return JSON.parse(readFileSync(dataPath(path.slice(1)), 'utf8').replaceAll(/\$\{base_url\}/g, ORIGIN))
}

const schemasIn = (location) => [
  ...(location.role === 'schema' && (typeof location.value === 'object' || isReference(location))
    ? [location]
    : []),
  ...location.members.filter(({ role }) => role !== 'data').flatMap(schemasIn),
]

const isReference = ({ dialect, parent, key }) =>
  readsStringAsSchema(dialect, Array.isArray(parent.value) ? parent.key : key)

/** What stops any schema in a file, its definitions and its links from being used. */
async function problemsOf(file) {
  const problems = new Set()
  const note = (error) => void problems.add(`${error.name}: ${error.message.split('\n')[0]}`)
  const root = await new SchemaRegistry({ load }).compile(`${ORIGIN}/${file}`).catch(note)
  if (root === undefined) return [...problems]
  const { compiler, location } = root.node
  for (const each of schemasIn(location)) {
    const schema = await compiler.compileAt(each).catch(note)
    for (const { message } of schema ? linksOf(schema.node).problems : []) problems.add(message)
  }
  return [...problems]
}

const FACEBOOK = `${ORIGIN}/schemas/jsonary/demos/hints/facebook`
const nowhere = (reference, place) =>
  `SchemaError: The reference "${reference}" at ${FACEBOOK}/${place}/$ref leads nowhere.`
const NOT_JSON = nowhere('../actions/upload-photo.json', 'objects/album.json#/extends/3')
const DOT_FOR_SLASH = (file) => nowhere('links.photo.json', `objects/${file}.json#/properties/cover_photo`)

const DEFECTS = {
  'interagent/prmd/user.json': [
    expect.stringMatching(/^SchemaError: .*user\/properties\/email: must be a schema, not "string"/),
  ],
  'totem/health-v1.json': [
    expect.stringMatching(
      /^SchemaError: .*elasticsearch\/type: must be .* not "#\/definitions\/service-health"/,
    ),
  ],
  ...Object.fromEntries(
    Object.entries({
      'actions/upload-photo': [
        `SchemaError: The schema ${FACEBOOK}/actions/upload-photo.json is not to be had.`,
      ],
      'arrays/albums': [NOT_JSON],
      'arrays/comments': [DOT_FOR_SLASH('comment')],
      'arrays/photos': [DOT_FOR_SLASH('photo')],
      me: [nowhere('../actions/upload-photo.json', 'me.json#/extends/2')],
      'objects/album': [NOT_JSON],
      'objects/comment': [DOT_FOR_SLASH('comment')],
      'objects/links/photo': [DOT_FOR_SLASH('photo')],
      'objects/photo': [DOT_FOR_SLASH('photo')],
      'objects/post': [DOT_FOR_SLASH('comment')],
      'objects/user': [NOT_JSON, DOT_FOR_SLASH('photo')],
    }).map(([name, problems]) => [`jsonary/demos/hints/facebook/${name}.json`, problems]),
  ),
}

describeWithData('published schemas', () => {
  const files = listData('schemas', { recursive: true }).filter(
    (file) => !/\/(recorded|questions)\//.test(file),
  )

  it.each([...new Set(files.map((file) => file.split('/')[1]))])(
    'of %s compile, with their definitions and links, but for the known defects',
    async (publisher) => {
      for (const file of files.filter((each) => each.startsWith(`schemas/${publisher}/`))) {
        expect.soft(await problemsOf(file), file).toEqual(DEFECTS[file.replace('schemas/', '')] ?? [])
      }
    },
  )

  it.each(['00', '01', '02', '03'])(
    'the meta-schemas of draft-%s are valid against themselves, but for one slip',
    async (number) => {
      const registry = new SchemaRegistry()
      const documents = listData(`schemas/kriszyp/draft-${number}`).map((file) => readData(file))
      for (const document of documents) registry.add(document)
      for (const name of ['schema', 'hyper-schema']) {
        const meta = await registry.compile(`http://json-schema.org/draft-${number}/${name}#`)
        for (const document of documents) {
          // The published draft-02 forgot to mark targetSchema as optional, and its own links have none.
          const lacking = number === '02' && name === 'hyper-schema' ? (document.links ?? []) : []
          const messages = meta.validate(document).errors.map(({ message }) => message)
          expect(messages, document.id).toEqual(lacking.map(() => 'must have the property "targetSchema"'))
        }
        expect(meta.test({ properties: { a: { maxLength: 'long' } } })).toBe(false)
      }
    },
  )
})
