import { LinkError } from '../../errors.js'
import { isString } from '../../json/value.js'
import { AttachedLink } from '../../links/attached-link.js'
import type { Selector } from '../resource.js'

/**
 * The method of `submit`: the one that the caller or the link names, or else POST. `targetHints.allow` only tells what
 * the target can do, and an inferred rel is a guess, so neither may choose DELETE.
 */
export function submitMethod(link: AttachedLink | undefined, selector: Selector | undefined): string {
  const isPicked = selector instanceof AttachedLink
  const asked = isString(selector) || isPicked ? undefined : selector?.method?.toUpperCase()
  if (asked !== undefined && asked !== 'GET') return asked
  if (link === undefined) return 'POST'
  const { method, allow = [] } = link.description
  if (method === 'DELETE' && link.source === 'inferred' && !isPicked) throw noMethod(link, [method])
  if (method !== undefined) return method === 'GET' ? 'POST' : method
  const writes = allow.filter((each) => each !== 'HEAD' && each !== 'OPTIONS')
  if (writes.length === 0 || writes.includes('GET') || writes.includes('POST')) return 'POST'
  const [only, other] = ['PUT', 'PATCH'].filter((each) => writes.includes(each))
  if (only === undefined || other !== undefined) throw noMethod(link, writes)
  return only
}

function noMethod({ label }: AttachedLink, methods: readonly string[]): LinkError {
  return new LinkError(
    'link-unusable',
    `The link ${label} allows ${methods.join(' and ')}, and submit() does not choose for you`,
    {
      advice: 'Nothing was sent. Use put(), patch() or delete(), or follow it by { rel, method }.',
    },
  )
}
