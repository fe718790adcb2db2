const TRANSIENT_STATUSES: ReadonlySet<number> = new Set([401, 403, 408, 429])

/** Whether a request that failed with this status, or with no answer, may succeed another time. */
export function isTransient(status: number | undefined): boolean {
  return status === undefined || status >= 500 || TRANSIENT_STATUSES.has(status)
}
