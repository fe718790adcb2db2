import { invalidOption } from '../../errors.js'
import type { DialectName } from '../../validator/options.js'
import { type CommandDefinition, EXIT, examples } from '../command.js'
import { addHttpFlags, type HttpFlags, toHttpOptions } from '../http-flags.js'

interface TypesFlags extends HttpFlags {
  readonly out?: string
  readonly check?: boolean
  readonly exact?: boolean
  readonly dialect?: DialectName
  readonly offline?: boolean
}

const EXAMPLES = examples(
  'hypernav types schemas/shop.json --exact -o shop.d.ts',
  'hypernav types https://shop.example/schemas/shop.json --exact -o shop.d.ts --check',
)

export const typesCommand: CommandDefinition = (program, context) => {
  const command = program
    .command('types')
    .description('write TypeScript types for a schema and all that it leads to')
    .argument('<schema>', 'a file or URL; a #fragment picks the schema to start at')
    .option('-o, --out <file>', 'the declaration file to write (default: standard output)')
    .option('--exact', 'also refuse misspelt properties, wrong patches and methods that are not allowed')
    .option('--check', 'write nothing, and fail if the file is stale')
    .option('--dialect <name>', 'for documents without $schema, such as draft-04 or 2020-12')
    .option('--offline', 'make no request; references must lead to files')
    .addHelpText('after', EXAMPLES)

  addHttpFlags(command).action(async (schema: string, flags: TypesFlags) => {
    const { out, check, exact = false, dialect, offline } = flags
    const { cwd, stdout, stderr } = context
    if (check && out === undefined) throw invalidOption('--check needs a file', 'Name it with -o.')
    const { DeclarationFile, typesFor } = await import('../../typegen/index.js')
    const options = { ...toHttpOptions(flags, context.env, schema), dialect, offline, cwd }
    const types = await typesFor(schema, options, exact)
    const text = types.text + types.aliases
    for (const warning of types.warnings) stderr.line(['yellow', 'warning:'], ` left untyped: ${warning}`)
    if (out === undefined) return stdout.write(text)
    const file = new DeclarationFile(out, cwd)
    if (!check) return file.write(text)
    const state = await file.compare(text)
    if (state === 'current') return
    stderr.line(`${out} is ${state}. Run this command without --check to write it.`)
    context.exitCode = EXIT.findings
  })
}
