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
  const environment = applications[0]?.node.location.document.environment
  if (environment === undefined) return { valid: true, errors: [], warnings: [] }
  const { guard, limits } = environment
  const evaluate = (): ValidationResult => {
    const faults = new FaultFinder(excuse).find(applications, limits.maxErrors + 1)
    const undeclared = strict ? findUndeclared(applications, guard, limits.maxErrors + 1) : []
    const result = {
      valid: faults.length === 0,
      errors: faults.map(describe),
      warnings: cutShort(undeclared.map(describe), limits.maxErrors),
    }
    return capped(result, limits.maxErrors)
  }
  return guard.run(evaluate, undefined, isGraph)
}

/** Cuts the errors to the limit, with a warning if that loses any. */
export function capped(result: ValidationResult, maxErrors: number): ValidationResult {
  const firstLost = result.errors[maxErrors]
  if (firstLost === undefined) return result
  return {
    valid: false,
    errors: result.errors.slice(0, maxErrors),
    warnings: [...result.warnings, moreFrom(firstLost, 'errors', maxErrors)],
  }
}

function cutShort(warnings: Issue[], most: number): Issue[] {
  const firstLost = warnings[most]
  return firstLost
    ? [...warnings.slice(0, most), moreFrom(firstLost, 'undeclared properties', most)]
    : warnings
}

function moreFrom(firstLost: Issue, what: string, most: number): Issue {
  const message = `there are more ${what} from here on than the ${most} that limits.maxErrors allows`
  return { ...firstLost, keyword: 'maxErrors', message }
}
