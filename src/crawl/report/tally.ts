import { STATUS_CODES } from 'node:http'
import type { Via } from '../job.js'
import type { Line, LineError } from '../lines/line.js'
import type { Verdict } from '../visit.js'

export interface Example {
  readonly url: string
  readonly via: Via | null
  readonly error: LineError
}

/** Faults that have the same thing behind them. */
export interface Cause {
  readonly title: string
  /** The rel of the broken links, or the place in the schema that is violated. */
  readonly where: string
  /** How many resources have it. */
  count: number
  readonly examples: Example[]
}

type CauseName = Pick<Cause, 'title' | 'where'>

const MOST_EXAMPLES = 5
const MOST_CAUSES = 1000
const OTHER_CAUSES: CauseName = { title: 'Other causes', where: '' }
const NEEDS_CREDENTIALS = 'Needs credentials (401 or 403)'

const FAILURES: ReadonlyMap<string, string> = new Map([
  ['network', 'No answer'],
  ['timeout', 'Timed out'],
  ['not-json', 'Not JSON'],
  ['invalid-json', 'Malformed JSON'],
  ['invalid-encoding', 'Malformed text'],
  ['pointer-not-found', 'No such fragment'],
  ['limit', 'Over a limit'],
  ['address', 'Private address'],
  ['not-allowed', 'Not allowed'],
  ['invalid-schema', 'Invalid schema'],
  ['unresolved-reference', 'Invalid schema'],
  ['schema-unavailable', 'Schema unavailable'],
])

/** Counts the verdicts of a crawl, and groups its faults by cause. Its size does not grow with the crawl's. */
export class Tally {
  readonly counts = zeroCounts()
  total = 0
  /** How many are unchecked because nothing describes them. */
  withoutSchema = 0
  /** How many inferred URLs were not reached for lack of credentials. */
  refusedInferred = 0
  /** How many links in bodies were malformed, and so not followed. */
  skippedLinks = 0
  readonly #causes = { broken: new Map<string, Cause>(), invalid: new Map<string, Cause>() }

  get hasFaults(): boolean {
    return this.counts.broken + this.counts.invalid > 0
  }

  add(line: Line): void {
    const { verdict, errors, url, via } = line
    this.total++
    this.counts[verdict]++
    for (const { count = 1 } of line.warnings ?? []) this.skippedLinks += count
    if (verdict === 'unchecked' && line.schemas?.length === 0) this.withoutSchema++
    if (verdict === 'not-reached' && needsCredentials(line)) this.refusedInferred++
    if (verdict !== 'broken' && verdict !== 'invalid') return
    const counted = new Set<Cause>()
    for (const error of errors) {
      const name = verdict === 'broken' ? breakageOf(line) : violationOf(line, error)
      const cause = causeIn(this.#causes[verdict], name)
      if (counted.has(cause)) continue
      counted.add(cause)
      if (cause.count++ < MOST_EXAMPLES) cause.examples.push({ url, via, error })
    }
  }

  /** Counts a line that was not reached as something else. */
  recount(line: Line, corrected: Line): void {
    this.total--
    this.counts[line.verdict]--
    if (needsCredentials(line)) this.refusedInferred--
    this.add(corrected)
  }

  /** The commonest first. */
  causesOf(verdict: 'broken' | 'invalid'): Cause[] {
    return [...this.#causes[verdict].values()].sort((first, second) => second.count - first.count)
  }
}

export function zeroCounts(): Record<Verdict, number> {
  return { valid: 0, invalid: 0, broken: 0, unchecked: 0, 'not-reached': 0 }
}

const needsCredentials = ({ status }: Pick<Line, 'status'>): boolean => status === 401 || status === 403

/** What went wrong with a broken link, in a few words. */
export function failureOf({ status, errors: [error] }: Line): string {
  const advice = needsCredentials({ status }) ? ', so it needs credentials' : ''
  if (error?.code === 'http-status') return `${status} ${STATUS_CODES[String(status)] ?? ''}`.trim() + advice
  return FAILURES.get(error?.code ?? '') ?? error?.code ?? 'Broken'
}

/** An error's place in the data, if it has one, and the first line of its message. */
export function headlineOf({ instanceLocation = '', message }: LineError): string {
  return `${instanceLocation} ${message.split('\n')[0]}`.trim()
}

function breakageOf(line: Line): CauseName {
  if (needsCredentials(line)) return { title: NEEDS_CREDENTIALS, where: '' }
  return { title: failureOf(line), where: line.via?.rel ?? '' }
}

function violationOf({ kind = 'Resource' }: Line, error: LineError): CauseName {
  const { keyword, instanceLocation = '', schemaLocation: where = '', message } = error
  if (keyword === 'schema') return { title: 'A schema cannot be used', where }
  // Indexes and ids become `*`, but a name such as `line2` stays.
  const generalised = (key: string): string => (/^\/[a-z_]+\d$/i.test(key) ? key : '/*')
  const place = `${kind} ${instanceLocation.replace(/\/[^/]*\d[^/]*/g, generalised)}`.trim()
  // The messages of other keywords quote the data, so they differ from one resource to the next.
  return { title: keyword === 'required' ? `${place} ${message}` : `${place} breaks "${keyword}"`, where }
}

function causeIn(causes: Map<string, Cause>, name: CauseName): Cause {
  const key = `${name.title} ${name.where}`
  if (causes.size >= MOST_CAUSES && !causes.has(key) && name !== OTHER_CAUSES)
    return causeIn(causes, OTHER_CAUSES)
  const cause = causes.get(key) ?? { ...name, count: 0, examples: [] }
  causes.set(key, cause)
  return cause
}
