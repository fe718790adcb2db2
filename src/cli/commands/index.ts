import type { CommandDefinition } from '../command.js'
import { checkCommand } from './check.js'

/** In the order that `--help` lists them. */
export const COMMANDS: readonly CommandDefinition[] = [checkCommand]
