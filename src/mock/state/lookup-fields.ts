import type { Path } from '../../model/link-variable.js'
import type { Shape } from '../../model/shape.js'
import { valueOfText } from '../../model/text-values.js'
import { withText } from '../data/edit.js'
import type { RoutedUrl } from '../routes/router.js'
import { takesParameter } from '../routes/variants.js'

/** The parameters that say which record is meant, as in `/post?id=7`, each with the property that it is about. */
export function lookupFieldsOf({ route, query }: RoutedUrl): [Path, string][] {
  const isDeclared = (name: string): boolean =>
    route.endpointsFor('GET').some((each) => takesParameter(each, name))
  return [...query].flatMap(([name, text]) => {
    const paths = [[name], ...(/[a-z](?:Id|_id)$/.test(name) ? [['id']] : [])]
    const path = paths.find((each) => route.recordShape.at(each))
    const shape = path && route.recordShape.at(path)
    const value = shape && valueOfText(shape, text)
    return path && isDeclared(name) ? [[path, typeof value === 'number' ? String(value) : text]] : []
  })
}

/** The data, with the values of those fields as far as its schema allows them. */
export function withLookupFields(shape: Shape, data: unknown, fields: readonly [Path, string][]): unknown {
  return fields.reduce((result, [path, text]) => withText(shape, result, [path], text) ?? result, data)
}
