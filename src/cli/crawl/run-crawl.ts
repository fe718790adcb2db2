import { abortable } from '../../client/abortable.js'
import { LazyRef } from '../../client/lazy-ref.js'
import type { BullMqFrontier } from '../../crawl/bullmq/index.js'
import { Crawler } from '../../crawl/crawler.js'
import { Recording } from '../../crawl/recording.js'
import { invalidOption } from '../../errors.js'
import { onAbort } from '../../http/cancellation.js'
import { type Context, EXIT } from '../command.js'
import { withClient } from '../navigation/with-client.js'
import type { CrawlFlags } from './crawl-flags.js'
import { Progress } from './progress.js'
import { sharedFrontier } from './shared-frontier.js'
import { printSummary } from './summary.js'

/** Why a crawl has ended. */
type Ending = 'complete' | 'limit' | 'interrupt' | 'closed-pipe'

export async function runCrawl(url: string, flags: CrawlFlags, context: Context): Promise<void> {
  const { out, report, resume, overwrite, data: withData = false, rel: rels, origin: origins } = flags
  const { concurrency, rate, maxDepth, maxResources } = flags
  const { cwd, stdout, stderr } = context
  if (resume && out === undefined)
    throw invalidOption('--resume needs --out <file>', 'Name the file of the earlier crawl.')
  const shared = await sharedFrontier(flags)
  await withClient(url, flags, cwd, async (client, start) => {
    const startedAt = performance.now()
    const stop = new AbortController()
    const options = { concurrency, rate, maxDepth, maxResources, rels, origins, signal: stop.signal }
    const crawler = await Crawler.prepare(client, new LazyRef(client, start), options)
    const ifPresent = resume ? 'resume' : overwrite ? 'overwrite' : 'refuse'
    const recording = await Recording.open(crawler, { out, report, cwd, ifPresent, withData })
    try {
      const ending = await record(recording, shared, stop, flags, context)
      await recording.writeReport(ending === 'complete')
      const { tally } = recording
      if (tally.hasFaults) context.exitCode = EXIT.findings
      if (ending === 'interrupt') context.exitCode = EXIT.interrupted
      if (ending === 'closed-pipe') return stdout.closed.throwIfAborted()
      printSummary(tally, (performance.now() - startedAt) / 1000, stderr)
      const notice = noticeOf(ending, tally.total, flags)
      if (notice !== undefined) stderr.line(['yellow', notice])
    } finally {
      await recording.close()
    }
  })
}

async function record(
  recording: Recording,
  shared: BullMqFrontier | undefined,
  stop: AbortController,
  { out, maxResources = Infinity }: CrawlFlags,
  { stdout, stderr, onInterrupt }: Context,
): Promise<Ending> {
  const frontier = shared ?? recording.backlog.toFrontier()
  const progress = new Progress(stderr, recording.tally, () => frontier.size())
  onInterrupt(() => stop.abort())
  onAbort(stdout.closed, () => stop.abort())
  try {
    for await (const line of recording.run(frontier)) {
      if (out !== undefined) continue
      if (stdout.isTerminal) progress.erase()
      stdout.json(line, 0)
      await abortable(stdout.flushed(), stop.signal)
    }
    // A shared frontier cannot be asked once it is closed.
    const isCut =
      recording.tally.total >= maxResources && (frontier === shared || (await frontier.size()) > 0)
    return isCut ? 'limit' : 'complete'
  } catch (error) {
    if (!stop.signal.aborted || error !== stop.signal.reason) throw error
    return stdout.closed.aborted ? 'closed-pipe' : 'interrupt'
  } finally {
    progress.stop()
  }
}

function noticeOf(ending: Ending, total: number, { out, name }: CrawlFlags): string | undefined {
  if (ending === 'limit') return 'Stopped at --max-resources.'
  if (ending === 'interrupt')
    return out === undefined ? 'Interrupted.' : 'Interrupted. Add --resume to go on.'
  if (name === undefined || total > 0) return undefined
  return `Other workers have done all of "${name}". For a new crawl, choose another --name.`
}
