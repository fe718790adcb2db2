import type { Command } from 'commander'
import { invalidOption } from '../errors.js'
import type { HttpOptions } from '../http/options.js'
import { isHttp } from '../json/uri.js'
import type { Host } from './command.js'
import { collect, positiveNumber } from './flag-parsers.js'
import { proxyFromVariables } from './proxy-variables.js'

/** The parsed options of a command that makes requests. */
export interface HttpFlags {
  readonly header?: readonly string[]
  readonly trust?: readonly string[]
  /** In seconds. */
  readonly timeout?: number
}

export function addHttpFlags(command: Command): Command {
  return command
    .option('-H, --header <header>', '"Name: value", sent to the origins you name; repeatable', collect)
    .option('--trust <origin>', 'a further origin that gets the headers; repeatable', collect)
    .option('--timeout <seconds>', 'how many seconds one request may take (default: 30)', positiveNumber)
}

/** The flags and the environment as client options. Those of the `named` arguments that are URLs get the headers. */
export function toHttpOptions(flags: HttpFlags, env: Host['env'], ...named: readonly string[]): HttpOptions {
  const origins = named.filter((url) => isHttp(url) && URL.canParse(url)).map((url) => new URL(url).origin)
  const headers = flags.header?.map(splitHeader)
  const trustedOrigins = [...origins, ...(flags.trust ?? [])]
  if (headers !== undefined && trustedOrigins.length === 0) {
    throw invalidOption('-H has no origin to be sent to', 'Name one with --trust <origin>.')
  }
  return {
    headers,
    trustedOrigins,
    proxy: proxyFromVariables(env),
    timeout: flags.timeout === undefined ? undefined : flags.timeout * 1000,
  }
}

/** Not an option's parser, since commander's error would repeat the value, which may be a secret. */
function splitHeader(header: string): [name: string, value: string] {
  const colon = header.indexOf(':')
  if (colon < 1) throw invalidOption('A header lacks its name or colon', 'Write it as -H "Name: value".')
  return [header.slice(0, colon).trim(), header.slice(colon + 1)]
}
