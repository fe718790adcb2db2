import { Option } from 'commander'
import { type CommandDefinition, examples } from '../command.js'
import type { CrawlFlags } from '../crawl/crawl-flags.js'
import { collect, positiveNumber } from '../http-flags.js'
import { addClientFlags, wholeNumber } from '../navigation/client-flags.js'

const EXAMPLES = examples(
  'hypernav crawl https://shop.example/ --out shop.jsonl --report shop.html',
  'hypernav crawl https://shop.example/ --out shop.jsonl --resume',
  'hypernav crawl https://shop.example/ --rate 10 -H "Authorization: Bearer $TOKEN" | jq .url',
  'hypernav crawl https://shop.example/ --schema api.json --from-schema',
  'hypernav crawl https://shop.example/ --redis redis://localhost:6379 --name nightly',
)

export const crawlCommand: CommandDefinition = (program, context) => {
  const command = program
    .command('crawl')
    .description('visit and validate every resource of an API, and write a JSON line for each')
    .argument('<url>', 'where to start')
    .option('-o, --out <file>', 'write the lines here, and not to standard output')
    .option('--resume', 'go on with the crawl that is in the --out file')
    .addOption(new Option('--overwrite', 'replace files that exist').conflicts('resume'))
    .option('--report <file>', 'write an HTML page with a map of the API and its faults')
    .option('--data', 'put the body in each line')
    .option('--concurrency <n>', 'requests at once (default: 8)', wholeNumber(1))
    .option('--rate <n>', 'requests a second to each origin', positiveNumber)
    .option('--max-depth <n>', 'how many links away from the start to go', wholeNumber(0))
    .option('--max-resources <n>', 'stop when there are this many lines', wholeNumber(0))
    .option('--rel <rel>', 'follow only links with this rel; repeatable', collect)
    .option('--origin <origin>', 'a further origin to visit, without the headers; repeatable', collect)
    .option('--redis <url>', 'share the crawl with other processes through this Redis')
    .option('--name <name>', 'the name of the shared crawl')
    .option(
      '--lease <seconds>',
      "how many seconds a dead worker's resources wait (default: 10)",
      positiveNumber,
    )
    .addHelpText('after', EXAMPLES)

  addClientFlags(command, 'report').action(async (url: string, flags: CrawlFlags) => {
    const { runCrawl } = await import('../crawl/run-crawl.js')
    await runCrawl(url, flags, context)
  })
}
