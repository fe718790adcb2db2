import type { Readable, Writable } from 'node:stream'
import type { Command } from 'commander'
import type { Output } from './output.js'

/** What the exit code of every command means. */
export const EXIT = { clean: 0, findings: 1, couldNotRun: 2, interrupted: 130 } as const
export type ExitCode = (typeof EXIT)[keyof typeof EXIT]

/** All that the program takes from the process, so that it can run inside another. */
export interface Host {
  readonly stdin: Readable
  readonly stdout: Writable
  readonly stderr: Writable
  readonly env: Readonly<Record<string, string | undefined>>
  readonly cwd: string
  /** Has the listener called in place of the first Ctrl-C or request to terminate. */
  onInterrupt(listener: () => void): void
}

/** What a command works with. Paths in arguments are relative to `cwd`. */
export interface Context extends Omit<Host, 'stdout' | 'stderr'> {
  /** For results. */
  readonly stdout: Output
  /** For progress, notices and errors. */
  readonly stderr: Output
  /** 0 unless the command sets it. A command that cannot run throws instead. */
  exitCode: ExitCode
}

/** Adds one command to the program. Its action imports what is heavy, so that `--help` stays quick. */
export type CommandDefinition = (program: Command, context: Context) => void

/** The closing section of a command's help. */
export function examples(...commands: readonly string[]): string {
  return ['', 'Examples:', ...commands.map((command) => `  $ ${command}`)].join('\n')
}
