import type { Issue } from '../../errors.js'
import type { ValidationResult } from '../schema.js'
import { type Excuse, type Fault, FaultFinder, toIssue } from './faults.js'
import type { Application } from './traversal.js'
import { findUndeclared } from './undeclared.js'

export interface JudgeOptions {
  readonly strict?: boolean | undefined
  /** Asked only if there is a fault to excuse. */
  readonly excuse?: Excuse | undefined
  /** The values are known to be a graph, so there is no point in trying to evaluate them as trees. */
  readonly isGraph?: boolean
  readonly describe?: (fault: Fault) => Issue
}

/** Validates values against schemas, as one verdict with one capped list of errors. */
export function judge(applications: readonly Application[], options: JudgeOptions): ValidationResult {
  const { strict, excuse, isGraph, describe = toIssue } = options
  const environment = applications[0]?.node.environment
  if (environment === undefined) return { valid: true, errors: [], warnings: [] }
  const { guard, limits } = environment
  const evaluate = (): ValidationResult => {
    const faults = new FaultFinder(excuse).find(applications, limits.maxErrors + 1)
    const undeclared = strict ? findUndeclared(applications, guard, limits.maxErrors + 1) : []
    const errors = issuesWithin(faults, describe, limits.maxErrors, 'errors')
    const warnings = issuesWithin(undeclared, describe, limits.maxErrors, 'undeclared properties')
    return {
      valid: faults.length === 0,
      errors: errors.issues,
      warnings: [...warnings.issues, ...warnings.more, ...errors.more],
    }
  }
  return guard.run(evaluate, undefined, isGraph)
}

/** Cuts the errors to the limit, with a warning if that loses any. */
export function withErrorsCapped(result: ValidationResult, maxErrors: number): ValidationResult {
  const { issues, more } = issuesWithin(result.errors, (issue) => issue, maxErrors, 'errors')
  return more.length === 0
    ? result
    : { valid: false, errors: issues, warnings: [...result.warnings, ...more] }
}

/** Each issue under a long property name repeats that name, so a few can be many times the size of the data. */
const MOST_POINTER_CHARACTERS = 1_000_000

/** The issues that fit in a list, and a warning if there are `more`. */
function issuesWithin<Found>(
  all: readonly Found[],
  describe: (found: Found) => Issue,
  most: number,
  what: string,
): { issues: Issue[]; more: Issue[] } {
  const issues: Issue[] = []
  let characters = 0
  for (const found of all) {
    const issue = describe(found)
    if (issues.length >= most || characters > MOST_POINTER_CHARACTERS) {
      const bound = issues.length < most ? 'can be listed' : `the ${most} that limits.maxErrors allows`
      const message = `there are more ${what} from here on than ${bound}`
      return { issues, more: [{ ...issue, keyword: 'maxErrors', message }] }
    }
    characters += issue.instanceLocation.length
    issues.push(issue)
  }
  return { issues, more: [] }
}
