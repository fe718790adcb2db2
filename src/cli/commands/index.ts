import type { CommandDefinition } from '../command.js'
import { checkCommand } from './check.js'
import { typesCommand } from './types.js'

/** In the order that `--help` lists them. */
export const COMMANDS: readonly CommandDefinition[] = [checkCommand, typesCommand]
