import { invalidOption } from '../../errors.js'
import { type CommandDefinition, examples } from '../command.js'
import { wholeNumber } from '../flag-parsers.js'
import { graphAsTree } from '../navigation/graph-as-tree.js'
import { addWalkArguments, type WalkFlags } from '../navigation/walk-flags.js'

interface GetFlags extends WalkFlags {
  readonly graph?: boolean
  readonly depth?: number
}

const EXAMPLES = examples(
  'hypernav get https://shop.example/ books next',
  'hypernav get https://shop.example/ book author --input id=7',
  'hypernav get https://shop.example/books/7 --graph --depth 1',
)

export const getCommand: CommandDefinition = (program, context) => {
  addWalkArguments(program.command('get'))
    .description('follow links, and print the resource that they lead to as JSON')
    .option('--graph', 'replace references by their targets')
    .option('--depth <n>', 'with --graph: how many documents away a reference may lead', wholeNumber(0))
    .addHelpText('after', EXAMPLES)
    .action(async (url: string, rels: string[], flags: GetFlags) => {
      const { graph, depth } = flags
      if (depth !== undefined && !graph) throw invalidOption('--depth needs --graph')
      const { walk, printWarnings } = await import('../navigation/walk.js')
      const { LazyRef } = await import('../../client/lazy-ref.js')
      await walk(url, rels, flags, context, async (client, address, credentials) => {
        const ref = new LazyRef(client, address)
        const resource = await (graph ? ref.graph({ depth }) : ref.get())
        if (resource.data !== undefined)
          context.stdout.json(graph ? graphAsTree(resource.data) : resource.data)
        printWarnings(resource, credentials, context)
      })
    })
}
