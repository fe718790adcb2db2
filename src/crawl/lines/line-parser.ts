import { HypernavError } from '../../errors.js'
import { describeIssue } from '../../issue.js'
import { preview } from '../../json/preview.js'
import { member } from '../../json/value.js'
import { SchemaRegistry } from '../../validator/schema-registry.js'
import { LINE_VERSION, type Line, VERDICTS } from './line.js'

const text = { type: 'string' }
const listOf = (items: object): object => ({ type: 'array', items })
const record = (required: Record<string, object>, optional: Record<string, object> = {}): object => ({
  type: 'object',
  required: Object.keys(required),
  properties: { ...required, ...optional },
})

const LINE_SCHEMA = record(
  {
    url: text,
    status: { type: ['integer', 'null'] },
    depth: { type: 'integer', minimum: 0 },
    via: { ...record({ url: text, rel: text }), type: ['object', 'null'] },
    verdict: { enum: VERDICTS },
    errors: listOf(
      record({ code: text, message: text }, { instanceLocation: text, schemaLocation: text, keyword: text }),
    ),
    links: listOf(
      record({ rel: text, href: text }, { type: text, schema: text, range: text, format: text, group: text }),
    ),
  },
  {
    range: text,
    redirects: listOf(text),
    kind: text,
    group: text,
    operation: text,
    schemas: listOf(text),
    private: { type: 'boolean' },
  },
)

/** Reads one line. `place` names it in the error for anything else. */
type LineParser = (text: string, place: string) => Line

export async function createLineParser(): Promise<LineParser> {
  const schema = await new SchemaRegistry({ dialect: '2020-12' }).compile(LINE_SCHEMA)
  const isLine = (value: unknown): value is Line => schema.test(value)
  return (line, place) => {
    const value = parseOrUndefined(line)
    const version = member(value, 'version')
    if (version === LINE_VERSION && isLine(value)) return value
    if (typeof version === 'number' && version !== LINE_VERSION) {
      const summary = `${place} is in format ${version}, and this hypernav knows only ${LINE_VERSION}`
      throw new HypernavError('file', summary, { advice: 'Resume with the hypernav that wrote it.' })
    }
    const [issue] = version === LINE_VERSION ? schema.validate(value).errors : []
    const reason = issue ? describeIssue(issue) : preview(line)
    throw new HypernavError('file', `${place} is not a line of a crawl: ${reason}`, {
      advice:
        'The file is unchanged. If it is the right one, delete that line, and its resource is visited again.',
    })
  }
}

export function parseOrUndefined(line: string): unknown {
  try {
    return JSON.parse(line)
  } catch {
    return undefined
  }
}
