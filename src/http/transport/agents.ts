import type { Agent } from 'undici'
import type { Dispatcher } from '../options.js'
import type { HostResolver } from './host-resolver.js'
import type { AllowedAddresses } from './transport.js'

/** undici's timers may fire this much early, and it is the request's own timeout that should end it. */
const TIMER_SLACK = 500

/**
 * A client's connection pools. Requests that must stay on public addresses have their own, so that
 * they never reuse a connection that was opened without that check.
 */
export class Agents {
  readonly #addresses: HostResolver
  readonly #connectTimeout: number
  #agents: Readonly<Record<AllowedAddresses, Agent>> | undefined

  constructor(addresses: HostResolver, timeout: number) {
    this.#addresses = addresses
    // An attempt to connect cannot be aborted, so it needs an end of its own. undici's default is 10 seconds.
    this.#connectTimeout = timeout === Infinity ? 0 : timeout + TIMER_SLACK
  }

  /** Undefined until `open` has finished. */
  get(allowed: AllowedAddresses): Dispatcher | undefined {
    return this.#agents?.[allowed]
  }

  async open(): Promise<void> {
    // undici makes itself the dispatcher of the process's `fetch` unless that has one, and the two versions
    // disagree. Touching a class of Node's `fetch` has it set up its own first.
    void globalThis.Headers
    // Loading undici takes long enough to be felt by a command that sends nothing.
    const { Agent } = await import('undici')
    const create = (allowed: AllowedAddresses): Agent =>
      new Agent({
        connect: { lookup: this.#addresses.lookupFor(allowed), timeout: this.#connectTimeout },
        headersTimeout: 0,
        bodyTimeout: 0,
      })
    this.#agents ??= { any: create('any'), public: create('public') }
  }

  async close(): Promise<void> {
    const agents = Object.values(this.#agents ?? {})
    this.#agents = undefined
    await Promise.all(agents.map((agent) => agent.close()))
  }
}
