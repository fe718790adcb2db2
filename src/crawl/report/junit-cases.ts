import type { Line } from '../lines/line.js'
import { pathWithoutIds } from '../url-paths.js'
import type { Verdict } from '../visit.js'
import { failureOf, headlineOf, zeroCounts } from './tally.js'
import { shortened } from './wording.js'

/** The resources of one operation, or where there is none, of one kind. */
export interface JunitCase {
  readonly counts: Record<Verdict, number>
  /** The first few that are broken or invalid, each as a line of text. */
  readonly faults: string[]
}

const MOST_CASES = 2000
const MOST_FAULTS = 5
const LONGEST_TEXT = 300

/** Sorts the lines of a crawl into test cases. Its size does not grow with the crawl's. */
export class JunitCases {
  readonly byName = new Map<string, JunitCase>()

  add(line: Line): void {
    const { operation, kind, url, verdict } = line
    const own = operation === undefined ? (kind ?? pathWithoutIds(url)) : caseNameOf(operation)
    const name = this.byName.size < MOST_CASES || this.byName.has(own) ? own : 'Other resources'
    const found = this.byName.get(name) ?? { counts: zeroCounts(), faults: [] }
    this.byName.set(name, found)
    found.counts[verdict]++
    if ((verdict === 'broken' || verdict === 'invalid') && found.faults.length < MOST_FAULTS)
      found.faults.push(faultOf(line))
  }
}

export function caseNameOf(template: string): string {
  return `GET ${template}`
}

function faultOf(line: Line): string {
  const { url, via, verdict, errors } = line
  const [error = { code: '', message: '' }] = errors
  const fault = error.code === 'http-status' ? failureOf(line) : headlineOf(error)
  const cut = (text: string): string => shortened(text, LONGEST_TEXT)
  const origin = via === null ? '' : ` (${cut(via.rel)} of ${cut(via.url)})`
  return `${cut(url)} is ${verdict}: ${cut(fault)}${origin}`
}
