import { HeaderReader } from './header-reader.js'

interface MediaType {
  /** `type/subtype` in lower case; empty if there is none. */
  readonly essence: string
  /** By lower-case name. */
  readonly params: Readonly<Record<string, string>>
}

export function parseMediaType(value: string | undefined): MediaType {
  const reader = new HeaderReader(value ?? '')
  return { essence: reader.until(';,').toLowerCase(), params: reader.parameters() }
}

/** `type/subtype` alone, in lower case; empty if there is none. */
export function essenceOf(value = ''): string {
  const end = value.search(/[;,]/)
  return (end < 0 ? value : value.slice(0, end)).trim().toLowerCase()
}

export function isJsonMediaType(essence: string): boolean {
  return essence.endsWith('/json') || essence.endsWith('+json')
}

/** The Accept header of a request for a schema. */
export const SCHEMA_ACCEPT =
  'application/schema+json, application/json;q=0.9, application/yaml;q=0.5, */*;q=0.1'
