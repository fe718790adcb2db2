import type { Agent } from 'undici'
import type { Dispatcher } from '../options.js'
import type { Reach } from '../policy.js'
import type { Addresses } from './addresses.js'

/**
 * A client's connection pools. Requests that must stay on public addresses have their own, so that
 * they never reuse a connection that was opened without that check.
 */
export class Agents {
  readonly #addresses: Addresses
  #agents: Readonly<Record<Reach, Agent>> | undefined

  constructor(addresses: Addresses) {
    this.#addresses = addresses
  }

  /** Undefined until `open` has finished. */
  get(reach: Reach): Dispatcher | undefined {
    return this.#agents?.[reach]
  }

  async open(): Promise<void> {
    // Loading undici takes long enough to be felt by a command that sends nothing.
    const { Agent } = await import('undici')
    const create = (reach: Reach): Agent =>
      new Agent({ connect: { lookup: this.#addresses.lookupFor(reach) }, headersTimeout: 0, bodyTimeout: 0 })
    this.#agents ??= { any: create('any'), public: create('public') }
  }

  async close(): Promise<void> {
    const agents = Object.values(this.#agents ?? {})
    this.#agents = undefined
    await Promise.all(agents.map((agent) => agent.close()))
  }
}
