import dns from 'node:dns'
import { BlockList, isIP, type LookupFunction } from 'node:net'
import { LRUCache } from 'lru-cache'
import { invalidOption } from '../../errors.js'
import { isArray } from '../../json/value.js'
import type { Lookup } from '../options.js'
import type { AllowedAddresses, Network } from './transport.js'

/** The ranges that lead to this machine or its own networks. IPv4-mapped addresses match as IPv4. */
const PRIVATE_IPV4 = [
  ['0.0.0.0', 8],
  ['10.0.0.0', 8],
  ['100.64.0.0', 10],
  ['127.0.0.0', 8],
  ['169.254.0.0', 16],
  ['172.16.0.0', 12],
  ['192.0.0.0', 24],
  ['192.168.0.0', 16],
  ['198.18.0.0', 15],
  ['224.0.0.0', 3],
] as const
const PRIVATE_IPV6 = [
  ['::', 96],
  ['64:ff9b:1::', 48],
  ['fc00::', 7],
  ['fe80::', 9],
  ['ff00::', 8],
] as const

/** Raised in place of connecting to a private address. */
export class PrivateAddressRefusal extends Error {}

/** Resolves host names, and tells private addresses from public ones. */
export class HostResolver {
  readonly #lookup: Lookup
  #privateRanges: BlockList | undefined
  readonly #hostnames = new LRUCache<string, string>({ max: 1000 })
  /** By host name: whether all the addresses that it has been connected at are private. */
  readonly #connected = new LRUCache<string, boolean>({ max: 1000 })
  readonly #located = new LRUCache<string, Promise<readonly Network[]>>({ max: 1000, ttl: 10_000 })

  constructor(lookup: Lookup = systemLookup) {
    this.#lookup = lookup
  }

  locate(url: string): Promise<readonly Network[]> {
    const hostname = hostnameOf(url)
    let networks = this.#located.get(hostname)
    if (networks === undefined) {
      // A name that does not resolve here may still be known to a proxy or a mock.
      networks = this.#resolve(hostname).then(
        (addresses) => addresses.map((address) => (this.#isPrivate(address) ? 'private' : 'public')),
        () => [],
      )
      this.#located.set(hostname, networks)
    }
    return networks
  }

  /** Whether our connections to an origin go to private addresses; undefined if that is not known. */
  isConnectedPrivately(origin: string): boolean | undefined {
    let hostname = this.#hostnames.get(origin)
    if (hostname === undefined) {
      hostname = hostnameOf(origin)
      this.#hostnames.set(origin, hostname)
    }
    if (!this.#connected.has(hostname) && isIP(hostname)) {
      this.#connected.set(hostname, this.#isPrivate(hostname))
    }
    return this.#connected.get(hostname)
  }

  /** The resolver for sockets. It checks the very addresses that are then connected to. */
  lookupFor(allowed: AllowedAddresses): LookupFunction {
    return (hostname, { all }, callback) => {
      this.#resolveToConnect(hostname, allowed).then(
        (addresses) => {
          const found = addresses.map((address) => ({ address, family: isIP(address) }))
          callback(null, all ? found : (found[0]?.address ?? ''), found[0]?.family)
        },
        (error) => callback(error, []),
      )
    }
  }

  async #resolveToConnect(hostname: string, allowed: AllowedAddresses): Promise<readonly string[]> {
    const addresses = await this.#resolve(hostname)
    const privately = addresses.map((address) => this.#isPrivate(address))
    if (allowed === 'public' && privately.includes(true)) throw new PrivateAddressRefusal()
    // Once public, always public: an earlier connection may still be open.
    this.#connected.set(hostname, this.#connected.get(hostname) !== false && !privately.includes(false))
    return addresses
  }

  async #resolve(hostname: string): Promise<readonly string[]> {
    if (isIP(hostname)) return [hostname]
    const addresses = await this.#lookup(hostname)
    if (!isArray(addresses) || !addresses.every((address) => isIP(address))) {
      throw invalidOption(`lookup must give an array of IP addresses, and did not for ${hostname}`)
    }
    if (addresses.length === 0) throw new Error(`${hostname} has no address`)
    return addresses
  }

  #isPrivate(address: string): boolean {
    this.#privateRanges ??= privateRanges()
    return this.#privateRanges.check(address.replace(/%.*/, ''), isIP(address) === 6 ? 'ipv6' : 'ipv4')
  }
}

export function needsNameServer(url: string): boolean {
  const hostname = hostnameOf(url)
  return !isIP(hostname) && hostname !== 'localhost'
}

function privateRanges(): BlockList {
  const ranges = new BlockList()
  for (const [network, prefix] of PRIVATE_IPV4) {
    ranges.addSubnet(network, prefix, 'ipv4')
    // The same addresses as seen through NAT64 (RFC 6052).
    ranges.addSubnet(`64:ff9b::${network}`, 96 + prefix, 'ipv6')
  }
  for (const [network, prefix] of PRIVATE_IPV6) ranges.addSubnet(network, prefix, 'ipv6')
  return ranges
}

async function systemLookup(hostname: string): Promise<string[]> {
  const found = await dns.promises.lookup(hostname, { all: true })
  return found.map(({ address }) => address)
}

function hostnameOf(url: string): string {
  return new URL(url).hostname.replace(/^\[|\]$/g, '')
}
