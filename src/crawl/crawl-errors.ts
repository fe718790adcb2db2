import { HypernavError, messageOf } from '../errors.js'

/** Whether an error is about the crawl as a whole, and so is no fault of the resource that met it. */
export function stopsCrawl(error: unknown): error is HypernavError {
  return error instanceof HypernavError && (error.code === 'frontier' || error.code === 'retry-after')
}

/** `wait` is in milliseconds. */
export function waitTooLong(url: string, status: number, wait: number): HypernavError {
  const minutes = Math.ceil(wait / 60_000)
  const duration = minutes < 120 ? `${minutes} minutes` : `${Math.ceil(minutes / 60)} hours`
  const summary = `${new URL(url).origin} answered ${status} and asks to be left alone for ${duration}`
  return new HypernavError('retry-after', summary, {
    advice: 'Go on after that time: with --resume and the same --out file, or with the same frontier.',
  })
}

/** For what the `turns` of a frontier throw, which would otherwise pass for the failure of a request. */
export function frontierError(cause: unknown): HypernavError {
  if (stopsCrawl(cause)) return cause
  return new HypernavError('frontier', `The frontier failed: ${messageOf(cause)}`, { cause })
}

/** For what is not an error of ours, such as a RangeError from a URL that is too long for a string. */
export function unexpectedError(url: string, cause: unknown): HypernavError {
  return new HypernavError('unexpected', `${url} could not be visited: ${messageOf(cause)}`, { url, cause })
}
