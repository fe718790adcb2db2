export { LinkError } from '../errors.js'
export type { Link, LinkInput, LinkOutput } from './link.js'
export { type ResolveOptions, resolveLinks } from './resolve-links.js'
