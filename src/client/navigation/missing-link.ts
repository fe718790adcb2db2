import { CHECK_ADVICE } from '../../errors.js'
import { listOf, preview } from '../../json/preview.js'
import { linkMapOf } from '../../links/collect-links.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'

const NO_SCHEMA =
  "No schema describes it. Give one as go(url, { schema }), or the API's document as createClient({ api })."
const HIDDEN_HEADER =
  'A browser hides the Link header of another origin, unless Access-Control-Expose-Headers lists it.'

/** What the schemas of a resource tell of why it lacks a link. `hasLinks` is whether it has any other. */
export function whyLinkIsMissing(
  schemas: readonly SchemaNode[],
  relKey: string | undefined,
  hasLinks: boolean,
): string | undefined {
  const maps = schemas.map(linkMapOf)
  const descriptions = maps.flatMap((map) => map.descriptions)
  const unused = descriptions.find((description) => description.relKey === relKey)
  if (unused?.definedIn !== undefined) {
    const { requiredVariables: needed, definedIn } = unused
    const condition = needed.length > 0 ? ` and has a value for ${listOf(needed, preview)}` : ''
    return `The link at ${definedIn.location.fullUri} applies only to data that fits the schema around it${condition}.`
  }
  const [problem] = maps.flatMap((map) => map.problems)
  if (problem !== undefined) return `At ${problem.schemaLocation}, ${problem.message}.\n${CHECK_ADVICE}`
  if (hasLinks || descriptions.length > 0) return undefined
  if (schemas.length > 0)
    return `Its schema has no "links", which belongs beside "properties".\n${CHECK_ADVICE}`
  return globalThis.location === undefined ? NO_SCHEMA : `${NO_SCHEMA}\n${HIDDEN_HEADER}`
}
