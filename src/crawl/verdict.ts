import type { ValidationMode } from '../client/options.js'
import type { JobResult } from './job-result.js'
import type { Verdict } from './visit.js'

export function verdictOf({ job, status = 0, resource }: JobResult, validation: ValidationMode): Verdict {
  if (resource === undefined) return job.inferred && status >= 400 && status < 500 ? 'not-reached' : 'broken'
  if (!resource.valid) return 'invalid'
  const isChecked =
    validation !== 'off' && resource.evaluated.document.value.descriptions.some(({ validates }) => validates)
  return isChecked ? 'valid' : 'unchecked'
}
