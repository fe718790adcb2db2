import { SchemaRegistry } from 'hypernav/validator'
import { describe, expect, it } from 'vitest'
import { describeWithData, listData, readData } from '../support/outside-data.js'

const SUITE = 'suites/json-schema'
const DRAFTS = [
  { folder: 'draft3', dialect: 'draft-03', release: 3, required: 435 },
  { folder: 'draft4', dialect: 'draft-04', release: 4, required: 618 },
  { folder: 'draft6', dialect: 'draft-06', release: 6, required: 839 },
  { folder: 'draft7', dialect: 'draft-07', release: 7, required: 927 },
  { folder: 'draft2019-09', dialect: '2019-09', release: 2019, required: 1259 },
  { folder: 'draft2020-12', dialect: '2020-12', release: 2020, required: 1299 },
]

// typebox/format has no "color", applies IDNA's hyphen rule to plain host names, and lacks IPvFuture.
const BEYOND_TYPEBOX = /^color\.json|consecutive hyphens \(RFC1123\)$|IPvFuture host with an uppercase/

const load = (uri) => readData(SUITE, 'remotes', uri.replace('http://localhost:1234/', ''))

/** Runs test files through `test` and `validate`; gives the number of cases and the names of the failed. */
async function run(files, options) {
  const failed = []
  let count = 0
  for (const file of files) {
    for (const group of readData(file)) {
      const schema = await new SchemaRegistry({ load, ...options })
        .compile(group.schema)
        .catch((error) => error)
      for (const { description, data, valid } of group.tests) {
        count++
        const name = `${file.split('/').at(-1)}: ${group.description}: ${description}`
        if (schema instanceof Error) failed.push(`${name}: ${schema.message}`)
        else if (!agrees(schema, data, valid)) failed.push(name)
      }
    }
  }
  return { count, failed }
}

function agrees(schema, data, valid) {
  const { errors, ...result } = schema.validate(data)
  const explained = errors.length > 0 && errors.every(({ keyword }) => keyword !== 'schema')
  return schema.test(data) === valid && result.valid === valid && explained === !valid
}

function isCompatible(compatibility = '0', release) {
  return compatibility.split(',').every((term) => {
    const number = Number(term.replace(/\D/g, ''))
    if (term.startsWith('<=')) return release <= number
    return term.startsWith('=') ? release === number : release >= number
  })
}

describeWithData('the official JSON Schema test suite', () => {
  describe.each(DRAFTS)('$dialect', ({ folder, dialect, release, required }) => {
    it(`passes all ${required} required tests`, async () => {
      expect(await run(listData(`${SUITE}/tests/${folder}`), { dialect })).toEqual({
        count: required,
        failed: [],
      })
    })

    it('passes the optional tests', async () => {
      // JSON.parse cannot tell 1.0 from 1, and content keywords are annotations here.
      const files = listData(`${SUITE}/tests/${folder}/optional`).filter(
        (file) => !/zeroTerminatedFloats|content/.test(file),
      )
      expect((await run(files, { dialect, formats: true })).failed).toEqual([])
    })

    it('passes the format tests as far as typebox/format does', async () => {
      const { failed } = await run(listData(`${SUITE}/tests/${folder}/optional/format`), {
        dialect,
        formats: true,
      })
      expect(failed.filter((name) => !BEYOND_TYPEBOX.test(name))).toEqual([])
    })

    it('gives the annotations that the suite expects', async () => {
      const groups = listData(`${SUITE}/annotations/tests`).flatMap((file) => readData(file).suite)
      for (const group of groups.filter(({ compatibility }) => isCompatible(compatibility, release))) {
        const schema = await new SchemaRegistry({ dialect }).compile(group.schema)
        for (const { instance, assertions } of group.tests) {
          for (const { location, keyword, expected } of assertions) {
            const found = schema
              .annotations(instance, keyword)
              .filter(({ instanceLocation }) => instanceLocation === location)
              .map(({ schemaLocation, value }) => [schemaLocation.replace(/^[^#]*/, ''), value])
            expect(Object.fromEntries(found), group.description).toEqual(expected)
          }
        }
      }
    })
  })
})
