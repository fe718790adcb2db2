import { isObject, isString } from '../json/value.js'
import type { BodyLink } from './formats/link-format.js'
import { type LinkDescription, relKeyOf } from './link-description.js'
import { LINK_DIALECTS } from './link-dialects.js'
import type { Template } from './template/template.js'

const NO_VALUES: ReadonlyMap<string, unknown> = new Map()
const NO_NAMES: readonly string[] = []

/** What a link must have, checked. An `href` without variables is absolute. */
type RequiredLinkFields = Pick<LinkDescription, 'href' | 'method'> & {
  readonly rel: string
  readonly anchor?: Template
}

/** Describes a link that a header or a body states. Nothing in the instance fills its variables. */
export function literalDescription(
  source: string,
  link: Omit<BodyLink, 'part' | 'rel'>,
  { rel, href, method, anchor }: RequiredLinkFields,
): LinkDescription {
  const { definition, title, type, bodyType, fields, encode, aliases, inGraph } = link
  // A page may have thousands of links, so a plain one has no members that it does not need.
  const plain = {
    rel,
    relKey: relKeyOf(rel),
    source,
    definition: isObject(definition) ? definition : { href: link.href },
    dialect: LINK_DIALECTS['2019-09'],
    title: isString(title) ? title : undefined,
    method,
    href,
    requiredVariables: NO_NAMES,
    targetType: isString(type) ? type : undefined,
    presets: NO_VALUES,
    aliases: aliases?.map(relKeyOf),
    inGraph,
  }
  if ((anchor ?? bodyType ?? fields) === undefined) return plain
  const query = (method ?? 'GET') === 'GET' ? (fields ?? []) : []
  return {
    ...plain,
    anchor,
    bodyType: isString(bodyType) ? bodyType : undefined,
    form: fields && { fields, encode },
    requiredVariables: query.filter(({ required }) => required).map(({ name }) => name),
    presets: new Map(query.map(({ name, value }) => [name, value])),
  }
}
