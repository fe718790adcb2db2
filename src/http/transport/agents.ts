import type * as Undici from 'undici'
import type { Dispatcher } from '../options.js'
import type { HttpSettings } from '../settings.js'
import type { HostResolver } from './host-resolver.js'
import { type AgentSettings, proxyAgent } from './proxy-agent.js'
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
  readonly #connections: number | null
  #undici: typeof Undici | undefined
  /** By the addresses that they may connect to, or by the URL of their proxy. */
  readonly #agents = new Map<string, Undici.Dispatcher>()

  constructor(addresses: HostResolver, { timeout, maxConnections }: HttpSettings) {
    this.#addresses = addresses
    // An attempt to connect cannot be aborted, so it needs an end of its own. undici's default is 10 seconds.
    this.#connectTimeout = timeout === Infinity ? 0 : timeout + TIMER_SLACK
    // undici frees a connection a moment after its response has ended, and would open another meanwhile.
    this.#connections = maxConnections === Infinity ? null : maxConnections
  }

  /** Undefined until `open` has finished. It is the proxy, if there is one, that chooses the address. */
  get(allowed: AllowedAddresses, proxy: string | undefined): Dispatcher | undefined {
    const key = proxy === undefined ? allowed : `through ${proxy}`
    let agent = this.#agents.get(key)
    if (agent !== undefined || this.#undici === undefined) return agent
    const lookup = this.#addresses.lookupFor(proxy === undefined ? allowed : 'any')
    const settings: AgentSettings = {
      connect: { lookup, timeout: this.#connectTimeout },
      connections: this.#connections,
      headersTimeout: 0,
      bodyTimeout: 0,
    }
    agent = proxy === undefined ? new this.#undici.Agent(settings) : proxyAgent(this.#undici, proxy, settings)
    this.#agents.set(key, agent)
    return agent
  }

  async open(): Promise<void> {
    // undici makes itself the dispatcher of the process's `fetch` unless that has one, and the two versions
    // disagree. Touching a class of Node's `fetch` has it set up its own first.
    void globalThis.Headers
    // Loading undici takes long enough to be felt by a command that sends nothing.
    this.#undici = await import('undici')
  }

  async close(): Promise<void> {
    const agents = [...this.#agents.values()]
    this.#agents.clear()
    await Promise.all(agents.map((agent) => agent.close()))
  }
}
