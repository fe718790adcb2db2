import { Option } from 'commander'
import { type CommandDefinition, examples } from '../command.js'
import type { CrawlFlags } from '../crawl/crawl-flags.js'
import { collect, percent, positiveNumber, wholeNumber } from '../flag-parsers.js'
import { addClientFlags } from '../navigation/client-flags.js'

const EXAMPLES = examples(
  'hypernav crawl https://shop.example/ --out shop.jsonl --report shop.html',
  'hypernav crawl https://shop.example/ --out shop.jsonl --resume',
  'hypernav crawl https://shop.example/ --rate 10 -H "Authorization: Bearer $TOKEN" | jq .url',
  'hypernav crawl https://shop.example/ --schema api.json --from-schema --sample 5 --min-coverage 90',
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
    .option('--junit <file>', 'write the result as JUnit XML, for a CI system')
    .option('--data', 'put the body in each line')
    .option('--concurrency <n>', 'requests at once (default: 8)', wholeNumber(1))
    .option('--rate <n>', 'requests a second to each origin', positiveNumber)
    .option('--max-depth <n>', 'how many links away from the start to go', wholeNumber(0))
    .option('--max-resources <n>', 'stop when there are this many lines', wholeNumber(0))
    .option('--rel <rel>', 'follow only links with this rel; repeatable', collect)
    .option('--no-infer', "do not follow the links that are inferred from the API's paths")
    .option(
      '-i, --input <name=value>',
      'a value for each link that lacks one of that name; repeatable',
      collect,
    )
    .option('--sample <n>', 'visit at most this many resources of each operation or kind', wholeNumber(1))
    .option(
      '--include <pattern>',
      'visit only paths such as /apps/*, and those on the way; repeatable',
      collect,
    )
    .option('--exclude <pattern>', 'visit nothing at or below such paths; repeatable', collect)
    .option('--min-coverage <percent>', "fail if less of the API's GET operations is reached", percent)
    .option('--require-schema', 'fail if no schema describes a resource')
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
