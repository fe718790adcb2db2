import type { Address } from '../../client/navigation/address.js'
import type { ResourceOrSchema } from '../../client/navigation/link-target.js'
import type { Navigator } from '../../client/navigation/navigator.js'
import { followableLinks, matchingLinks, selectLink } from '../../client/navigation/select-link.js'
import { Snapshot } from '../../client/navigation/snapshot.js'
import type { Resource, Selector } from '../../client/resource.js'
import type { ClientServices } from '../../client/services.js'
import { Credentials } from '../../crawl/credentials.js'
import {
  HttpError,
  HypernavError,
  type Issue,
  invalidOption,
  ParseError,
  ValidationError,
  withRels,
} from '../../errors.js'
import { describeIssues, withoutSecrets } from '../../issue.js'
import { redactUrl } from '../../redact.js'
import { type Context, EXIT } from '../command.js'
import { printError } from '../print-error.js'
import { TypedInput } from './typed-input.js'
import type { WalkFlags } from './walk-flags.js'
import { withClient } from './with-client.js'

/** Follows the steps up to the last, and hands `arrive` the address that this leads to. */
export function walk(
  url: string,
  steps: readonly string[],
  flags: WalkFlags,
  context: Context,
  arrive: (client: ClientServices, address: Address, credentials: Credentials) => Promise<void>,
): Promise<void> {
  const input = new TypedInput(flags.input ?? [])
  const lastLink = steps.findLastIndex((step) => !step.startsWith('/'))
  if (lastLink < 0 && input.rest !== undefined)
    throw invalidOption('--input is for a link, and there is none to follow', 'Give its rel after the URL.')
  return withClient(url, flags, context, async (client, start) => {
    const credentials = await Credentials.of(client, new URL(url).href)
    let address: Address = start
    try {
      for (const [index, step] of steps.entries()) {
        address = step.startsWith('/')
          ? { kind: 'at', from: address, pointer: step }
          : await follow(client.navigator, address, step, input, index === lastLink)
      }
      await arrive(client, address, credentials)
    } catch (error) {
      if (error instanceof HypernavError) error.message = credentials.censor(error.message)
      // The command has run, and found the resource broken or invalid.
      if (!(error instanceof HttpError || error instanceof ParseError || error instanceof ValidationError))
        throw error
      printError(error.message.replace("set validation: 'report'", 'add --validation report'), context.stderr)
      context.exitCode = EXIT.findings
    }
  })
}

/** What `--validation report` has let through, and the links that were skipped. */
export function printWarnings(
  { url, errors, warnings }: Pick<Resource, 'url' | 'errors' | 'warnings'>,
  credentials: Credentials,
  { stderr }: Context,
): void {
  const print = (issues: readonly Issue[], fault: string): void => {
    if (issues.length === 0) return
    stderr.line(['yellow', 'warning:'], ` The response of ${credentials.censor(redactUrl(url))} ${fault}.`)
    for (const line of describeIssues(withoutSecrets(issues), 20).split('\n'))
      stderr.line(credentials.censor(line))
  }
  print(errors, 'breaks its schema')
  const about = (subject: string): Issue[] => warnings.filter(({ keyword }) => keyword === subject)
  print(about('links'), 'has links that cannot be used')
  print(about('api'), 'is not described by the API')
}

async function follow(
  navigator: Navigator,
  from: Address,
  step: string,
  input: TypedInput,
  isLast: boolean,
): Promise<Address> {
  const owner = await navigator.reach(from, {})
  try {
    const link = selectLink(owner, selectorFor(owner, step), 'GET', isLast ? input.rest : undefined)
    await link.load()
    const reached: Address = owner instanceof Snapshot ? { kind: 'resource', resource: owner } : from
    return { kind: 'follow', from: reached, selector: link, input: input.takeFor(link, isLast) }
  } catch (error) {
    throw owner instanceof Snapshot ? withRels(error, owner.trail.rels) : error
  }
}

/** A title tells apart the links that share a rel. */
function selectorFor(owner: ResourceOrSchema, step: string): Selector {
  const isTitle =
    followableLinks(owner, step).length === 0 && matchingLinks(owner, { title: step }).length > 0
  return isTitle ? { title: step } : step
}
