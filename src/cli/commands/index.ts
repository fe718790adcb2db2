import type { CommandDefinition } from '../command.js'
import { checkCommand } from './check.js'
import { crawlCommand } from './crawl.js'
import { getCommand } from './get.js'
import { linksCommand } from './links.js'
import { mockCommand } from './mock.js'
import { typesCommand } from './types.js'

/** In the order that `--help` lists them. */
export const COMMANDS: readonly CommandDefinition[] = [
  getCommand,
  linksCommand,
  crawlCommand,
  checkCommand,
  typesCommand,
  mockCommand,
]
