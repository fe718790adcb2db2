import type { OpenedSchema } from '../files/open-schema.js'
import { groupBy } from '../json/group-by.js'
import { preview } from '../json/preview.js'
import { isString } from '../json/value.js'
import type { LinkDescription } from '../links/link-description.js'
import { isWholeApi, openEntry } from '../model/entry.js'
import { shapeOf } from '../model/shape.js'
import { isRuleName, type Remark, remark, remarkFromError } from './finding.js'

/** What could not be read of the operations of each document that is a whole API, and the names that they share. */
export async function checkOperations({ survey, compiler, resolver }: OpenedSchema): Promise<Remark[]> {
  const remarks: Remark[][] = []
  for (const root of [...survey.documents].map(({ root }) => compiler.nodeAt(root)).filter(isWholeApi)) {
    const { descriptions, problems } = shapeOf(await openEntry(root, resolver)).ownLinks
    remarks.push(
      problems.map(({ keyword, schemaLocation, message }) =>
        remarkFromError(isRuleName(keyword) ? keyword : 'malformed-operation', schemaLocation, message),
      ),
      repeatedIds(descriptions),
    )
  }
  return remarks.flat()
}

function repeatedIds(operations: readonly LinkDescription[]): Remark[] {
  const named = operations.filter(({ definition }) => isString(definition.operationId))
  return [...groupBy(named, ({ rel }) => rel ?? '')].flatMap(([id, [first, ...others]]) => {
    const message = `the operationId ${preview(id)} is already that of ${first && methodAndPath(first)}`
    return others.flatMap(({ definedIn }) =>
      definedIn ? remark('duplicate-operation-id', definedIn.location.child('operationId'), message) : [],
    )
  })
}

function methodAndPath({ method, href }: LinkDescription): string {
  const path = href.parts.map((part) =>
    isString(part)
      ? part
      : part.variables.flatMap(({ name, inPath }) => (inPath ? `{${name}}` : [])).join(''),
  )
  return `${method} ${path.join('')}`
}
