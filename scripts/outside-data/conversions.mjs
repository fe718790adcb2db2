// A conversion takes a part's files, as a Map from name to path, and gives [name, content] for each file to write.
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { gunzipSync } from 'node:zlib'

const readText = (path) => readFileSync(path, 'utf8')
const readJson = (path) => JSON.parse(readText(path))
const toJson = (value) => `${JSON.stringify(value, null, 2)}\n`
const eachFile = (convert) => (files, part) => [...files].map(([name, path]) => [name, convert(path, part)])

/** The schema whole, and the first of its instances. */
function benchmarkSet(path, { first }) {
  if (!path.endsWith('.jsonl')) return readFileSync(path)
  const lines = readText(path).trim().split('\n')
  return `${lines.slice(0, first).join('\n')}\n`
}

function firstItems(path, { first }) {
  const value = readJson(path)
  return toJson(Array.isArray(value) ? value.slice(0, first) : value)
}

/** DatoCMS's cassettes are nock's: each body is a list of gzipped chunks in hexadecimal. */
const bodyOf = ({ response }) => gunzipSync(Buffer.from(response.join(''), 'hex'))
const siteApiCalls = (path) => readJson(path).filter(({ scope }) => scope.startsWith('https://site-api.'))
const isForSchema = ({ path }) => path.startsWith('/docs/')

/** Without the headers and the requests for signed uploads, which hold credentials. */
function datocmsExchanges(cassette, { first }) {
  const calls = siteApiCalls(cassette).filter(
    (call) => !isForSchema(call) && call.path !== '/upload-requests',
  )
  return toJson(
    calls.slice(0, first).map((call) => ({
      request: { method: call.method, url: new URL(call.path, call.scope), body: call.body || null },
      response: { status: call.status, body: JSON.parse(bodyOf(call)) },
    })),
  )
}

/** The mockup's resources by path, and an archive of the schemas that those reach: a sixth of the 220 MB. */
function redfish(files) {
  const mockup = {}
  for (const [name, path] of files) {
    const [, place] = /^mockups\/[^/]+(.*)\/index\.json$/.exec(name) ?? []
    if (place !== undefined) mockup[`/redfish/v1${place || '/'}`] = readJson(path)
  }
  const types = Object.values(mockup).flatMap((body) => body['@odata.type'] ?? [])
  const reached = new Set(types.map((type) => type.replace(/^#(.*)\.\w+$/, '$1.json')))
  const pathOf = (name) => files.get(`json-schema/${name}`)
  for (const name of reached) {
    if (pathOf(name) === undefined) continue
    const references = readText(pathOf(name)).matchAll(/"\$(?:ref|schema)": *"[^"#]*\/schemas\/v1\/([^"#]+)/g)
    for (const [, target] of references) reached.add(target)
  }
  const names = [...reached].filter(pathOf).sort()
  const options = { cwd: dirname(pathOf(names[0])), input: names.join('\n'), maxBuffer: Infinity }
  return [
    ['mockup.json', toJson(mockup)],
    ['schemas.tar.gz', execFileSync('tar', ['-czf', '-', '-T', '-'], options)],
  ]
}

export const CONVERSIONS = {
  copy: eachFile((path) => readFileSync(path)),
  addJsonExtension: (files) => [...files].map(([name, path]) => [`${name}.json`, readFileSync(path)]),
  benchmarkSet: eachFile(benchmarkSet),
  firstItems: eachFile(firstItems),
  datocmsSchema: eachFile((cassette) => bodyOf(siteApiCalls(cassette).find(isForSchema))),
  datocmsExchanges: eachFile(datocmsExchanges),
  redfish,
}
