import { isObject, isString } from '../json/value.js'
import type { BodyLink } from './formats/link-format.js'
import { type LinkDescription, relKeyOf } from './link-description.js'
import { LINK_DIALECTS } from './link-dialects.js'
import type { Template } from './template/template.js'

const NO_VALUES: ReadonlyMap<string, unknown> = new Map()
const NO_NAMES: readonly string[] = []

/** What a link must have, checked. An `href` without variables is absolute. */
type Essentials = Pick<LinkDescription, 'href' | 'method'> & {
  readonly rel: string
  readonly anchor?: Template
}

/** Describes a link that a header or a body states. Nothing in the instance fills its variables. */
export function literalDescription(
  source: string,
  link: Omit<BodyLink, 'part' | 'rel'>,
  { rel, href, method, anchor }: Essentials,
): LinkDescription {
  const { definition, title, type, bodyType, fields, encode } = link
  const isQuery = fields !== undefined && (method ?? 'GET') === 'GET'
  return {
    rel,
    relKey: relKeyOf(rel),
    source,
    definition: isObject(definition) ? definition : { href: link.href },
    definedIn: undefined,
    dialect: LINK_DIALECTS['2019-09'],
    title: isString(title) ? title : undefined,
    method,
    allow: undefined,
    href,
    anchor,
    anchorPointer: undefined,
    apiRoot: undefined,
    pointers: undefined,
    requiredVariables: isQuery ? fields.filter(({ required }) => required).map(({ name }) => name) : NO_NAMES,
    targetType: isString(type) ? type : undefined,
    bodyType: isString(bodyType) ? bodyType : undefined,
    inputSchema: undefined,
    bodySchema: undefined,
    targetSchema: undefined,
    headerSchema: undefined,
    variablePaths: undefined,
    presets: isQuery ? new Map(fields.map(({ name, value }) => [name, value])) : NO_VALUES,
    form: fields && { fields, encode },
    aliases: link.aliases?.map(relKeyOf),
    inGraph: link.inGraph,
  }
}
