import { Cancellation } from '../cancellation.js'
import type { PreparedRequest } from './prepared-request.js'

/** A read that is under way. */
export interface PendingRead {
  readonly cancellation: Cancellation
  /** False once a write or a later read has overtaken it: its answer must not be stored. */
  isCurrent: boolean
}

interface SharedRead<Result> {
  readonly url: string
  readonly read: PendingRead
  readonly result: Promise<Result>
  waiting: number
}

/** Lets identical reads share one request, which lives as long as any of them waits for it. */
export class PendingReads<Result> {
  readonly #current = new Map<string, SharedRead<Result>>()

  /** Waits for the identical read if there is one and `mayJoin`, else for a new one. */
  wait(
    prepared: PreparedRequest,
    caller: Cancellation,
    mayJoin: boolean,
    run: (read: PendingRead) => Promise<Result>,
  ): Promise<Result> {
    const key = keyOf(prepared)
    const earlier = this.#current.get(key)
    // A request that is past its deadline is not joined, or new callers could keep a stalled one alive for ever.
    const isJoinable =
      mayJoin && earlier !== undefined && performance.now() < earlier.read.cancellation.deadline
    const shared = isJoinable ? earlier : this.#start(key, prepared.request.url, caller.deadline, run)
    shared.waiting++
    caller.pauseWith(shared.read.cancellation)
    return new Promise((resolve, reject) => {
      shared.result.then(resolve, reject)
      caller.onCancel((reason) => {
        reject(reason)
        if (--shared.waiting > 0) return
        this.#end(key, shared)
        shared.read.cancellation.cancel(reason)
      })
    })
  }

  has(prepared: PreparedRequest): boolean {
    return this.#current.has(keyOf(prepared))
  }

  /** Lets these reads finish for those who wait, but nobody else joins them and their answers are not stored. */
  outdate(isOutdated: (url: string) => boolean): void {
    for (const [key, shared] of this.#current) if (isOutdated(shared.url)) this.#end(key, shared)
  }

  #start(
    key: string,
    url: string,
    deadline: number,
    run: (read: PendingRead) => Promise<Result>,
  ): SharedRead<Result> {
    const earlier = this.#current.get(key)
    if (earlier !== undefined) earlier.read.isCurrent = false
    const read = { cancellation: new Cancellation(deadline), isCurrent: true }
    const shared = { url, read, result: run(read), waiting: 0 }
    const end = (): void => this.#end(key, shared)
    shared.result.then(end, end)
    this.#current.set(key, shared)
    return shared
  }

  #end(key: string, shared: SharedRead<Result>): void {
    if (shared.read.isCurrent) this.#current.delete(key)
    shared.read.isCurrent = false
  }
}

function keyOf({ request, headers, allowed }: PreparedRequest): string {
  return `${allowed} ${request.fetchOptions?.redirect ?? ''} ${request.url} ${headers.signature}`
}
