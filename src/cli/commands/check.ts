import type { DialectName } from '../../validator/options.js'
import { printReport } from '../check-report.js'
import { type CommandDefinition, EXIT, examples } from '../command.js'
import { addHttpFlags, type HttpFlags, toHttpOptions } from '../http-flags.js'

interface CheckFlags extends HttpFlags {
  readonly strict?: boolean
  readonly formats?: boolean
  readonly dialect?: DialectName
  readonly offline?: boolean
  readonly all?: boolean
  readonly json?: boolean
}

const EXAMPLES = examples(
  'hypernav check schemas/book.json',
  'hypernav check "api.json#/definitions/book" books/*.json --strict',
  'hypernav check "openapi.yaml#/components/schemas/Pet" pet.json',
  'hypernav check https://shop.example/schema -H "Authorization: Bearer $TOKEN" --json',
)

export const checkCommand: CommandDefinition = (program, context) => {
  const command = program
    .command('check')
    .description('find the faults in a schema or an OpenAPI document, and validate data against it')
    .argument('<schema>', 'a file or URL; a #fragment picks the schema for the data')
    .argument('[data...]', 'JSON or YAML files to validate; - is standard input')
    .option('--strict', 'warn of properties in the data that no schema declares')
    .option('--formats', 'assert "format" in the data')
    .option('--dialect <name>', 'for documents without $schema, such as draft-04 or 2020-12')
    .option('--offline', 'make no request; references must lead to files')
    .option('--all', 'list every warning, not the first few of each kind')
    .option('--json', 'print the report as JSON')
    .addHelpText('after', EXAMPLES)

  addHttpFlags(command).action(async (schema: string, data: string[], flags: CheckFlags) => {
    const { check } = await import('../../check/index.js')
    const { strict, formats, dialect, offline, all = false, json } = flags
    const { cwd, stdin, stdout } = context
    const http = toHttpOptions(flags, context.env, schema)
    const report = await check(schema, data, { ...http, strict, formats, dialect, offline, cwd, stdin })
    if (report.errors > 0) context.exitCode = EXIT.findings
    if (json) stdout.json(report)
    else printReport(report, stdout, all)
  })
}
