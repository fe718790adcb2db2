import { resolve } from 'node:path'
import { invalidOption } from '../../errors.js'
import { isObject, type JsonObject } from '../../json/value.js'
import type { DialectName } from '../../validator/options.js'
import { type CommandDefinition, examples } from '../command.js'
import { wholeNumber } from '../flag-parsers.js'
import { addHttpFlags, type HttpFlags, toHttpOptions } from '../http-flags.js'

interface MockFlags extends HttpFlags {
  readonly port: number
  readonly seed?: number
  readonly fixtures?: string
  readonly dialect?: DialectName
  readonly offline?: boolean
  readonly routes?: boolean
}

const EXAMPLES = examples(
  'hypernav mock schemas/shop.json',
  'hypernav mock openapi.yaml',
  'hypernav mock api.json --port 8080 --fixtures fixtures.json --routes',
)

export const mockCommand: CommandDefinition = (program, context) => {
  const command = program
    .command('mock')
    .description('serve a mock of the API that a schema describes, on this machine')
    .argument('<schema>', 'a file or URL: the schema of the entry point, or an OpenAPI document')
    .option('-p, --port <n>', 'the port; 0 takes a free one', wholeNumber(0, 65_535), 4010)
    .option('--seed <n>', 'another seed gives other data (default: 1)', wholeNumber(0, 2 ** 32))
    .option('--fixtures <file>', 'a JSON or YAML object of bodies by path, which replace generated data')
    .option('--routes', 'list the routes at the start')
    .option('--dialect <name>', 'for documents without $schema, such as draft-04 or 2020-12')
    .option('--offline', 'make no request; references must lead to files')
    .addHelpText('after', EXAMPLES)

  addHttpFlags(command).action(async (schema: string, flags: MockFlags) => {
    const { openSchema } = await import('../../files/open-schema.js')
    const { serveMock } = await import('../../mock/serve.js')
    const { port, seed, dialect, offline } = flags
    const { cwd, stdout, stderr } = context
    const http = toHttpOptions(flags, context.env, schema)
    const opened = await openSchema(schema, { ...http, dialect, offline, cwd })
    const { service, close } = await serveMock(opened.uri, {
      schemas: opened.documents,
      fixtures: flags.fixtures === undefined ? undefined : await readFixtures(flags.fixtures, cwd),
      port,
      seed,
      dialect,
      onAnswer: (method, path, status) =>
        stderr.line(`${method} ${path} `, [status < 400 ? 'green' : 'red', `${status}`]),
    })
    const interrupted = new Promise<void>((stop) => context.onInterrupt(stop))
    stdout.line('Serving the mock at ', ['cyan', `${service.baseUrl}/`])
    if (flags.routes) for (const line of service.router.describe()) stdout.line(`  ${line}`)
    await interrupted
    await close()
  })
}

async function readFixtures(path: string, cwd: string): Promise<JsonObject> {
  const { readJsonFile } = await import('../../files/json-file.js')
  const { name, value } = await readJsonFile(resolve(cwd, path), cwd)
  if (isObject(value)) return value
  throw invalidOption(
    `${name} does not hold fixtures`,
    'Write an object such as { "/books/1": { "id": 1 } }.',
  )
}
