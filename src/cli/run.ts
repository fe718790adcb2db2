import { createRequire } from 'node:module'
import { Command, CommanderError } from 'commander'
import { HypernavError, messageOf } from '../errors.js'
import { member } from '../json/value.js'
import { printable } from '../printable.js'
import { type Context, EXIT, type ExitCode, examples, type Host } from './command.js'
import { COMMANDS } from './commands/index.js'
import { Output } from './output.js'
import { printError } from './print-error.js'

const EXIT_CODES = `
Exit codes:
  0    all is well, or there are only warnings
  1    something was found to be broken or invalid
  2    the command could not run
  130  a crawl was interrupted`

/** Runs the command line with these arguments, and resolves with its exit code. It never rejects. */
export async function run(args: readonly string[], host: Host): Promise<ExitCode> {
  const stdout = new Output(host.stdout, host.env)
  const stderr = new Output(host.stderr, host.env)
  const context: Context = { ...host, stdout, stderr, exitCode: EXIT.clean }
  try {
    await createProgram(context).parseAsync(args, { from: 'user' })
    await stdout.flushed()
    stdout.closed.throwIfAborted()
  } catch (error) {
    const readerLeft = stdout.closed.aborted && stdout.failure === undefined && error === stdout.closed.reason
    if (!readerLeft) context.exitCode = reportFailure(error, stderr)
  }
  await Promise.all([stdout.flushed(), stderr.flushed()])
  return context.exitCode
}

function createProgram(context: Context): Command {
  const { stdout, stderr } = context
  const manifest: unknown = createRequire(import.meta.url)('../../package.json')
  const program = new Command('hypernav')
    .description('Work with APIs that are described by JSON Hyper-Schema.')
    .version(String(member(manifest, 'version')))
    .exitOverride()
    .showHelpAfterError('Add --help to see the usage.')
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(text.split('\n').map(printable).join('\n')),
      getOutHasColors: () => stdout.hasColours,
      getErrHasColors: () => stderr.hasColours,
    })
    .addHelpText(
      'after',
      examples(
        'hypernav links https://shop.example/',
        'hypernav check schemas/book.json',
        'hypernav help crawl',
      ),
    )
    .addHelpText('afterAll', EXIT_CODES)
  for (const define of COMMANDS) define(program, context)
  return program
}

function reportFailure(error: unknown, stderr: Output): ExitCode {
  // Commander has had its say by now, and throws after --help and --version too.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.clean : EXIT.couldNotRun
  const isSystemError = member(error, 'syscall') !== undefined
  const isDefect = error instanceof Error && !(error instanceof HypernavError) && !isSystemError
  const text = isDefect ? `hypernav has a defect; please report it.\n${error.stack}` : messageOf(error)
  printError(text, stderr)
  return EXIT.couldNotRun
}
