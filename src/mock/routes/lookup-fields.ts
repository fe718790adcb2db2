import type { Path } from '../../model/link-variable.js'
import { valueOfText } from '../../model/text-values.js'
import type { RoutedUrl } from './router.js'
import { takesParameter } from './variants.js'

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
