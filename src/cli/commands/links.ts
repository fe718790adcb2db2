import { type CommandDefinition, examples } from '../command.js'
import { addWalkArguments, type WalkFlags } from '../navigation/walk-flags.js'

interface LinksFlags extends WalkFlags {
  readonly deep?: boolean
  readonly inferred?: boolean
  readonly json?: boolean
}

const EXAMPLES = examples(
  'hypernav links https://shop.example/',
  'hypernav links https://shop.example/ book --input id=7 --deep',
  'hypernav links https://shop.example/books --json',
)

export const linksCommand: CommandDefinition = (program, context) => {
  addWalkArguments(program.command('links'))
    .description('follow links, and list those of the resource that they lead to')
    .option('--deep', 'list the links of its parts too')
    .option('--inferred', "list those that are inferred from the API's paths too")
    .option('--json', 'print the output format of Hyper-Schema 2019-09')
    .addHelpText('after', EXAMPLES)
    .action(async (url: string, rels: string[], flags: LinksFlags) => {
      const { walk, printWarnings } = await import('../navigation/walk.js')
      const { concealedOutput, printLinkTable } = await import('../navigation/link-table.js')
      const { matchingLinks } = await import('../../client/navigation/select-link.js')
      const { loadInputSchemas } = await import('../../crawl/crawl-links.js')
      await walk(url, rels, flags, context, async ({ navigator }, address, credentials) => {
        const owner = await navigator.reach(address, {})
        const links = matchingLinks(owner, { deep: flags.deep, inferred: flags.inferred })
        await loadInputSchemas(links)
        if (flags.json) context.stdout.json(links.map((link) => concealedOutput(link, credentials)))
        else if (links.length > 0) printLinkTable(links, credentials, context.stdout)
        else if (owner.findLinks(undefined, true).length > 0)
          context.stderr.line('Only its parts have links. Add --deep.')
        else if (matchingLinks(owner, { deep: true, inferred: true }).length > 0)
          context.stderr.line('It has only inferred links. Add --inferred, and for its parts --deep.')
        else context.stderr.line('It has no links. If the server names no schema, give one with --schema.')
        if ('errors' in owner) printWarnings(owner, credentials, context)
      })
    })
}
