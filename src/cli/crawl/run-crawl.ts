import { abortable } from '../../client/abortable.js'
import { LazyRef } from '../../client/lazy-ref.js'
import type { BullMqFrontier } from '../../crawl/bullmq/index.js'
import { Crawler } from '../../crawl/crawler.js'
import type { CrawlOptions } from '../../crawl/options.js'
import { Recording } from '../../crawl/recording.js'
import { HypernavError, invalidOption } from '../../errors.js'
import { onAbort } from '../../http/cancellation.js'
import { type Context, EXIT } from '../command.js'
import { textsByName } from '../navigation/typed-input.js'
import { withClient } from '../navigation/with-client.js'
import type { CrawlFlags } from './crawl-flags.js'
import { Progress } from './progress.js'
import { sharedFrontier } from './shared-frontier.js'
import { printSummary } from './summary.js'

/** Why a crawl has ended. */
type Ending = 'complete' | 'limit' | 'interrupt' | 'closed-pipe' | HypernavError

export async function runCrawl(url: string, flags: CrawlFlags, context: Context): Promise<void> {
  const { out, report, junit, resume, overwrite, data: withData = false } = flags
  const options = crawlOptionsOf(flags)
  const { cwd, stdout, stderr } = context
  if (resume && out === undefined)
    throw invalidOption('--resume needs --out <file>', 'Name the file of the earlier crawl.')
  const shared = await sharedFrontier(flags)
  await withClient(url, flags, context, async (client, start) => {
    const startedAt = performance.now()
    const stop = new AbortController()
    const crawler = await Crawler.prepare(client, new LazyRef(client, start), {
      ...options,
      signal: stop.signal,
    })
    if (flags.minCoverage !== undefined && crawler.operations === undefined)
      throw invalidOption(
        '--min-coverage needs a document that lists the operations',
        'Add --api, or --schema and --from-schema.',
      )
    const ifPresent = resume ? 'resume' : overwrite ? 'overwrite' : 'refuse'
    const recording = await Recording.open(crawler, { out, report, junit, cwd, ifPresent, withData })
    try {
      const ending = await record(recording, shared, crawler, stop, flags, context)
      const summary = await recording.conclude(reasonOf(ending, flags), flags, shared !== undefined)
      const { tally, failedGates } = summary
      if (tally.hasFaults || failedGates.length > 0) context.exitCode = EXIT.findings
      if (ending === 'interrupt') context.exitCode = EXIT.interrupted
      if (ending === 'closed-pipe') return stdout.closed.throwIfAborted()
      printSummary(summary, (performance.now() - startedAt) / 1000, stderr)
      if (ending instanceof HypernavError) throw ending
      if (ending === 'complete' && flags.name !== undefined && tally.total === 0)
        stderr.line([
          'yellow',
          `Other workers have done all of "${flags.name}". For a new crawl, choose another --name.`,
        ])
    } finally {
      await recording.close()
    }
  })
}

function crawlOptionsOf(flags: CrawlFlags): CrawlOptions {
  const { concurrency, rate, maxDepth, maxResources, infer, sample, include, exclude } = flags
  const input = Object.fromEntries(textsByName(flags.input ?? []))
  const renamed = { rels: flags.rel, origins: flags.origin }
  return { concurrency, rate, maxDepth, maxResources, infer, sample, include, exclude, input, ...renamed }
}

async function record(
  recording: Recording,
  shared: BullMqFrontier | undefined,
  { sampler }: Crawler,
  stop: AbortController,
  { out, report, junit, maxResources = Infinity }: CrawlFlags,
  { stdout, stderr, onInterrupt }: Context,
): Promise<Ending> {
  const frontier = shared ?? recording.backlog.toFrontier()
  const progress = new Progress(stderr, recording.tally, () => frontier.size())
  // Someone at a terminal who asks for a report wants that, and the lines would only bury the summary.
  const printsLines = out === undefined && !(stdout.isTerminal && (report ?? junit) !== undefined)
  onInterrupt(() => stop.abort())
  onAbort(stdout.closed, () => stop.abort())
  try {
    for await (const line of recording.run(frontier)) {
      if (!printsLines) continue
      if (stdout.isTerminal) progress.erase()
      stdout.json(line, 0)
      await abortable(stdout.flushed(), stop.signal)
    }
    // A shared frontier cannot be asked once it is closed.
    const isCut =
      recording.tally.total >= maxResources &&
      (frontier === shared || sampler?.hasReserve || (await frontier.size()) > 0)
    return isCut ? 'limit' : 'complete'
  } catch (error) {
    // What was done before the crawl had to stop is still summed up.
    if (error instanceof HypernavError && recording.tally.total > 0) return error
    if (!stop.signal.aborted || error !== stop.signal.reason) throw error
    return stdout.closed.aborted ? 'closed-pipe' : 'interrupt'
  } finally {
    progress.stop()
  }
}

/** Undefined for a crawl that ran to its end. */
function reasonOf(ending: Ending, { out }: CrawlFlags): string | undefined {
  if (ending instanceof HypernavError) return `Stopped early: ${ending.message.split('\n')[0]}`
  if (ending === 'limit') return 'Stopped at --max-resources.'
  if (ending === 'closed-pipe') return 'Stopped early: the reader of the lines has gone.'
  if (ending === 'complete') return undefined
  return out === undefined ? 'Interrupted.' : 'Interrupted. Add --resume to go on.'
}
