import type { Command } from 'commander'
import { collect } from '../flag-parsers.js'
import { addClientFlags, type ClientFlags } from './client-flags.js'

/** The parsed options of a command that follows rels. */
export interface WalkFlags extends ClientFlags {
  readonly input?: readonly string[]
}

export function addWalkArguments(command: Command): Command {
  command
    .argument('<url>', 'where to start')
    .argument('[rel...]', 'the links to follow, by rel or title; a JSON Pointer goes to a part')
    .option('-i, --input <name=value>', 'input for the first link that lacks it; repeatable', collect)
  return addClientFlags(command, 'throw')
}
