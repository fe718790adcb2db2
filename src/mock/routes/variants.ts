import type { Match } from '../../model/match.js'
import type { MockEndpoint } from './mock-endpoints.js'
import { Route } from './route.js'

/**
 * GET links at one path may differ in their query or their keys, and give different answers. This picks the link that
 * a URL fits best, and gives the route with that link as its only GET. `reads` are the URL's matches with those links.
 */
export function variantFor(
  route: Route,
  reads: readonly Match<MockEndpoint>[],
  query: URLSearchParams,
): Route {
  const writes = route.endpoints.filter(({ operation }) => operation.method !== 'GET')
  const ranked = reads
    .filter(({ endpoint }) => endpoint.path === route.path && endpoint.answer !== undefined)
    .map((match) => {
      const { endpoint } = match
      const isUsual = endpoint === route.readEndpoint
      const variant = isUsual ? route : new Route(route.path, [endpoint, ...writes])
      const fitsPath = match.pathErrors.length === 0 && takesKey(variant, match.pathTexts.at(-1) ?? '')
      const constants = match.hasConstants ? endpoint.query.constants.length : 0
      const known = [...query.keys()].filter((name) => takesParameter(endpoint, name)).length
      // The first of these in which two links differ decides between them.
      const rank = [fitsPath, constants, known, match.errors.length === 0, isUsual].map(Number)
      return { endpoint, variant, isUsual, fitsPath, constants, rank }
    })
    .sort((one, other) => other.rank.map((each, at) => each - (one.rank[at] ?? 0)).find(Boolean) ?? 0)
  const [best] = ranked
  const hasOtherKey = ranked.some(({ isUsual, fitsPath }) => isUsual && !fitsPath)
  if (!best?.fitsPath || (best.endpoint.answer === route.schema && !hasOtherKey)) return route
  const { endpoint, variant, constants } = best
  // `?version=2`, or any query after a key, asks for another representation of the same records.
  const isRepresentation = !hasOtherKey && (route.isItem || constants > 0)
  if (isRepresentation || variant.recordShape.origin === route.recordShape.origin) return variant
  return new Route(route.path, variant.endpoints, [], `${route.path} ${route.endpoints.indexOf(endpoint)}`)
}

export function takesParameter({ query, input }: MockEndpoint, name: string): boolean {
  return query.variables.has(name) || input?.properties.has(name) === true
}

function takesKey(route: Route, text: string): boolean {
  return route.isKeyGuessed || route.keyShapes.length === 0 || route.acceptsKey(text)
}
