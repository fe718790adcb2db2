import type { Survey } from '../files/survey.js'
import { isObject } from '../json/value.js'
import { LINK_DIALECTS } from '../links/link-dialects.js'
import type { Shape } from '../model/shape.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { type Remark, tolerated } from './finding.js'
import { VariableChecker } from './variables.js'

/** Link descriptions that are malformed, lack a rel, or have variables that nothing fills. */
export function checkLinks({ links }: Survey, shapes: readonly Shape[]): Remark[] {
  const variables = new VariableChecker(shapes)
  const ofSchema = ({ ownLinks: { descriptions, problems } }: Shape): Remark[] => [
    ...problems.map(
      ({ schemaLocation, message }): Remark => ({ rule: 'malformed-link', schemaLocation, message }),
    ),
    ...descriptions.flatMap((description) => variables.check(description)),
  ]
  return [...shapes.flatMap(ofSchema), ...[...links].flatMap(checkRel)]
}

function checkRel(link: SchemaLocation): Remark[] {
  const { value } = link
  if (!isObject(value) || value.rel !== undefined) return []
  const alias = LINK_DIALECTS[link.dialect.name].names.rel.find((name) => value[name] !== undefined)
  if (alias !== undefined) return [tolerated('rel-name', link.child(alias), `"${alias}" is read as "rel"`)]
  const consequence = value.title === undefined ? 'and no title to be found by' : 'so only its title finds it'
  return [tolerated('missing-rel', link, `the link has no "rel", ${consequence}`)]
}
