import { type LinkDescription, relKeyOf } from './link-description.js'
import { LINK_DIALECTS } from './link-dialects.js'
import { Template } from './template/template.js'

/** Describes a link that no schema gave, such as one from a `Link` header. Its target is not a template. */
export function literalDescription(
  definition: Readonly<Record<string, string>> & { readonly rel: string },
  target: string,
): LinkDescription {
  const { rel, title, anchor, type } = definition
  return {
    rel,
    relKey: relKeyOf(rel),
    definition,
    source: undefined,
    dialect: LINK_DIALECTS['2019-09'],
    title,
    method: undefined,
    allow: undefined,
    href: Template.literal(target),
    anchor: anchor === undefined ? undefined : Template.literal(anchor),
    anchorPointer: undefined,
    pointers: undefined,
    apiRoot: undefined,
    requiredVariables: [],
    targetType: type,
    bodyType: undefined,
    inputSchema: undefined,
    bodySchema: undefined,
    targetSchema: undefined,
    headerSchema: undefined,
    variablePaths: new Map(),
  }
}
