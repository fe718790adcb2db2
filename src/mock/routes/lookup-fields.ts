import type { Path } from '../../model/link-variable.js'
import type { RoutedUrl } from './router.js'

/** The parameters that say which record is meant, as in `/post?id=7`, each with the property that it is about. */
export function lookupFieldsOf({ route, query }: RoutedUrl): [Path, string][] {
  const isDeclared = (name: string): boolean =>
    route
      .endpointsFor('GET')
      .some((each) => each.query.variables.has(name) || each.input?.properties.has(name))
  return [...query].flatMap(([name, text]) => {
    const paths = [[name], ...(/[a-z](?:Id|_id)$/.test(name) ? [['id']] : [])]
    const path = paths.find((each) => route.recordShape.at(each))
    return path && isDeclared(name) ? [[path, text]] : []
  })
}
