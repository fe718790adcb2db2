import type { Survey } from '../files/survey.js'
import type { Shape } from '../model/shape.js'
import type { Remark } from './finding.js'
import { checkRel } from './rels.js'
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
  return [
    ...shapes.flatMap(ofSchema),
    ...shapes.flatMap((shape) => variables.checkBase(shape)),
    ...[...links].flatMap(checkRel),
  ]
}
